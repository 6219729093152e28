import { LONGEST_SOURCE } from "../lexer/tokens.js";
import { unicodeEscape } from "../utils/text/escape.js";
import { type Detail, patternCovering } from "./covering.js";
import { printOutline } from "./outline.js";

type Style = Pick<Detail, "isLiteral" | "isCredential">;

// These depths are tried in turn, until the text fits within the size limit of a pattern.
const LEVELS = [100, 12, 4, 1];

/** Text for one pattern that matches all the values. It is safe between backticks. */
export function patternText(values: readonly unknown[], style: Style): string {
  const details = LEVELS.map((levels) => ({ ...style, isLiteral: false, levels }));
  for (const detail of style.isLiteral ? [{ ...style, levels: 100 }, ...details] : details) {
    const text = escapeForTemplate(printOutline(patternCovering(values, { ...detail, ancestors: new Set() })));
    if (Buffer.byteLength(text) <= LONGEST_SOURCE) return text;
  }
  return "_";
}

/** A backtick or `${` would break the template. In text that we write they occur only in strings, which have escapes. */
export function escapeForTemplate(text: string): string {
  return text.replace(/`|\$(?=\{)/g, unicodeEscape);
}
