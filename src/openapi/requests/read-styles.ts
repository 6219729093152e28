// Splits what was sent for a parameter as its style says. Where text can be read in several ways, all are given.
import { tryParseJson } from "../../utils/json/parse.js";
import { decodeComponent } from "../../utils/text/escape.js";
import type { Field } from "./fields.js";
import { Decoded, type Shape, type Texts } from "./shape.js";
import { DELIMITERS, isJson } from "./styles.js";

const BRACKETED_KEY = /\[([^[\]]*)\]/g;
const INDEX = /^\d*$/;

export type Decode = (raw: string) => string;

/** One `key=value` of a query, a form or the cookies, or one part of a multipart body. */
export interface Pair {
  readonly key: string;
  /** Still encoded. */
  readonly raw: string;
  /** Set for a part that is labelled as JSON. */
  readonly isJson?: boolean;
}

/** Text that is not in the style or the media type that the document gives. */
export class Malformed {
  constructor(
    readonly sent: unknown,
    readonly why: string,
  ) {}
}

/** The parts of a text, with what is left to do to each. */
interface Splitting {
  readonly parts: readonly string[];
  readonly decode: Decode;
}

export type Readings = readonly Texts[] | Malformed;

export function decodePercents(raw: string): string {
  return raw.includes("%") ? decodeComponent(raw) : raw;
}

export function decodeFormText(raw: string): string {
  return decodePercents(raw.includes("+") ? raw.replaceAll("+", " ") : raw);
}

/** `String.split` takes several times as long, and this runs for every query. */
export function splitPairs(text: string, separator: string, decodeKey: Decode): Pair[] {
  const pairs: Pair[] = [];
  for (let start = 0; start < text.length; ) {
    const found = text.indexOf(separator, start);
    const end = found === -1 ? text.length : found;
    if (end > start) pairs.push(pairIn(text.slice(start, end), decodeKey));
    start = end + separator.length;
  }
  return pairs;
}

function pairIn(text: string, decodeKey: Decode): Pair {
  const mark = text.indexOf("=");
  if (mark === -1) return { key: decodeKey(text), raw: "" };
  return { key: decodeKey(text.slice(0, mark)), raw: text.slice(mark + 1) };
}

/** The field that a key belongs to: by its name, by its brackets, or as a part of an exploded object. */
export function ownerOf<F extends Field>(key: string, fields: readonly F[]): F | undefined {
  return (
    fields.find(({ serialization }) => serialization.name === key) ??
    fields.find((field) => isBracketedIn(field, key)) ??
    fields.find((field) => isSpread(field) && field.shape.lists(key)) ??
    fields.find((field) => isSpread(field) && field.shape.isFreeForm)
  );
}

/** As `ownerOf`, but a `deepObject` has no claim to a misspelt key such as `filter[stat]`. */
export function listedOwnerOf<F extends Field>(key: string, fields: readonly F[]): F | undefined {
  const owner = ownerOf(key, fields);
  if (!owner || !isBracketedIn(owner, key)) return owner;
  let { shape } = owner;
  const steps = stepsIn(key, owner.serialization.name);
  for (const step of steps) {
    if (shape.types.has("array") && INDEX.test(step)) shape = shape.element(Number(step));
    else if (shape.takesField(step)) shape = shape.field(step);
    else return undefined;
  }
  return steps.length > 0 ? owner : undefined;
}

function isBracketedIn({ serialization: { style, name } }: Field, key: string): boolean {
  return style === "deepObject" && key.startsWith(`${name}[`);
}

function stepsIn(key: string, name: string): string[] {
  return Array.from(key.slice(name.length).matchAll(BRACKETED_KEY), ([, step]) => step as string);
}

/** Reads the pairs that belong to a field, of which there is at least one. */
export function readPairs(pairs: readonly Pair[], field: Field, decode: Decode): Readings {
  const { serialization, shape } = field;
  const { name, style, explode, isByContent } = serialization;
  if (isByContent) return readByContent(pairs, field, decode);
  const isNamed = pairs.every(({ key }) => key === name);
  if (style === "deepObject" && !isNamed) return [nested(pairs, name, decode)];
  if (isSpread(field) && (!isNamed || shape.lists(name))) return [grouped(pairs, decode)];

  const texts = pairs.map(({ raw }) => decode(raw));
  const isRepeatable = (explode || style === "deepObject") && serialization.mediaType === undefined;
  if (isRepeatable && shape.types.has("array"))
    return texts.length === 1 && shape.takesScalar ? [...texts, texts] : [texts];
  if (pairs.length > 1) {
    const isList = shape.types.has("array") && serialization.mediaType === undefined;
    const why = `the key is repeated, but the document has one value with ${JSON.stringify(DELIMITERS[style])} in it`;
    return isList ? new Malformed(texts, why) : [texts];
  }
  const [{ raw }] = pairs as [Pair];
  return isRepeatable ? asScalar(decode(raw), shape) : readJoined(raw, field, decode);
}

