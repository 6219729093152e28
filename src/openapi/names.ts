// The words by which patterns know a document's schemas. name-types.ts does the same for TypeScript.
import { RESERVED } from "../compiler/analysis/vocabulary.js";
import { isWord } from "../lexer/words.js";
import { lazyRegex } from "../utils/lazy/once.js";
import type { Document } from "./document/document.js";
import type { Place } from "./document/place.js";

// Unicode classes are slow to compile, so ASCII names go without.
const ASCII = /^[ -~]*$/;
const ASCII_SEPARATORS = /[^A-Za-z\d]+/;
const SEPARATORS = lazyRegex(String.raw`(?:\P{XID_Continue}|_)+`);

export interface SchemaNames {
  /** The place of each schema, by its word. The `key` of a place is the document's own spelling. */
  readonly places: ReadonlyMap<string, Place>;
  /** The words that several schemas would have, each with the words that they have instead. */
  readonly clashes: ReadonlyMap<string, readonly string[]>;
}

/** Where the document names its schemas. */
export function schemaSectionOf(document: Document): Place {
  const keys = document.top.get("openapi") === undefined ? ["definitions"] : ["components", "schemas"];
  return keys.reduce((place, key) => document.dereference(place.at(key)), document.top);
}

export function schemaNamesOf(document: Document): SchemaNames {
  const byWord = new Map<string, Place[]>();
  for (const place of schemaSectionOf(document).children()) {
    const word = wordFor(place.key);
    byWord.set(word, [...(byWord.get(word) ?? []), place]);
  }
  const places = new Map<string, Place>();
  const clashes = new Map<string, string[]>();
  for (const [word, rivals] of byWord) {
    // They are sorted so that reordering the document does not swap their numbers.
    rivals.sort((first, second) => (first.key < second.key ? -1 : 1));
    const words = rivals.length === 1 ? [word] : rivals.map((_, index) => `${word}_${index + 1}`);
    if (rivals.length > 1) clashes.set(word, words);
    for (const [index, place] of rivals.entries()) places.set(words[index] as string, place);
  }
  return { places, clashes };
}

/** `simple-user` is `SimpleUser`, `2fa` is `_2fa`, and `string`, whose word is reserved, is `String_`. */
export function wordFor(name: string): string {
  const parts = name.split(ASCII.test(name) ? ASCII_SEPARATORS : SEPARATORS());
  const joined = parts.map((part) => part.charAt(0).toUpperCase() + part.slice(1)).join("") || "Schema";
  if (RESERVED.has(joined)) return `${joined}_`;
  return isWord(joined) ? joined : `_${joined}`;
}

/** The name that a report gives a schema, if it stands where schemas are named or is a file of its own. */
export function nameAt({ parent, key, source }: Place): string | undefined {
  if (!parent) return source.name ? wordFor(source.name.replace(/^.*[\\/]|\.\w+$/g, "")) : undefined;
  const isNamed = ["schemas", "definitions", "$defs"].includes(parent.key) && parent.parent?.key !== "properties";
  return isNamed || (!parent.parent && /^\p{Lu}/u.test(key)) ? wordFor(key) : undefined;
}
