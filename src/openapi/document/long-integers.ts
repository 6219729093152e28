import { isDigit, isUnsafe } from "../../json/scan-numbers.js";

const FEWEST_UNSAFE_DIGITS = 16;
const BEFORE_A_NUMBER = /[\s:,[]-?$/;
const AFTER_A_NUMBER = /[\s,\]}]/;

/**
 * Whether the JSON of an object or an array may have an integer past 2^53. A document's examples are full of hashes and
 * quoted ids, and passing over those here is much cheaper than searching the parsed document.
 */
export function mayHaveLongInteger(text: string): boolean {
  // Every run of that many digits covers one of these positions.
  for (let at = 0; at < text.length; at += FEWEST_UNSAFE_DIGITS) {
    if (!isDigit(text.charCodeAt(at))) continue;
    let start = at;
    while (isDigit(text.charCodeAt(start - 1))) start--;
    while (isDigit(text.charCodeAt(at))) at++;
    if (at - start < FEWEST_UNSAFE_DIGITS) continue;
    const standsAlone =
      BEFORE_A_NUMBER.test(text.slice(Math.max(0, start - 2), start)) && AFTER_A_NUMBER.test(text.charAt(at));
    if (standsAlone && isUnsafe(Number(text.slice(start, at)))) return true;
  }
  return false;
}
