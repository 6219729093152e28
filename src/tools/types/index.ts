// Building, combining and printing TypeScript types.
export * from "../../values/ts-type.js";
export { both, has, isUnknown, union, withoutNullish, withoutUndefined } from "./combine.js";
export { printProperty, printType } from "./print.js";

/** A placeholder for a type that only the TypeScript compiler could check, such as a named type. */
export const OPAQUE = "?";
