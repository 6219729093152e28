// Building, combining and printing TypeScript types.

export { both, has, isUnknown, union, withoutNullish, withoutUndefined } from "../../types/data/combine.js";
export { printProperty, printType } from "../../types/data/print.js";
export * from "../../values/ts-type.js";

/** A placeholder for a type that only the TypeScript compiler could check, such as a named type. */
export const OPAQUE = "?";
