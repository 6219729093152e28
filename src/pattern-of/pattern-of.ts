import { blameCaller } from "../errors/stack.js";
import { LONGEST_SOURCE } from "../lexer/tokens.js";
import { unicodeEscape } from "../text/escape.js";
import { isPlainObject, isReadable, isThenable } from "../values/kinds.js";
import { patternCovering } from "./covering.js";
import { printOutline } from "./outline.js";

// These levels of detail are tried in turn, until the text fits within the size limit of a pattern.
const DETAILS = [{ isLiteral: true, levels: 100 }, ...[100, 12, 4, 1].map((levels) => ({ isLiteral: false, levels }))];

/**
 * Pattern text that matches the value, to paste between backticks. UUIDs, timestamps and credentials become types,
 * and the elements of a long array are merged into one shape under `Vec<…>`.
 */
export function patternOf(value: unknown): string {
  if (isReadable(value) && isThenable(value) && !isPlainObject(value)) {
    throw blameCaller(new TypeError("patternOf was given a promise. Put `await` before the value."), patternOf);
  }
  for (const detail of DETAILS) {
    // A backtick or `${` would break the template that the text is pasted into. They occur only inside strings, so they
    // can be escaped.
    const text = printOutline(patternCovering([value], { ...detail, ancestors: new Set() })).replace(
      /`|\$(?=\{)/g,
      unicodeEscape,
    );
    if (Buffer.byteLength(text) <= LONGEST_SOURCE) return text;
  }
  return "_";
}
