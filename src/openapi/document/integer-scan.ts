import { FEWEST_UNSAFE_DIGITS, isUnsafe } from "../../utils/json/scan-numbers.js";

// With each digit spelt out, V8 can skip through the text, several times as fast as with a count in braces.
const LONG_DIGITS = new RegExp(`${"\\d".repeat(FEWEST_UNSAFE_DIGITS)}+`, "g");
const BEFORE_A_NUMBER = /[\s:,[]-?$/;
const AFTER_A_NUMBER = /[\s,\]}]/;

/**
 * Whether the JSON of an object or an array may have an integer past 2^53. A document's examples are full of hashes and
 * quoted ids, and passing over those here is much cheaper than searching the parsed document.
 */
export function mayHaveLongInteger(text: string): boolean {
  for (const { 0: digits, index: start } of text.matchAll(LONG_DIGITS)) {
    const before = text.slice(Math.max(0, start - 2), start);
    const standsAlone = BEFORE_A_NUMBER.test(before) && AFTER_A_NUMBER.test(text.charAt(start + digits.length));
    if (standsAlone && isUnsafe(Number(digits))) return true;
  }
  return false;
}
