// The kinds of value that a form can demand even when it is negated.
import { isNumeric } from "../../values/kinds.js";
import * as ts from "../../values/ts-type.js";
import type { ValueKind } from "../model.js";

export const STRINGS: ValueKind<string> = {
  noun: "a string",
  type: ts.STRING,
  includes: (value) => typeof value === "string",
};

export const NUMBERS: ValueKind<number | bigint> = {
  noun: "a number",
  type: ts.NUMERIC,
  includes: (value) => isNumeric(value) && !Number.isNaN(value),
};

export const ARRAYS: ValueKind<unknown[]> = { noun: "an array", type: ts.ANY_ARRAY, includes: Array.isArray };

export const BOOLEANS: ValueKind<boolean> = {
  noun: "a boolean",
  type: ts.BOOLEAN,
  includes: (value) => typeof value === "boolean",
};
