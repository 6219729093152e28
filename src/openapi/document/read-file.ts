// Reads one JSON or YAML file or text, within limits that keep it inside a heap of 512 MB.
import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../../utils/json/decode-text.js";
import { JsonError } from "../../utils/json/json-error.js";
import { parseJson, tryParseJson } from "../../utils/json/parse.js";
import { FEWEST_UNSAFE_DIGITS, isUnsafe } from "../../utils/json/scan-numbers.js";
import { grouped } from "../../utils/text/plural.js";
import { describeThrown } from "../../utils/values/kinds.js";
import { DocumentError } from "./document-error.js";
import type { Place } from "./place.js";
import { parseYaml } from "./yaml/parse.js";

const MOST_MEGABYTES = 100;
const MOST_YAML_MEGABYTES = 16;
// `JSON.parse` fits this many characters into the heap whatever they hold, so their values need no counting.
const HARMLESS_JSON_LENGTH = 14_000_000;

/** Counting the marks that can start a value, or in YAML a line, bounds the memory that parsing will take. */
interface ValueLimit {
  readonly marks: readonly string[];
  readonly most: number;
}

const JSON_VALUES: ValueLimit = { marks: ["{", "[", ","], most: 2_000_000 };
const YAML_VALUES: ValueLimit = { marks: ["{", "[", ",", ":", "?", "- ", "-\t", "\n", "\r"], most: 1_500_000 };
const SPLIT = "Split it into files that `$ref` joins, which are read only when needed.";

// With each digit spelt out, V8 can skip through the text, several times as fast as with a count in braces.
const LONG_DIGITS = new RegExp(`${"\\d".repeat(FEWEST_UNSAFE_DIGITS)}+`, "g");
const BEFORE_A_NUMBER = /[\s:,[]-?$/;
const AFTER_A_NUMBER = /[\s,\]}]/;

/** `name` is the path as messages show it, and `reference` is the `$ref` that led to the file. */
export function readDocumentFile(path: string, name: string, reference?: Place): unknown {
  return parseDocument(readBytes(path, name, reference), name);
}

export function parseDocument(content: string | Uint8Array, name: string): unknown {
  if (content.length > MOST_MEGABYTES * 1e6)
    throw new DocumentError(name, `The document is past the size limit of ${MOST_MEGABYTES} MB`, SPLIT);
  try {
    return parseText(typeof content === "string" ? content.replace(/^\ufeff/, "") : decodeText(content), name);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new DocumentError(`${name}:${error.line}:${error.column}`, `The document cannot be read: ${error.reason}`);
  }
}

function readBytes(path: string, name: string, reference: Place | undefined): Uint8Array {
  const unreadable = (cause: string, fix?: string): Error =>
    new DocumentError(reference?.toString() ?? path, `The file ${name} ${cause}`, fix);
  try {
    const stats = statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw unreadable(stats.isDirectory() ? "is a folder" : "is not a regular file");
    if (stats.size > MOST_MEGABYTES * 1e6) throw unreadable(`is past the size limit of ${MOST_MEGABYTES} MB`, SPLIT);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof DocumentError) throw error;
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw unreadable(isMissing ? "does not exist" : `cannot be read: ${describeThrown(error)}`);
  }
}

function parseText(text: string, name: string): unknown {
  if (!/\S/.test(text)) throw new DocumentError(name, "The document is empty");
  const json = /^\s*[[{]/.test(text) || /\.json$/i.test(name) ? jsonIn(text, name) : undefined;
  if (json !== undefined) return json;
  if (text.length > MOST_YAML_MEGABYTES * 1e6)
    throw new DocumentError(name, `The document is past the size limit of ${MOST_YAML_MEGABYTES} MB for YAML`, SPLIT);
  refuseTooManyValues(text, name, YAML_VALUES);
  return parseYaml(text, name);
}

/** Returns `undefined` for YAML that only starts like JSON. */
function jsonIn(text: string, name: string): unknown {
  if (text.length <= HARMLESS_JSON_LENGTH && !mayHaveLongInteger(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // `parseJson` says where the fault is.
    }
  }
  refuseTooManyValues(text, name, JSON_VALUES);
  const hasUnquotedKey = /^\s*\{\s*[\w'$]/.test(text);
  const mayBeYaml = /\.ya?ml$/i.test(name) || (hasUnquotedKey && !/\.json$/i.test(name));
  return mayBeYaml ? tryParseJson(text) : parseJson(text);
}

/**
 * Whether the JSON of an object or an array may have an integer past 2^53. A document's examples are full of hashes and
 * quoted ids, and passing over those here is much cheaper than searching the parsed document.
 */
function mayHaveLongInteger(text: string): boolean {
  for (const { 0: digits, index: start } of text.matchAll(LONG_DIGITS)) {
    const before = text.slice(Math.max(0, start - 2), start);
    const standsAlone = BEFORE_A_NUMBER.test(before) && AFTER_A_NUMBER.test(text.charAt(start + digits.length));
    if (standsAlone && isUnsafe(Number(digits))) return true;
  }
  return false;
}

function refuseTooManyValues(text: string, name: string, { marks, most }: ValueLimit): void {
  if (text.length <= most) return;
  let count = 0;
  for (const mark of marks)
    for (let at = text.indexOf(mark); at !== -1 && count <= most; at = text.indexOf(mark, at + 1)) count++;
  if (count > most) throw new DocumentError(name, `The document is past the limit of ${grouped(most)} values`, SPLIT);
}
