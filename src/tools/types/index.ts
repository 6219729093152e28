// Building, combining and printing TypeScript types.
export * from "../../values/ts-type.js";
export { both, has, isUnknown, union, withoutNullish } from "./combine.js";
export { printProperty, printType } from "./print.js";

/** The keyword that stands for a type which only the compiler could judge, such as a name. */
export const OPAQUE = "?";
