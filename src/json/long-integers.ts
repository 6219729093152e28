import { JsonError } from "./json-error.js";

// Turning digits into a bigint takes more than linear time.
const MOST_DIGITS = 10_000;
const FEWEST_UNSAFE_DIGITS = 16;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

type Container = Record<string, unknown>;

/** Whether `JSON.parse` may have rounded an integer. Walking its result is much cheaper than scanning the text. */
export function hasUnsafeNumber(root: unknown): boolean {
  const pending: object[] = [[root]];
  const isUnsafe = (value: unknown): boolean => {
    if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
    if (typeof value === "object" && value !== null) pending.push(value);
    return false;
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (Array.isArray(next)) {
      for (let index = 0; index < next.length; index++) if (isUnsafe(next[index])) return true;
    } else {
      for (const key in next) if (isUnsafe((next as Container)[key])) return true;
    }
  }
  return false;
}

/**
 * Reads valid JSON again, with its long integers as bigints. Each is swapped for a stand-in that `JSON.parse` reads
 * exactly, a string that no document can be expected to hold, and swapped back afterwards.
 */
export function parseWithLongIntegers(text: string, rounded: unknown): unknown {
  const marker = `~${Math.random().toString(36).slice(2)}:`;
  let marked = "";
  let copied = 0;
  forEachLongInteger(text, (start, end) => {
    if (end - start > MOST_DIGITS) throw new JsonError("an integer is past the limit of 10,000 digits", text, start);
    marked += `${text.slice(copied, start)}"${marker}${text.slice(start, end)}"`;
    copied = end;
  });
  return copied === 0 ? rounded : restore(JSON.parse(marked + text.slice(copied)), marker);
}

function forEachLongInteger(text: string, visit: (start: number, end: number) => void): void {
  for (let at = 0; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      at = endOfString(text, at);
    } else if (isDigit(code) || text[at] === "-") {
      const start = at++;
      while (isDigit(text.charCodeAt(at))) at++;
      const digitsEnd = at;
      while (continuesNumber(text.charCodeAt(at))) at++;
      if (at === digitsEnd && isLong(text, start, at)) visit(start, at);
    } else {
      at++;
    }
  }
}

function isLong(text: string, start: number, end: number): boolean {
  const length = end - start;
  if (length < FEWEST_UNSAFE_DIGITS) return false;
  return length > FEWEST_UNSAFE_DIGITS + 1 || !Number.isSafeInteger(Number(text.slice(start, end)));
}

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(at)) at += code === BACKSLASH ? 2 : 1;
  return at + 1;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** A digit, or one of `.eE+-`. */
function continuesNumber(code: number): boolean {
  return isDigit(code) || code === 0x2e || code === 0x65 || code === 0x45 || code === 0x2b || code === 0x2d;
}

function restore(root: unknown, marker: string): unknown {
  const holder = [root];
  const pending: object[] = [holder];
  const visit = (container: object, key: string | number): void => {
    const value = (container as Container)[key];
    if (typeof value === "object" && value !== null) pending.push(value);
    // The key is an own property, so even `__proto__` is set like any other.
    else if (typeof value === "string" && value.startsWith(marker)) {
      (container as Container)[key] = BigInt(value.slice(marker.length));
    }
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (Array.isArray(next)) for (let index = 0; index < next.length; index++) visit(next, index);
    else for (const key of Object.keys(next)) visit(next, key);
  }
  return holder[0];
}