/** Reads the text of a path's template, or of a header. */
export function readText(raw: string, field: Field, decode: Decode): Readings {
  const { style, explode, name } = field.serialization;
  if (style !== "label" && style !== "matrix") return readJoined(raw, field, decode);
  const prefix = style === "label" ? "." : ";";
  if (!raw.startsWith(prefix)) return new Malformed(decode(raw), `the style ${style} starts with "${prefix}"`);
  if (style === "label") return readJoined(raw.slice(1), field, decode, explode ? "." : ",");
  const pairs = splitPairs(raw, ";", decode);
  const isItsOwn = pairs.length > 0 && (isSpread(field) || pairs.every(({ key }) => key === name));
  return isItsOwn
    ? readPairs(pairs, field, decode)
    : new Malformed(decode(raw), `the style matrix starts with ";${name}="`);
}

/** The texts by their keys. A repeated key has an array. */
function grouped(pairs: readonly Pair[], decode: Decode): Map<string, Texts> {
  const fields = new Map<string, Texts>();
  for (const { key, raw } of pairs) add(fields, key, decode(raw));
  return fields;
}

/** Whether each field of the value is a pair of its own. */
function isSpread({ serialization, shape }: Field): boolean {
  const { explode, style, mediaType, isByContent } = serialization;
  return explode && style !== "deepObject" && mediaType === undefined && !isByContent && shape.types.has("object");
}

/** One text for the whole value, with delimiters between any parts. */
function readJoined(raw: string, { serialization, shape }: Field, decode: Decode, delimiter?: string): Readings {
  const { style, explode, mediaType } = serialization;
  const text = decode(raw);
  if (isJson(mediaType)) {
    const value = tryParseJson(text);
    return value === undefined ? new Malformed(text, "it is not JSON") : [new Decoded(value)];
  }
  if (mediaType !== undefined || !shape.takesContainer) return asScalar(text, shape);
  const readings: Texts[] = shape.takesScalar ? [text] : [];
  for (const splitting of splittingsOf(raw, delimiter ?? DELIMITERS[style], decode)) {
    if (shape.types.has("array")) readings.push(splitting.parts.map(splitting.decode));
    const fields = shape.types.has("object") ? fieldsIn(splitting, explode) : undefined;
    if (fields) readings.push(fields);
  }
  return readings.length > 0 ? readings : asScalar(text, shape);
}

/** An encoded delimiter is part of an element. But many clients encode them all, and most servers decode first. */
function splittingsOf(raw: string, delimiter: string, decode: Decode): Splitting[] {
  if (raw === "") return [[], [""]].map((parts) => ({ parts, decode }));
  const asSent = { parts: raw.split(delimiter), decode };
  const decodedFirst = { parts: decode(raw).split(delimiter), decode: String };
  if (asSent.parts.length === decodedFirst.parts.length) return [asSent];
  const canStandInUrl = delimiter === "," || delimiter === ".";
  return canStandInUrl ? [asSent, decodedFirst] : [decodedFirst];
}

/** An object is written `a,1,b,2`, or exploded as `a=1,b=2`. */
function fieldsIn({ parts, decode }: Splitting, isExploded: boolean): Texts | undefined {
  if (isExploded) {
    const arePairs = parts.every((part) => part.includes("="));
    if (!arePairs) return undefined;
    const pairs = parts.map((part) => pairIn(part, decode));
    return grouped(pairs, decode);
  }
  if (parts.length % 2 !== 0) return undefined;
  const keys = parts.filter((_, index) => index % 2 === 0);
  const pairs = keys.map((key, index) => ({ key: decode(key), raw: parts[2 * index + 1] as string }));
  return grouped(pairs, decode);
}

/** Where the schema wants a container, the text stays as it is, and so fails. */
function asScalar(text: string, shape: Shape): Readings {
  return [shape.takesScalar ? text : new Decoded(text)];
}

/** Each pair is the value, or an element of it. */
function readByContent(pairs: readonly Pair[], { serialization, shape }: Field, decode: Decode): Readings {
  const isStatedJson = isJson(serialization.mediaType);
  const texts = pairs.map(({ raw }) => decode(raw));
  const elements = texts.map((text, index): Texts => {
    const value = isStatedJson || pairs[index]?.isJson ? tryParseJson(text) : undefined;
    return value === undefined ? text : new Decoded(value);
  });
  const [only] = elements as [Texts];
  if (elements.length > 1) return [elements];
  if (!shape.types.has("array")) return [only];
  const mayBeWhole = only instanceof Decoded || shape.takesScalar || shape.types.has("object");
  return mayBeWhole ? [only, elements] : [elements];
}

/** `a[b][0]=1` and `a[b][]=1` both give `a` a field `b` with one element. */
function nested(pairs: readonly Pair[], name: string, decode: Decode): Texts {
  const root = new Map<string, Texts>();
  for (const { key, raw } of pairs) {
    const steps = stepsIn(key, name);
    const last = steps.pop() ?? key;
    let fields = root;
    for (const step of steps) fields = innerFields(fields, step || String(fields.size));
    add(fields, last || String(fields.size), decode(raw));
  }
  return root;
}

function innerFields(fields: Map<string, Texts>, key: string): Map<string, Texts> {
  const known = fields.get(key);
  if (known instanceof Map) return known;
  const inner = new Map<string, Texts>();
  add(fields, key, inner);
  return inner;
}

function add(fields: Map<string, Texts>, key: string, texts: Texts): void {
  const earlier = fields.get(key);
  if (Array.isArray(earlier)) earlier.push(texts);
  else fields.set(key, earlier === undefined ? texts : [earlier, texts]);
}
