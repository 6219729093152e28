import { findJsonError } from "./find-error.js";
import { JsonError } from "./json-error.js";
import { hasUnsafeNumber, withLongIntegers } from "./long-integers.js";
import { hasLongDigitRun } from "./scan-numbers.js";

/** `JSON.parse`, but integers past 2^53 become bigints, and bad text is a `JsonError`. */
export function parseJson(text: string): unknown {
  const value = tryParseJson(text);
  if (value === undefined) throw findJsonError(text);
  return value;
}

/** As `parseJson`, but `undefined` for text that is not JSON. */
export function tryParseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  return hasLongDigitRun(text) && hasUnsafeNumber(value) ? withLongIntegers(text, value) : value;
}

/** One value for each line that is not blank. A `JsonError` gives its place in the whole text. */
export function parseJsonLines(text: string): unknown[] {
  const records: unknown[] = [];
  let lineStart = 0;
  for (const line of text.split("\n")) {
    try {
      if (line.trim() !== "") records.push(parseJson(line));
    } catch (error) {
      throw error instanceof JsonError ? new JsonError(error.reason, text, lineStart + error.offset) : error;
    }
    lineStart += line.length + 1;
  }
  return records;
}
