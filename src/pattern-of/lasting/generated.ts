// Finds the parts of a text that a server makes up: ids, times and its own address. Two runs in a row may agree on
// those, as they share a date and a fresh database counts the same way, but later ones will not.
import { escapeControls } from "../../utils/text/escape.js";

interface Token {
  readonly finds: RegExp;
  /** A regex for what other runs may have in its place. By default it is `finds`. */
  readonly shape?: string;
  /** A date is made up only if it is recent or to come. A birthday is not. */
  readonly isDate?: boolean;
}

const DAY = 24 * 60 * 60 * 1000;
const YEAR = 365 * DAY;
const YEARS_AHEAD = 30;
const COMPACT_DATE = /20\d\d(?:0[1-9]|1[0-2])[0-3]\d/;

const TOKENS: readonly Token[] = [
  { finds: /[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}/, shape: "[\\da-fA-F-]{36}" },
  {
    finds: /\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?/,
    shape: "\\d{4}-\\d\\d-\\d\\d[T ][\\d:.Z+-]+",
  },
  { finds: /\d{4}-\d\d-\d\d/, isDate: true },
  { finds: /\d{4}\/\d\d?\/\d\d?/, isDate: true },
  { finds: /\d\d?[./-]\d\d?[./-]\d{4}/, isDate: true },
  { finds: COMPACT_DATE, shape: "\\d{8}", isDate: true },
  // A serial number that starts again each year, as in "INV-2026-0005".
  { finds: /20\d\d[-/]\d{3,}/, shape: "\\d{4}[-/]\\d+", isDate: true },
  { finds: /20\d\d-[01]\d/, shape: "\\d{4}-\\d\\d", isDate: true },
  // "Monday, December 21, 2026" and "Mon, 21 Dec 2026", in any language that has these letters.
  {
    finds:
      /(?:[A-Z][a-z]{2,8},? )?(?:[A-Z][a-z]{2,8}\.? \d\d?[a-z]{0,2},?|\d\d?(?:\.|[a-z]{2})? [A-Z][a-z]{2,8}) \d{4}/,
    shape: "[\\w ,.]+ \\d{4}",
    isDate: true,
  },
  { finds: /\d\d?:\d\d:\d\d(?:\.\d+)?(?: [AP]M)?/, shape: "[\\d:.]+( [AP]M)?" },
  { finds: /(?:127\.0\.0\.1|localhost|\[::1\]):\d+/, shape: "[^/\\s]+:\\d+" },
  { finds: /(?=[a-f]*\d)[\da-f]{24}/, shape: "[\\da-f]{24}" },
  { finds: /[0-7][\dA-HJKMNP-TV-Z]{25}/, shape: "[\\dA-Z]{26}" },
  { finds: /(?<=\b[a-z]{2,12}_)(?=[A-Za-z]*\d)[A-Za-z\d]{8,}/, shape: "\\w+" },
  // One such id in twelve has no digit. Unlike a name in camel case, it mixes its cases at random.
  { finds: /(?<=\b[a-z]{2,12}_)(?=[A-Z]*[a-z])(?=[A-Za-z]*[A-Z]{2})[A-Za-z]{14,}/, shape: "\\w+" },
  { finds: /(?=[A-Za-z]*\d)(?=\d*[A-Za-z])[A-Za-z\d]{16,}/, shape: "\\w+" },
  // A Unix time, and an id in a path or a query.
  { finds: /[12]\d{9}(?:\d{3})?|(?<=[A-Za-z]\/)\d+(?=[/?#>]|$)|(?<=[iI]d=)\d+/, shape: "\\d+" },
];
// In a text that is known to name the server, on whatever host it runs.
const ADDRESS_TOKENS: readonly Token[] = [
  { finds: /https?:\/\/[\w.:[\]-]*[\w\]]/, shape: "https?:\\/\\/[^/\\s]+" },
  ...TOKENS,
  { finds: /\d{4,5}/, shape: "\\d+" },
];

// A number that is no part of a word, a date or a decimal.
const LONE_NUMBER = /(?<![A-Za-z\d]|\d[-./:,])\d+(?![A-Za-z\d]|[-./:,]\d)/;

/** A stretch of a text, with a regex for it if it is made up. */
export interface Stretch {
  readonly text: string;
  readonly shape?: string;
}

function splitterOf(tokens: readonly Token[]): (text: string) => Stretch[] {
  const groups = tokens.map(({ finds }) => `(${finds.source})`).join("|");
  const anyToken = new RegExp(`(?<![A-Za-z\\d])(?:${groups})(?![A-Za-z\\d])`, "g");
  return (text) => {
    const stretches: Stretch[] = [];
    let done = 0;
    for (const found of text.matchAll(anyToken)) {
      const [whole, ...captures] = found;
      const { finds, shape = finds.source, isDate } = tokens[captures.findIndex(Boolean)] as Token;
      if (isDate && !isRecentOrToCome(whole)) continue;
      stretches.push({ text: text.slice(done, found.index) }, { text: whole, shape });
      done = found.index + whole.length;
    }
    return [...stretches, { text: text.slice(done) }].filter((stretch) => stretch.text !== "");
  };
}

export const stretchesOf: (text: string) => Stretch[] = splitterOf(TOKENS);
export const stretchesOfAddress: (text: string) => Stretch[] = splitterOf(ADDRESS_TOKENS);
export const stretchesOfNumbered: (text: string) => Stretch[] = splitterOf([
  ...TOKENS,
  { finds: LONE_NUMBER, shape: "\\d+" },
]);

export function loneNumbersIn(text: string): number[] {
  return Array.from(text.matchAll(new RegExp(LONE_NUMBER, "g")), Number);
}

function isRecentOrToCome(date: string): boolean {
  const yearsAhead = Number(/\d{4}/.exec(date)) - new Date().getFullYear();
  return yearsAhead >= -1 && yearsAhead <= YEARS_AHEAD;
}

/** The source of a regex that matches the stretches in a row. */
export function regexFor(stretches: readonly Stretch[]): string {
  const escaped = (text: string): string => escapeControls(text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  return stretches.map(({ text, shape }) => shape ?? escaped(text)).join("");
}

/** Whether the number is a recent or a coming time: a Unix time in seconds or milliseconds, or a date such as 20261221. */
export function isRecentTime(value: number): boolean {
  if (new RegExp(`^${COMPACT_DATE.source}$`).test(String(value))) return isRecentOrToCome(String(value));
  return [value, value * 1000].some((time) => time > Date.now() - YEAR && time < Date.now() + 10 * YEAR);
}

/** Whether the value is or holds a time within two days of now. */
export function isAboutNow(value: unknown): boolean {
  const isNear = (time: number): boolean => Math.abs(time - Date.now()) < 2 * DAY;
  if (typeof value !== "string") return isNear(Number(value)) || isNear(Number(value) * 1000);
  const madeUp = stretchesOf(value).filter(({ shape }) => shape !== undefined);
  return madeUp.some(({ text }) => isNear(Date.parse(text)) || isAboutNow(Number(text)));
}
