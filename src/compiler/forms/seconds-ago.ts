import { types } from "node:util";
import * as ts from "../../utils/type-data/ts-type.js";
import { httpDateInstant, instantOf, isNaiveDateTime } from "../checks/dates.js";
import { NUMBERS } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

type Timestamp = string | number | bigint | Date;

// As seconds, this is the year 5138. As milliseconds, it is 1973.
const MOST_UNIX_SECONDS = 1e11;

export const SECONDS_AGO: ViewForm<Timestamp, number> = {
  ...SIMPLE_VIEW,
  demands: {
    noun: "a timestamp",
    type: ts.either(ts.either(ts.STRING, ts.NUMERIC), ts.DATE),
    includes: (value) => typeof value === "string" || NUMBERS.includes(value) || types.isDate(value),
  },
  yields: ts.NUMBER,
  decoder: () => ({ decode: secondsSince }),
  remark: (value) => `the seconds since ${types.isDate(value) ? value.toISOString() : value}`,
};

function secondsSince(value: Timestamp): number | BadInput {
  const instant = millisecondsOf(value);
  return instant instanceof BadInput ? instant : Math.round(Date.now() - instant) / 1000;
}

function millisecondsOf(value: Timestamp): number | BadInput {
  if (typeof value === "number" || typeof value === "bigint") {
    const seconds = Number(value);
    if (Math.abs(seconds) < MOST_UNIX_SECONDS) return seconds * 1000;
    return new BadInput("a number has to be Unix seconds, and this one looks like milliseconds");
  }
  if (typeof value !== "string") return instantOf(value) ?? new BadInput("it is an invalid Date");
  return instantOf(value) ?? httpDateInstant(value) ?? new BadInput(whyNoTimestamp(value));
}

function whyNoTimestamp(text: string): string {
  if (isNaiveDateTime(text)) return "it has no offset, so it could be in any time zone";
  if (/^\d+(?:\.\d+)?$/.test(text)) return "for Unix seconds in a string, write `numeric(seconds_ago(…))`";
  return "it is neither an RFC 3339 timestamp nor an HTTP date";
}
