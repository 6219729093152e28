import { quote } from "../../utils/text/escape.js";
import { isPlainObject, tagOf } from "../../utils/values/kinds.js";
import { badArgument, requireScalar } from "../caller/arguments.js";
import type { Settings } from "./settings.js";
import { encodeComponent } from "./url-text.js";

const DEEPEST = 32;

/** The keys that lead to a value, and its text. */
type Parameter = readonly [keys: readonly string[], text: string];

export function setQuery(settings: Settings, parameters: unknown): Settings {
  const query = new Map(settings.query);
  for (const [key, value] of entriesOf(parameters)) {
    const flattened = parametersOf({ [key]: value }, "The query parameter");
    // An object also replaces the same parameter where it was written out, as in the path `users?filter[role]=guest`.
    for (const [keys] of flattened) if (keys.length > 1) query.set(bracketed(keys), []);
    query.set(key, flattened.map(encodeParameter));
  }
  return { ...settings, query };
}

/** The single values in an object, at any depth. `noun` is what an error calls one. */
export function parametersOf(fields: object, noun: string, keys: readonly string[] = []): Parameter[] {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  return present.flatMap(([key, value]) => flatten([...keys, key], value, noun));
}

export function encodeParameter([keys, text]: Parameter): string {
  return `${bracketed(keys.map(encodeComponent))}=${encodeComponent(text)}`;
}

export function plainParameter([keys, text]: Parameter): [name: string, text: string] {
  return [bracketed(keys), text];
}

function flatten(keys: readonly string[], value: unknown, noun: string): Parameter[] {
  if (value === null) return [];
  if (keys.length > DEEPEST) {
    throw new TypeError(`${noun} ${quote(keys[0] as string)} holds itself, or is over ${DEEPEST} levels deep`);
  }
  if (Array.isArray(value)) {
    // Without an index, a server could not tell which fields belong to one element.
    const isIndexed = value.some((element) => Array.isArray(element) || isPlainObject(element));
    return value.flatMap((element, index) => flatten(isIndexed ? [...keys, String(index)] : keys, element, noun));
  }
  if (isPlainObject(value)) return parametersOf(value, noun, keys);
  if (tagOf(value) === "Date") return [[keys, (value as Date).toISOString()]];
  return [[keys, requireScalar(value, `${noun} ${quote(bracketed(keys))}`)]];
}

function bracketed(keys: readonly string[]): string {
  return keys.map((key, depth) => (depth === 0 ? key : `[${key}]`)).join("");
}

function entriesOf(parameters: unknown): [string, unknown][] {
  if (tagOf(parameters) === "Object") return Object.entries(parameters as object);
  if (tagOf(parameters) !== "URLSearchParams") throw badArgument("A query", "an object or URLSearchParams", parameters);
  const search = parameters as URLSearchParams;
  return [...new Set(search.keys())].map((key) => [key, search.getAll(key)]);
}
