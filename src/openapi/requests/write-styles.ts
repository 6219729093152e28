// Writes a value in a style. Any value is taken, since a test of a refusal has to be able to send a wrong one.
import { requireScalar } from "../../http/caller/arguments.js";
import { jsonBody } from "../../http/model/request-body.js";
import { encodeComponent } from "../../http/model/url-text.js";
import { quote } from "../../utils/text/escape.js";
import { hasFields, isPlainObject, tagOf } from "../../utils/values/kinds.js";
import type { Field } from "./fields.js";
import type { Shape } from "./shape.js";
import { DELIMITERS, isJson } from "./styles.js";

const DEEPEST = 32;
/** The reserved characters that cannot end a value in a query or a form. */
const HARMLESS_RESERVED = /%(?:24|2C|2F|3A|3B|3D|3F|40)/g;

export type Encode = (text: string) => string;

/** A key and its text, both encoded. */
export type WrittenPair = readonly [key: string, text: string];

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

export function jsonText(value: unknown): string {
  return (jsonBody(value) as { text: string }).text;
}

/** For a query or a form. */
export function formText(fields: readonly (readonly [Field, unknown])[]): string {
  const pairs = fields.flatMap(([field, value]) => {
    const encodeValue = field.serialization.allowReserved ? encodeAllowingReserved : encodeComponent;
    return writePairs(value, field, encodeComponent, encodeValue);
  });
  return pairs.map(([key, text]) => `${key}=${text}`).join("&");
}

/** For the styles that write the parameter's name. */
export function writePairs(value: unknown, field: Field, encodeKey: Encode, encode = encodeKey): WrittenPair[] {
  const { name, style, explode, mediaType, isByContent } = field.serialization;
  const repeated = (key: string, part: unknown): WrittenPair[] =>
    elementsOf(part).map((element) => [encodeKey(key), encode(textOf(element, field))]);
  if (!isGiven(value)) return [];
  if (isByContent) return repeated(name, value);
  if (mediaType !== undefined) return [[encodeKey(name), encode(textOf(value, field))]];
  if (style === "deepObject") return bracketed(name, value, 0).flatMap(([key, leaf]) => repeated(key, leaf));
  if (!explode) return [[encodeKey(name), joined(value, field, encode, DELIMITERS[style])]];
  return isRecord(value) ? entriesOf(value).flatMap(([key, part]) => repeated(key, part)) : repeated(name, value);
}

/** For a path's template or a header. */
export function writeText(value: unknown, field: Field, encode: Encode): string {
  const { style, explode, mediaType } = field.serialization;
  if (mediaType !== undefined) return encode(textOf(value, field));
  if (style === "label") return `.${joined(value, field, encode, explode ? "." : ",")}`;
  if (style !== "matrix") return joined(value, field, encode, DELIMITERS[style]);
  const pairs = writePairs(value, field, encode);
  return pairs.map(([key, text]) => (text === "" ? `;${key}` : `;${key}=${text}`)).join("");
}

/** No style says how to nest a container, so it is written as JSON. */
export function textOf(value: unknown, { serialization }: Field): string {
  if (isJson(serialization.mediaType) || Array.isArray(value) || isRecord(value)) return jsonText(value);
  if (tagOf(value) === "Date") return (value as Date).toISOString();
  return requireScalar(value, `The value for ${quote(serialization.name)}`);
}

export function elementsOf(value: unknown): unknown[] {
  return (Array.isArray(value) ? value : [value]).filter(isGiven);
}

/** Whether it is an object with fields, as opposed to a date, bytes or a file. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return isPlainObject(value) || (hasFields(value) && tagOf(value) === "Object");
}

function entriesOf(record: Readonly<Record<string, unknown>>): [string, unknown][] {
  return Object.entries(record).filter(([, part]) => isGiven(part));
}

function joined(value: unknown, field: Field, encode: Encode, delimiter: string): string {
  if (!Array.isArray(value) && !isRecord(value)) return encode(textOf(value, field));
  const isInUrl = encode(" ") !== " ";
  const separator = delimiter === "," ? delimiter : encode(delimiter);
  const write = (part: unknown): string => {
    const text = encode(nestedText(part, field, field.shape.element(0)));
    return isInUrl ? text.replaceAll(delimiter, percentEncoded(delimiter)) : text;
  };
  if (Array.isArray(value)) return elementsOf(value).map(write).join(separator);
  const between = field.serialization.explode ? "=" : separator;
  const fields = entriesOf(value).map(([key, part]) => write(key) + between + write(part));
  return fields.join(separator);
}

function nestedText(value: unknown, field: Field, shape: Shape): string {
  const { innerDelimiter } = shape;
  if (!Array.isArray(value) || innerDelimiter === undefined) return textOf(value, field);
  return value.map((element) => nestedText(element, field, shape.element(0))).join(innerDelimiter);
}

/** An element has its index, since otherwise a server could not tell which fields belong together. */
function bracketed(key: string, value: unknown, depth: number): [string, unknown][] {
  if (!Array.isArray(value) && !isRecord(value)) return [[key, value]];
  if (depth > DEEPEST) throw new TypeError(`A \`deepObject\` value holds itself, or is over ${DEEPEST} levels deep`);
  const parts = Array.isArray(value) ? [...elementsOf(value).entries()] : entriesOf(value);
  return parts.flatMap(([step, part]) => bracketed(`${key}[${step}]`, part, depth + 1));
}

function encodeAllowingReserved(text: string): string {
  return encodeComponent(text).replace(HARMLESS_RESERVED, decodeURIComponent);
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}
