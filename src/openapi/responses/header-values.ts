// A header is text, and its schema is about the value that the text stands for.
import { tryParseJson } from "../../utils/json/parse.js";
import type { Schema } from "../schema/schema.js";
import { variantsOf } from "../schema/schema.js";
import { namedTypes } from "./schema-check.js";

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** By Swagger's `collectionFormat`. OpenAPI 3 has only commas. */
const SEPARATORS = new Map([
  ["ssv", " "],
  ["tsv", "\t"],
  ["pipes", "|"],
]);

/** Each value that the text may stand for under this schema, the likeliest first. */
export function readingsOf(text: string, schema: Schema, isExploded: boolean): unknown[] {
  const variants = variantsOf(schema);
  const types = typesOf(variants);
  const readings = [
    scalarIn(text, types),
    types.has("array") ? elementsIn(text, variants) : undefined,
    types.has("object") ? fieldsIn(text, variants, isExploded) : undefined,
  ].filter((reading) => reading !== undefined);
  return types.has("string") || readings.length === 0 ? [...readings, text] : readings;
}

/** Where no `type` is stated, the other keywords say what is meant. */
function typesOf(variants: readonly Schema[]): Set<string> {
  const types: Set<string> = namedTypes(variants);
  if (types.size > 0) return types;
  for (const { values = [], minimum, maximum, multipleOf, items } of variants) {
    for (const value of values) types.add(typeof value === "bigint" ? "integer" : typeof value);
    if (minimum || maximum || multipleOf) types.add("number");
    if (items) types.add("array");
  }
  return types;
}

function scalarIn(text: string, types: ReadonlySet<string>): unknown {
  if (types.has("boolean") && /^(?:true|false)$/.test(text)) return text === "true";
  const isNumber = (types.has("integer") || types.has("number")) && NUMBER.test(text);
  // JSON keeps a long integer exact, but allows no leading zeros.
  return isNumber ? tryParseJson(text.replace(/^(-?)0+(?=\d)/, "$1")) : undefined;
}

function partIn(text: string, schema: Schema | undefined): unknown {
  return (schema && scalarIn(text, typesOf(variantsOf(schema)))) ?? text;
}

function elementsIn(text: string, variants: readonly Schema[]): unknown[] {
  const list = variants.find(({ items, prefixItems }) => items ?? prefixItems);
  const separator = SEPARATORS.get(String(list?.place.get("collectionFormat"))) ?? ",";
  return partsOf(text, separator).map((part, index) => partIn(part, list?.prefixItems?.[index] ?? list?.items));
}

/** An object is written `a,1,b,2`, or with `explode` as `a=1,b=2`. */
function fieldsIn(text: string, variants: readonly Schema[], isExploded: boolean): object | undefined {
  const parts = partsOf(text, ",").flatMap((part) => (isExploded ? part.split(/=(.*)/s, 2) : [part]));
  if (parts.length % 2 !== 0) return undefined;
  const keys = parts.filter((_, index) => index % 2 === 0);
  const schemaOf = (key: string): Schema | undefined =>
    variants.map(({ properties, additionalProperties }) => properties?.get(key) ?? additionalProperties).find(Boolean);
  return Object.fromEntries(keys.map((key, index) => [key, partIn(parts[2 * index + 1] ?? "", schemaOf(key))]));
}

function partsOf(text: string, separator: string): string[] {
  return text === "" ? [] : text.split(separator).map((part) => part.trim());
}
