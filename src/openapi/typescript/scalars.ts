// The types of numbers and strings, and of the values in an `enum`.

import * as ts from "../../utils/type-data/ts-type.js";
import { isNumeric } from "../../utils/values/kinds.js";
import { conjunctsOf, type Schema } from "../schema/schema.js";

/** A response has a `bigint` for each integer past 2^53, whether its schema says `integer` or `number`. */
export function isSmallNumber(schema: Schema): boolean {
  const parts = conjunctsOf(schema);
  if (parts.some(({ format }) => format === "int32")) return true;
  const hasMinimum = parts.some(({ minimum }) => minimum && isSafe(minimum.limit));
  return hasMinimum && parts.some(({ maximum }) => maximum && isSafe(maximum.limit));
}

/** The classes that a request may have in place of a string of this schema. */
export function standInsFor({ format, place }: Schema): string[] {
  if (format === "date-time") return ["Date"];
  const isRaw = place.get("contentMediaType") !== undefined && place.get("contentEncoding") === undefined;
  return format === "binary" || isRaw ? ["Blob", "Uint8Array"] : [];
}

/** `numeric` is the type of a number that may be past 2^53. */
export function constantType(value: unknown, numeric: ts.TsType): ts.TsType {
  if (value === null) return ts.NULL;
  if (isNumeric(value)) return isSafe(value) ? ts.literal(Number(value)) : numeric;
  if (typeof value === "string" || typeof value === "boolean") return ts.literal(value);
  if (Array.isArray(value))
    return [{ kind: "tuple", before: value.map((element) => constantType(element, numeric)), after: [] }];
  return ts.objectOf(
    Object.fromEntries(Object.entries(value as object).map(([key, field]) => [key, constantType(field, numeric)])),
  );
}

function isSafe(number: number | bigint): boolean {
  return Math.abs(Number(number)) <= Number.MAX_SAFE_INTEGER;
}
