import { types } from "node:util";
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { compareCodePoints, isOneCharacter } from "../../utils/text/characters.js";
import { UNKNOWN } from "../../utils/type-data/ts-type.js";
import { isNumeric, kindOf } from "../../utils/values/kinds.js";
import type { Leaf, Rule, ValueKind } from "../model.js";
import { httpDateInstant, instantOf, whyNoInstant } from "./dates.js";
import { NUMBERS, STRINGS } from "./value-kinds.js";

export interface Bounds {
  readonly from: unknown;
  readonly to: unknown;
  readonly inclusive: boolean;
  /** Whether a bound is written in single quotes, so that the range is of single characters. */
  readonly ofCharacters: boolean;
}

type Ordered = number | bigint;

export const INSTANTS: ValueKind = {
  noun: "a timestamp",
  type: UNKNOWN,
  includes: (value) => instantOf(value) !== undefined,
};

/** A range of numbers, characters, strings or instants. An open end is `undefined`. */
export function rangeCheck(bounds: Bounds, site: Site): Leaf {
  const { from, to, inclusive, ofCharacters } = bounds;
  const rule: Rule = { kind: "range", from, to, excludesTo: !inclusive, ofCharacters };
  const ends = [from, to].filter((end) => end !== undefined);
  if (ends.every(NUMBERS.includes)) {
    const within = orderedBetween(from as Ordered, to as Ordered, inclusive, site);
    return {
      kind: "leaf",
      rule,
      demands: NUMBERS,
      isNumeric: true,
      test: (value) => isNumeric(value) && within(value),
    };
  }
  if (ends.every(STRINGS.includes)) return { ...textRange(bounds, ends, site), rule };
  if (ends.every((end) => types.isDate(end) && INSTANTS.includes(end))) {
    const within = orderedBetween(instantOf(from), instantOf(to), inclusive, site);
    return {
      kind: "leaf",
      rule,
      demands: INSTANTS,
      test: (value) => within(instantOf(value) ?? Number.NaN),
      note: whyNoInstant,
    };
  }
  const found = ends.map((end) => (Number.isNaN(end) ? "NaN" : kindOf(end))).join(" and ");
  throw new PatternError(site, `A range goes between numbers, strings or valid dates, but this one has ${found}`);
}

function orderedBetween(
  from: Ordered | undefined,
  to: Ordered | undefined,
  inclusive: boolean,
  site: Site,
): (value: Ordered) => boolean {
  const lowest = from ?? Number.NEGATIVE_INFINITY;
  if (to === undefined) return (value) => value >= lowest;
  if (inclusive ? lowest > to : lowest >= to) throw emptyRange(site, lowest > to);
  if (inclusive) return (value) => value >= lowest && value <= to;
  return (value) => value >= lowest && value < to;
}

function textRange(bounds: Bounds, ends: readonly unknown[], site: Site): Leaf {
  const { inclusive, ofCharacters } = bounds;
  const from = (bounds.from ?? "") as string;
  const to = bounds.to as string | undefined;
  if (ofCharacters && !ends.every(isOneCharacter)) {
    const fix = 'For a range of strings, use double quotes on both ends: "2020".."2021".';
    throw new PatternError(site, "A range in single quotes goes between single characters", fix);
  }
  const isBelowEnd = (text: string): boolean => {
    if (to === undefined) return true;
    const order = compareCodePoints(text, to);
    return inclusive ? order <= 0 : order < 0;
  };
  if (!isBelowEnd(from)) throw emptyRange(site, from !== to);
  const isCandidate = ofCharacters ? isOneCharacter : STRINGS.includes;
  return {
    kind: "leaf",
    demands: STRINGS,
    test: (value) => isCandidate(value) && compareCodePoints(value as string, from) >= 0 && isBelowEnd(value as string),
    note(value): string | undefined {
      if (typeof value !== "string") return undefined;
      if (!isCandidate(value)) return "it has to be one character";
      const isHttpDate = httpDateInstant(value) !== undefined;
      return isHttpDate
        ? "a range of strings compares letter by letter; `seconds_ago(…)` reads an HTTP date"
        : undefined;
    },
  };
}

function emptyRange(site: Site, isReversed: boolean): PatternError {
  const fix = isReversed ? "Write the lower end first." : "`..` leaves out its end, and `..=` includes it.";
  return new PatternError(site, "This range is empty", fix);
}
