// Writes a schema in brief, the way a pattern would say it. The text is only shown, and never parsed.
import { printPrimitive } from "../../compiler/checks/equality.js";
import { printKey, printRegex } from "../../parser/print.js";
import { Secrets } from "../../report/secrets.js";
import { previewValue } from "../../report/value-text.js";
import type { Redactor } from "../../utils/text/redactor.js";
import { nameAt } from "../names.js";
import { omittedKeys } from "../schema/one-way.js";
import type { Bound, Count, JsonType, Schema } from "../schema/schema.js";
import { constrainedTypes, isScalar } from "./constrained-types.js";
import { FORMATS } from "./formats.js";
import { ANYTHING, both, either, NOTHING, type Phrase, printOperand, printPhrase } from "./phrase.js";
import type { SchemaOptions } from "./state.js";

const DEEPEST = 4;
const MOST_FIELDS = 3;
const MOST_ALTERNATIVES = 40;
const WIDEST_VALUE = 60;
const ANY_OBJECT = "{ .. }";

export interface TextOptions extends SchemaOptions {
  readonly redactor?: Redactor;
}

/** The name that stands for a schema inside another. A simple schema says more by its own text. */
export function shownName(schema: Schema): string | undefined {
  return isScalar(schema) ? undefined : nameAt(schema.place);
}

export function schemaPhrase(schema: Schema, options: TextOptions, depth = 0): Phrase {
  if (schema.isNever) return NOTHING;
  const { allOf = [], anyOf, oneOf, not } = schema;
  const inner = (subschema: Schema): Phrase => subschemaPhrase(subschema, options, depth);
  const phrase = both([
    ownPhrase(schema, options, depth),
    ...allOf.slice(0, MOST_ALTERNATIVES).map(inner),
    anyOf && someOf(anyOf, inner),
    oneOf && someOf(oneOf, inner),
    not && `!${printOperand(inner(not))}`,
  ]);
  return schema.isNullable && phrase !== ANYTHING ? either([phrase, "null"]) : phrase;
}

export function subschemaPhrase(schema: Schema, options: TextOptions, depth = 0): Phrase {
  return shownName(schema) ?? (depth >= DEEPEST ? "…" : schemaPhrase(schema, options, depth + 1));
}

export function valuesText(values: readonly unknown[], redactor: Redactor | undefined): string {
  return printPhrase(someOf(values, (value) => valueText(value, redactor)));
}

export function rangeText(schema: Schema, isInteger: boolean): string {
  return printPhrase(rangePhrase(schema, isInteger) ?? ANYTHING);
}

/** What the schema says apart from the schemas that it combines. */
function ownPhrase(schema: Schema, options: TextOptions, depth: number): Phrase | undefined {
  const { values, allOf, anyOf, oneOf } = schema;
  if (values) return someOf(values, (value) => valueText(value, options.redactor));
  const types = schema.types ?? constrainedTypes(schema, options.formats);
  if (types.length === 0) return undefined;
  const phrase = someOf(types, (type) => typePhrase(type, schema, options, depth));
  const hasParts = Boolean(allOf ?? anyOf ?? oneOf);
  return phrase === ANY_OBJECT && hasParts ? undefined : phrase;
}

function someOf<Item>(items: readonly Item[], phraseOf: (item: Item) => Phrase): Phrase {
  const shown = items.slice(0, MOST_ALTERNATIVES).map(phraseOf);
  return either(items.length > MOST_ALTERNATIVES ? [...shown, "…"] : shown);
}

function valueText(value: unknown, redactor: Redactor | undefined): string {
  if (typeof value !== "object" || value === null) return printPrimitive(value, redactor);
  return previewValue(value, { width: WIDEST_VALUE, secrets: redactor instanceof Secrets ? redactor : new Secrets() });
}

