// The types of objects and arrays, by a schema's own keywords.
import { union } from "../../utils/type-data/combine.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { schemasOfField } from "../schema/applicable.js";
import type { Direction } from "../schema/one-way.js";
import { inPlaceSubschemas, type Schema } from "../schema/schema.js";
import { docOf } from "./doc.js";

type TypeOf = (schema: Schema) => ts.TsType;

export const ANY_OBJECT: ts.TsType = ts.recordOf(ts.UNKNOWN);

/** `oneWayKeys` are for the other direction. No response has those, and a request may. */
export function objectType(
  schema: Schema,
  oneWayKeys: ReadonlySet<string>,
  direction: Direction,
  typeOf: TypeOf,
): ts.TsType {
  const required = new Set(schema.required?.filter((key) => !oneWayKeys.has(key)));
  const fields = new Map<string, ts.Property>();
  for (const [key, property] of schema.properties ?? []) {
    if (direction === "response" && oneWayKeys.has(key)) continue;
    fields.set(key, { type: typeOf(property), isOptional: !required.has(key), doc: docOf(property.place) });
  }
  for (const key of required) {
    if (fields.has(key)) continue;
    const [other] = schemasOfField(schema, key);
    fields.set(key, { type: other ? outlineOf(typeOf(other)) : ts.UNKNOWN, isOptional: false });
  }

  const others = otherFieldsType(schema, typeOf);
  // Inference does not trust `never` here, because other tools write it for an object that may have any field.
  if (fields.size === 0) return ts.recordOf(others?.length === 0 ? ts.UNDEFINED : (others ?? ts.UNKNOWN));
  // Where the document says nothing of other fields, neither does the type, so that a misspelt field is an error.
  if (!others || others.length === 0) return [{ kind: "object", fields }];
  // TypeScript applies an index signature to the listed fields too.
  const listed = Array.from(fields.values(), ({ type, isOptional }) => [
    ...outlineOf(type),
    ...(isOptional ? ts.UNDEFINED : []),
  ]);
  return [{ kind: "object", fields, index: union([others, ...listed]) }];
}

export function arrayType(schema: Schema, typeOf: TypeOf): ts.TsType {
  const { prefixItems = [], itemCount: { least, most } = { least: 0, most: Number.POSITIVE_INFINITY } } = schema;
  const others = schema.items ?? unlessCombined(schema, schema.unevaluatedItems);
  const rest = others ? typeOf(others) : ts.UNKNOWN;
  if (prefixItems.length === 0) return ts.arrayOf(rest);
  const elements = prefixItems.slice(0, most).map(typeOf);
  const hasRest = most > elements.length && rest.length > 0;
  const [before, optional] = [elements.slice(0, least), elements.slice(least)];
  return [{ kind: "tuple", before, optional, rest: hasRest ? union(rest.map(asRest)) : undefined, after: [] }];
}

/** TypeScript takes `type A = [string, ...A[][]] | null` for a circle, so an array in a tuple's rest names no type. */
function asRest(member: ts.Member): ts.TsType {
  if (member.kind === "intersection") return ts.UNKNOWN;
  return ts.mayBeArray(member) ? ts.ANY_ARRAY : [member];
}

function otherFieldsType(schema: Schema, typeOf: TypeOf): ts.TsType | undefined {
  const { patternProperties } = schema;
  const additional = schema.additionalProperties ?? unlessCombined(schema, schema.unevaluatedProperties);
  if (!additional) return patternProperties && ts.UNKNOWN;
  return union([...(patternProperties ?? []).map(([, subschema]) => typeOf(subschema)), typeOf(additional)]);
}

/** Beside `allOf`, `contains` and their kin, an `unevaluated…` keyword covers only some of the other parts. */
function unlessCombined(schema: Schema, unevaluated: Schema | undefined): Schema | undefined {
  return unevaluated && !schema.contains && inPlaceSubschemas(schema).length === 0 ? unevaluated : undefined;
}

/** A short type that covers this one. Repeating a nested type in full would double the text at each level. */
function outlineOf(type: ts.TsType): ts.TsType {
  return union(type.map(outlineOfMember));
}

function outlineOfMember(member: ts.Member): ts.TsType {
  switch (member.kind) {
    case "simple":
      return [member];
    case "array":
      return ts.arrayOf(outlineOf(member.element));
    case "tuple":
      return ts.ANY_ARRAY;
    case "object":
      return ANY_OBJECT;
    case "intersection":
      return ts.UNKNOWN;
  }
}
