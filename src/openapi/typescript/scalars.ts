// The types of numbers, and of the values in an `enum`.

import * as ts from "../../utils/type-data/ts-type.js";
import { isNumeric } from "../../utils/values/kinds.js";
import { conjunctsOf, type Schema } from "../schema/schema.js";

/** A response has a `bigint` for each integer past 2^53, whether its schema says `integer` or `number`. */
export function numberType(schema: Schema): ts.TsType {
  const parts = conjunctsOf(schema);
  const isSmall =
    parts.some(({ format }) => format === "int32") ||
    (parts.some(({ minimum }) => minimum && isSafe(minimum.limit)) &&
      parts.some(({ maximum }) => maximum && isSafe(maximum.limit)));
  return isSmall ? ts.NUMBER : ts.NUMERIC;
}

export function constantType(value: unknown): ts.TsType {
  if (value === null) return ts.NULL;
  if (isNumeric(value)) return isSafe(value) ? ts.literal(Number(value)) : ts.NUMERIC;
  if (typeof value === "string" || typeof value === "boolean") return ts.literal(value);
  if (Array.isArray(value)) return [{ kind: "tuple", before: value.map(constantType), after: [] }];
  return ts.objectOf(
    Object.fromEntries(Object.entries(value as object).map(([key, field]) => [key, constantType(field)])),
  );
}

function isSafe(number: number | bigint): boolean {
  return Math.abs(Number(number)) <= Number.MAX_SAFE_INTEGER;
}
