/** Any value at all. Spelt as a union, it gives the parameter of a function written in place a type. */
export type HoleValue<Parameter = unknown> = ((value: Parameter) => unknown) | NonNullable<unknown> | null | undefined;