function typePhrase(type: JsonType, schema: Schema, options: TextOptions, depth: number): Phrase {
  const inner = (subschema: Schema): string => printPhrase(subschemaPhrase(subschema, options, depth));
  const format = options.formats ? FORMATS.get(schema.format ?? "") : undefined;
  switch (type) {
    case "null":
      return "null";
    case "boolean":
      return "bool";
    case "string": {
      const word = format?.type === "string" ? format.word : undefined;
      const regex = schema.pattern && regexText(schema.pattern.text, options.redactor);
      return both([word ?? (regex ? undefined : "String"), regex, lengthText(schema.length)]);
    }
    case "integer":
    case "number": {
      const word = format?.type === "number" ? format.word : undefined;
      const range = rangePhrase(schema, type === "integer");
      if (type === "integer") return both([word ?? "i64", range]);
      return word || range ? both([word, range]) : "number";
    }
    case "array": {
      const { contains, hasUniqueItems, itemCount } = schema;
      const contained = contains && `contains(${inner(contains.schema)})`;
      return both([
        arrayText(schema, inner),
        lengthText(itemCount),
        hasUniqueItems ? "unique()" : undefined,
        contained,
      ]);
    }
    case "object":
      if (schema.propertyCount?.most === 0) return "{}";
      return objectText(schema, inner, options, depth > 1 ? 0 : MOST_FIELDS);
  }
}

function regexText(text: string, redactor: Redactor | undefined): string {
  const escaped = text.replace(/\\.|\//gs, (part) => (part === "/" ? "\\/" : part));
  return printRegex(escaped || "(?:)", "", redactor);
}

function lengthText(count: Count | undefined): string | undefined {
  if (!count) return undefined;
  const { least, most } = count;
  if (least === most) return `len(${least})`;
  const start = least > 0 ? String(least) : "";
  const end = Number.isFinite(most) ? `=${most}` : "";
  return start || end ? `len(${start}..${end})` : undefined;
}

function rangePhrase({ minimum, maximum }: Schema, isInteger: boolean): Phrase | undefined {
  if (!minimum && !maximum) return undefined;
  const limitOf = (bound: Bound | undefined): string => (bound ? printPrimitive(bound.limit) : "");
  const dots = maximum && !maximum.isExclusive ? "..=" : "..";
  const end = dots + limitOf(maximum);
  if (!minimum?.isExclusive) return limitOf(minimum) + end;
  // A range always includes its start.
  if (isInteger && Number.isSafeInteger(minimum.limit)) return `${Number(minimum.limit) + 1}${end}`;
  return both([limitOf(minimum) + end, `!= ${limitOf(minimum)}`]);
}

function arrayText({ prefixItems, items }: Schema, inner: (schema: Schema) => string): string {
  if (!prefixItems && items && !items.isNever) return `Vec<${inner(items)}>`;
  const elements = prefixItems?.slice(0, MOST_ALTERNATIVES).map(inner) ?? [];
  if (!items?.isNever) elements.push("..");
  return `[${elements.join(", ")}]`;
}

function objectText(
  schema: Schema,
  inner: (schema: Schema) => string,
  { direction }: TextOptions,
  mostFields: number,
): string {
  const { properties = new Map<string, Schema>(), required = [], additionalProperties, propertyNames } = schema;
  const leftOut = direction ? omittedKeys(schema, direction) : [];
  const keys = [...new Set([...required, ...properties.keys()])].filter((key) => !leftOut.includes(key));
  const isClosed = additionalProperties?.isNever && !schema.patternProperties;
  const isMap = keys.length === 0 && !isClosed && !schema.patternProperties;
  if (isMap && (additionalProperties || propertyNames)) {
    const key = propertyNames ? inner(propertyNames) : "String";
    const value = additionalProperties ? inner(additionalProperties) : ANYTHING;
    return `HashMap<${key}, ${value}>`;
  }
  const fields = keys.slice(0, mostFields).map((key) => {
    const property = properties.get(key);
    const mark = required.includes(key) ? "" : "?";
    return `${printKey(key)}${mark}: ${property ? inner(property) : ANYTHING}`;
  });
  if (!isClosed || fields.length < keys.length) fields.push("..");
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}
