// Building, combining and printing TypeScript types.

export { both, has, isUnknown, union, withoutNullish, withoutUndefined } from "../../../utils/type-data/combine.js";
export { printProperty, printType } from "../../../utils/type-data/print.js";
export * from "../../../utils/type-data/ts-type.js";

/** A placeholder for a type that only the TypeScript compiler could check, such as a named type. */
export const OPAQUE = "?";
