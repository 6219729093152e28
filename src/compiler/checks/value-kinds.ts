// The kinds of value that a form can demand even when it is negated.
import { types } from "node:util";
import * as ts from "../../utils/type-data/ts-type.js";
import { hasFields, isBytes, isNumeric } from "../../utils/values/kinds.js";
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

export const OBJECTS: ValueKind = { noun: "an object", type: ts.UNKNOWN, includes: hasFields };

export const BOOLEANS: ValueKind<boolean> = {
  noun: "a boolean",
  type: ts.BOOLEAN,
  includes: (value) => typeof value === "boolean",
};

/** What array patterns take. The types assume JSON, in which there are no bytes. */
export const ARRAYS_OR_BYTES: ValueKind<unknown[]> = {
  ...ARRAYS,
  includes: (value) => Array.isArray(value) || isBytes(value),
};

/** Text, which may have come as bytes if the response's type is not known to be text. */
export const STRINGS_OR_BYTES: ValueKind<string | Uint8Array> = {
  noun: "a string or bytes",
  type: ts.either(ts.STRING, ts.BYTES),
  includes: (value) => typeof value === "string" || types.isUint8Array(value),
};
