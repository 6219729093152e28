import { types } from "node:util";

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[Tt]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.(\d+))?([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const NAIVE_DATE_TIME = /^(\d{4}-\d\d-\d\d)[Tt ](?:[01]\d|2[0-3]):(?:[0-5]\d:[0-5]\d|59:60)(?:\.\d+)?$/;
const HTTP_DATE = /^[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT$/;
const DAY = 86_400_000;

export function isIsoDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = DATE.exec(text)?.map(Number) ?? [];
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

/** Whether the text is shaped like a date or a timestamp, even if that day does not exist. */
export function looksLikeDate(text: string): boolean {
  return DATE.test(text) || DATE_TIME.test(text);
}

/**
 * Returns the milliseconds since 1970 for a `Date` or an RFC 3339 timestamp. A timestamp that falls between two
 * milliseconds ends in .5, so that it sorts correctly against every `Date` but equals none.
 */
export function instantOf(value: unknown): number | undefined {
  if (typeof value !== "string")
    return types.isDate(value) && !Number.isNaN(value.getTime()) ? value.getTime() : undefined;
  const [, date = "", hours, minutes, seconds, fraction = "", offset = ""] = DATE_TIME.exec(value) ?? [];
  if (!isIsoDate(date)) return undefined;
  const second = Date.parse(`${date}T${hours}:${minutes}:00${offset.toUpperCase()}`) + Number(seconds) * 1000;
  // A leap second is the last second of a day in UTC.
  if (seconds === "60" && second % DAY !== 0) return undefined;
  return second + Number(fraction.slice(0, 3).padEnd(3, "0")) + (/[1-9]/.test(fraction.slice(3)) ? 0.5 : 0);
}

/** The digits of a timestamp's fraction that `instantOf` leaves out, in a form that sorts as text. */
export function subMillisecondDigits(value: unknown): string {
  const fraction = (typeof value === "string" && DATE_TIME.exec(value)?.[5]) || "";
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return fraction.slice(3, end);
}

/** Whether the text is a timestamp with no offset, on a day that exists. */
export function isNaiveDateTime(text: string): boolean {
  return isIsoDate(NAIVE_DATE_TIME.exec(text)?.[1] ?? "");
}

/** For a value that is compared with a `Date`, says why it is not read as an instant. */
export function whyNoInstant(value: unknown): string | undefined {
  if (typeof value === "number") return "a `Date` is not compared with a number; `seconds_ago(…)` reads Unix seconds";
  if (typeof value !== "string" || instantOf(value) !== undefined) return undefined;
  if (httpDateInstant(value) !== undefined) {
    return "a `Date` is compared with RFC 3339 timestamps, and this is an HTTP date, which `seconds_ago(…)` reads";
  }
  if (isNaiveDateTime(value)) return "it has no offset, so it could be in any time zone";
  return isIsoDate(value) ? 'it has no time; days compare as text, as in `"2026-01-01".."2027-01-01"`' : undefined;
}

/** The milliseconds since 1970 for a date such as `Sun, 06 Nov 1994 08:49:37 GMT`, the form that servers must send. */
export function httpDateInstant(text: string): number | undefined {
  if (!HTTP_DATE.test(text)) return undefined;
  const instant = Date.parse(text);
  // Printing it again finds a wrong weekday, or a day that does not exist.
  return new Date(instant).toUTCString() === text ? instant : undefined;
}
