// Most keywords are about one type of value, and let all others pass.
import type { JsonType, Schema } from "../schema/schema.js";
import { FORMATS } from "./formats.js";

/** The types about which the schema's keywords say something. */
export function constrainedTypes(schema: Schema, formats: boolean): JsonType[] {
  const format = formats ? FORMATS.get(schema.format ?? "")?.type : undefined;
  const { prefixItems, items, itemCount, hasUniqueItems, contains, unevaluatedItems } = schema;
  const types: JsonType[] = [];
  if (format === "string" || schema.length || schema.pattern) types.push("string");
  if (format === "number" || schema.minimum || schema.maximum || schema.multipleOf) types.push("number");
  if (prefixItems || items || itemCount || hasUniqueItems || contains || unevaluatedItems) types.push("array");
  if (constrainsFields(schema)) types.push("object");
  return types;
}

function constrainsFields(schema: Schema): boolean {
  return Boolean(
    schema.properties ??
      schema.required ??
      schema.patternProperties ??
      schema.additionalProperties ??
      schema.propertyNames ??
      schema.propertyCount ??
      schema.dependentRequired ??
      schema.dependentSchemas ??
      schema.unevaluatedProperties,
  );
}

/** Whether it has no schema inside it, so that it is as cheap to repeat as to call. */
export function isScalar({ subschemas, required }: Schema): boolean {
  return subschemas.length === 0 && !required;
}
