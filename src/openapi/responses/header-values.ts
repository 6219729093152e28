// A header is text, and its schema is about the value that the text stands for.
import { Buffer, isUtf8 } from "node:buffer";
import { tryParseJson } from "../../utils/json/parse.js";
import type { Schema } from "../schema/schema.js";
import { variantsOf } from "../schema/schema.js";
import { linksetIn } from "./linkset.js";
import { namedTypes } from "./schema-check.js";

const SHORT_INTEGER = /^\d{1,15}$/;
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** By Swagger's `collectionFormat`. OpenAPI 3 has only commas. */
const SEPARATORS = new Map([
  ["ssv", " "],
  ["tsv", "\t"],
  ["pipes", "|"],
]);

/** How a header is written, by its `content` or its `explode`. */
export interface HeaderStyle {
  readonly name: string;
  /** In lower case, if the header has `content` in place of a schema. */
  readonly mediaType: string | undefined;
  readonly isExploded: boolean;
}

/** Each value that a response's header may stand for, the likeliest first. Malformed JSON stands for none. */
export function headerReadings(lines: readonly string[], schema: Schema | undefined, style: HeaderStyle): unknown[] {
  const { name, mediaType = "", isExploded } = style;
  if (name === "set-cookie") return schema ? cookieReadings(lines, schema, mediaType !== "") : [lines];
  const text = lines.join(", ");
  if (mediaType.includes("json")) return [tryParseJson(asUtf8(text))].filter((value) => value !== undefined);
  if (!schema) return [text];
  const isLinkset = mediaType.startsWith("application/linkset") && !namedTypes(variantsOf(schema)).has("string");
  return isLinkset ? [linksetIn(text) ?? text] : readingsOf(text, schema, isExploded);
}

/** A header is read as Latin-1, but JSON is written in UTF-8. */
function asUtf8(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString() : text;
}

/** Cookies have commas of their own, so their lines are never joined with one. */
function cookieReadings(lines: readonly string[], schema: Schema, hasContent: boolean): unknown[] {
  const variants = variantsOf(schema);
  const types = typesOf(variants);
  if (types.size === 0 && variants.some(({ properties, required }) => properties ?? required)) types.add("object");
  const readings: unknown[] = [];
  if (types.has("array")) readings.push(lines);
  if (types.has("object")) readings.push(Object.fromEntries(lines.map(cookieEntry)));
  if (readings.length > 0 && !types.has("string")) return readings;
  // A string is one of the cookies. Under `content`, OpenAPI 3.2 has it be all of them, one on each line.
  return [...lines, ...(hasContent ? [lines.join("\n")] : []), ...readings];
}

/** The name, and all that follows the `=`, with the attributes. */
function cookieEntry(line: string): [string, string] {
  const [name = "", rest = ""] = line.split(/=(.*)/s);
  return [name.trim(), rest];
}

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
export function typesOf(variants: readonly Schema[]): Set<string> {
  const types: Set<string> = namedTypes(variants);
  if (types.size > 0) return types;
  for (const { values = [], minimum, maximum, multipleOf, items } of variants) {
    for (const value of values) types.add(typeOfValue(value));
    if (minimum || maximum || multipleOf) types.add("number");
    if (items) types.add("array");
  }
  return types;
}

function typeOfValue(value: unknown): string {
  if (value === null) return "null";
  return typeof value === "bigint" ? "integer" : typeof value;
}

export function scalarIn(text: string, types: ReadonlySet<string>): unknown {
  if (types.has("boolean") && /^(?:true|false)$/.test(text)) return text === "true";
  const isNumber = (types.has("integer") || types.has("number")) && NUMBER.test(text);
  if (isNumber && SHORT_INTEGER.test(text)) return Number(text);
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
