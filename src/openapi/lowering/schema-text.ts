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
import type { SchemaOptions } from "./state.js";

const DEEPEST = 4;
const MOST_FIELDS = 3;
const MOST_ALTERNATIVES = 40;
const WIDEST_VALUE = 60;

export interface TextOptions extends SchemaOptions {
  readonly redactor?: Redactor;
}

/** The name that stands for a schema inside another. A simple schema says more by its own text. */
export function shownName(schema: Schema): string | undefined {
  return isScalar(schema) ? undefined : nameAt(schema.place);
}

export function schemaText(schema: Schema, options: TextOptions, depth = 0): string {
  if (schema.isNever) return "absent";
  const conjuncts = [...new Set(conjunctTexts(schema, options, depth))].filter((text) => text !== "_");
  const text = conjuncts.map((part) => (conjuncts.length > 1 ? parenthesised(part) : part)).join(" & ") || "_";
  return schema.isNullable && text !== "_" && !/(?:^|\| )null$/.test(text) ? `${text} | null` : text;
}

export function subschemaText(schema: Schema, options: TextOptions, depth = 0): string {
  return shownName(schema) ?? (depth >= DEEPEST ? "…" : schemaText(schema, options, depth + 1));
}

function conjunctTexts(schema: Schema, options: TextOptions, depth: number): string[] {
  const { values, types, allOf = [], anyOf, oneOf, not } = schema;
  const inner = (subschema: Schema): string => subschemaText(subschema, options, depth);
  const hasParts = allOf.length > 0 || anyOf || oneOf;
  const own = values
    ? either(values, (value) => valueText(value, options.redactor))
    : either(types ?? constrainedTypes(schema, options.formats), (type) => typeText(type, schema, options, depth));
  return [
    ...((own === "" && !values) || (own === "{ .. }" && hasParts) ? [] : [own || "absent"]),
    ...allOf.slice(0, MOST_ALTERNATIVES).map(inner),
    ...[anyOf, oneOf].flatMap((alternatives) => (alternatives ? either(alternatives, inner) || "absent" : [])),
    ...(not ? [`!${parenthesised(inner(not), /[|&] /)}`] : []),
  ];
}

function either<Item>(items: readonly Item[], textOf: (item: Item) => string): string {
  const texts = [...new Set(items.slice(0, MOST_ALTERNATIVES).map(textOf))];
  return [...texts, ...(items.length > MOST_ALTERNATIVES ? ["…"] : [])].join(" | ");
}

function parenthesised(text: string, operator = /\| /): string {
  const outsideBrackets = text.replace(/[<{[(].*[>}\])]/, "");
  return operator.test(outsideBrackets) ? `(${text})` : text;
}

function valueText(value: unknown, redactor: Redactor | undefined): string {
  if (typeof value !== "object" || value === null) return printPrimitive(value, redactor);
  return previewValue(value, { width: WIDEST_VALUE, secrets: redactor instanceof Secrets ? redactor : new Secrets() });
}

function typeText(type: JsonType, schema: Schema, options: TextOptions, depth: number): string {
  const inner = (subschema: Schema): string => subschemaText(subschema, options, depth);
  const format = options.formats ? FORMATS.get(schema.format ?? "") : undefined;
  const all = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(" & ");
  switch (type) {
    case "null":
      return "null";
    case "boolean":
      return "bool";
    case "string": {
      const regex =
        schema.pattern &&
        printRegex(
          schema.pattern.text.replace(/\\.|\//gs, (part) => (part === "/" ? "\\/" : part)),
          "",
          options.redactor,
        );
      return all(all(format?.type === "string" && format.word, regex) || "String", lengthText(schema.length));
    }
    case "integer":
    case "number": {
      const word = format?.type === "number" ? format.word : type === "integer" ? "i64" : "number";
      return rangeText(schema, type === "integer") ?? word;
    }
    case "array": {
      const { contains, hasUniqueItems, itemCount } = schema;
      const contained = contains && `contains(${inner(contains.schema)})`;
      return all(arrayText(schema, inner), lengthText(itemCount), hasUniqueItems && "unique()", contained);
    }
    case "object":
      return schema.propertyCount?.most === 0 ? "{}" : objectText(schema, options, depth);
  }
}

function lengthText(count: Count | undefined): string | undefined {
  if (!count || (count.least === 0 && count.most === Number.POSITIVE_INFINITY)) return undefined;
  const { least, most } = count;
  if (least === most) return `len(${least})`;
  return `len(${least || ""}..${Number.isFinite(most) ? `=${most}` : ""})`;
}

function rangeText({ minimum, maximum }: Schema, isInteger: boolean): string | undefined {
  if (!minimum && !maximum) return undefined;
  const limitOf = (bound: Bound | undefined): string => (bound ? printPrimitive(bound.limit) : "");
  const end = `..${maximum && !maximum.isExclusive ? "=" : ""}${limitOf(maximum)}`;
  if (!minimum?.isExclusive) return limitOf(minimum) + end;
  // A range always includes its start.
  if (isInteger && Number.isSafeInteger(minimum.limit)) return `${Number(minimum.limit) + 1}${end}`;
  return `${limitOf(minimum)}${end} & != ${limitOf(minimum)}`;
}

function arrayText({ prefixItems, items }: Schema, inner: (schema: Schema) => string): string {
  if (!prefixItems) return items?.isNever ? "[]" : items ? `Vec<${inner(items)}>` : "[..]";
  const shown = prefixItems.slice(0, MOST_ALTERNATIVES).map(inner);
  return `[${[...shown, ...(items?.isNever ? [] : [".."])].join(", ")}]`;
}

function objectText(schema: Schema, options: TextOptions, depth: number): string {
  const inner = (subschema: Schema): string => subschemaText(subschema, options, depth);
  const { properties = new Map<string, Schema>(), required = [], additionalProperties, propertyNames } = schema;
  const leftOut = options.direction ? omittedKeys(schema, options.direction) : [];
  const keys = [...new Set([...required, ...properties.keys()])].filter((key) => !leftOut.includes(key));
  const isClosed = additionalProperties?.isNever && !schema.patternProperties;
  if (keys.length === 0 && !isClosed && !schema.patternProperties && (additionalProperties || propertyNames)) {
    const value = additionalProperties ? inner(additionalProperties) : "_";
    return `HashMap<${propertyNames ? inner(propertyNames) : "String"}, ${value}>`;
  }
  const fields = keys.slice(0, depth > 1 ? 0 : MOST_FIELDS).map((key) => {
    const property = properties.get(key);
    return `${printKey(key)}${required.includes(key) ? "" : "?"}: ${property ? inner(property) : "_"}`;
  });
  if (!isClosed || fields.length < keys.length) fields.push("..");
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}
