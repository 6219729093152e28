/** Accepts any value. It is written as a union so that the parameter of an inline function gets a type. */
export type HoleValue<Parameter = unknown> = ((value: Parameter) => unknown) | NonNullable<unknown> | null | undefined;
