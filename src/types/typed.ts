/** The record of `pattern.typed(types)`. */
export type TypedBindings<B, Types> = Omit<B, keyof Types> & { [Name in keyof Types]: unknown };
