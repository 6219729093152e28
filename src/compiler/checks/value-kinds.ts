import { isNumeric } from "../../values/kinds.js";
import type { ValueKind } from "../model.js";

export const STRINGS: ValueKind = { noun: "a string", includes: (value) => typeof value === "string" };
export const NUMBERS: ValueKind = { noun: "a number", includes: (value) => isNumeric(value) && !Number.isNaN(value) };
export const ARRAYS: ValueKind = { noun: "an array", includes: Array.isArray };
export const SIZED: ValueKind = {
  noun: "an array or a string",
  includes: (value) => typeof value === "string" || Array.isArray(value),
};
