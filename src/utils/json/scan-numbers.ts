// Finds the numbers in JSON text that are too large for `JSON.parse` to read exactly.
import { MOST_DIGITS } from "../values/integers.js";
import { JsonError } from "./json-error.js";

export const FEWEST_UNSAFE_DIGITS = 16;

const QUOTE = 0x22;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LOWER_E = 0x65;
const LOWER_CASE = 0x20;

export interface NumberScan {
  /** Where each number past 2^53 starts, in the order of the text. */
  readonly starts: readonly number[];
  /** Where it ends if it is an integer, and 0 if it has a fraction or an exponent. */
  readonly ends: readonly number[];
  /** How many keys all objects have together, repeated ones included. */
  readonly keyCount: number;
}

/** Whether the text has enough digits in a row for an integer past 2^53. It skips most characters, for speed. */
export function hasLongDigitRun(text: string): boolean {
  for (let last = FEWEST_UNSAFE_DIGITS - 1; last < text.length; ) {
    let run = 0;
    while (run < FEWEST_UNSAFE_DIGITS && isDigit(text.charCodeAt(last - run))) run++;
    if (run === FEWEST_UNSAFE_DIGITS) return true;
    last += FEWEST_UNSAFE_DIGITS - run;
  }
  return false;
}

/** Finds the numbers past 2^53 in text that is known to be valid JSON. */
export function scanNumbers(text: string): NumberScan {
  const starts: number[] = [];
  const ends: number[] = [];
  let keyCount = 0;
  for (let at = 0; at < text.length; ) {
    const start = at;
    const code = text.charCodeAt(at++);
    if (code === QUOTE) at = endOfString(text, at);
    else if (code === COLON) keyCount++;
    else if (isDigit(code) || code === MINUS) {
      at = endOfDigits(text, at);
      const wholeEnd = at;
      if (codeAt(text, at) === DOT) at = endOfDigits(text, at + 1);
      const hasExponent = (codeAt(text, at) | LOWER_CASE) === LOWER_E;
      if (hasExponent) at = endOfDigits(text, at + ([PLUS, MINUS].includes(codeAt(text, at + 1)) ? 2 : 1));

      const length = wholeEnd - start;
      if (length < FEWEST_UNSAFE_DIGITS && !hasExponent) continue;
      const isSurelyUnsafe = length > FEWEST_UNSAFE_DIGITS + 1 && !hasExponent;
      if (!isSurelyUnsafe && !isUnsafe(Number(text.slice(start, at)))) continue;
      if (length > MOST_DIGITS) throw new JsonError("an integer is past the limit of 10,000 digits", text, start);
      starts.push(start);
      ends.push(at === wholeEnd ? at : 0);
    }
  }
  return { starts, ends, keyCount };
}

export function isUnsafe(number: number): boolean {
  return Math.abs(number) > Number.MAX_SAFE_INTEGER;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Checks the bounds first, because reading past the end of a string makes V8 discard its optimised code. */
function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : 0;
}

function endOfDigits(text: string, from: number): number {
  let at = from;
  while (isDigit(codeAt(text, at))) at++;
  return at;
}

function endOfString(text: string, from: number): number {
  let at = from;
  for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(at)) at += code === BACKSLASH ? 2 : 1;
  return at + 1;
}
