import { isOneCharacter } from "../../utils/text/characters.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { INTEGER_TYPES, type IntegerType } from "../../utils/values/integers.js";
import { isNumeric } from "../../utils/values/kinds.js";
import type { Leaf } from "../model.js";
import type { PresenceForm, WordForm } from "./form.js";

const PRESENCE = { kind: "presence", claim: "reserved" } as const;

export const WILDCARD: PresenceForm<unknown> = { ...PRESENCE, node: "any", matches: ts.UNKNOWN };
export const ABSENT: PresenceForm<undefined> = { ...PRESENCE, node: "absent", matches: ts.UNDEFINED };
export const NONE: PresenceForm<null | undefined> = { ...PRESENCE, node: "option", matches: ts.NULLISH };

function primitive<Type>(matches: ts.TsType<Type>, check: Leaf): WordForm<Type> {
  return { kind: "word", claim: "reserved", matches, check };
}

function ofType(typeOf: NonNullable<Leaf["typeOf"]>): Leaf {
  return { kind: "leaf", typeOf, test: (value) => typeof value === typeOf };
}

export const STRING: WordForm<string> = primitive(ts.STRING, ofType("string"));
export const BOOLEAN: WordForm<boolean> = primitive(ts.BOOLEAN, ofType("boolean"));
export const CHAR: WordForm<string> = primitive(ts.STRING, { kind: "leaf", test: isOneCharacter });
export const NUMBER: WordForm<number> = primitive(ts.NUMBER, {
  ...ofType("number"),
  isNumeric: true,
  note: (value) =>
    typeof value === "bigint" ? `an integer past 2^53 arrives as a bigint: write ${patternsFor(value)}` : undefined,
});

/** The narrowest of the large integer types that hold the value. Past 128 bits, only a range does. */
function patternsFor(value: bigint): string {
  for (const bits of [64, 128]) {
    const names = [`u${bits}`, `i${bits}`].filter((name) => integer(name).test(value));
    if (names.length > 0) return names.map((name) => `\`${name}\``).join(" or ");
  }
  return value < 0n ? "a range such as `..0`" : "a range such as `0..`";
}

/** An integer type whose values all arrive as a `number`. */
export function smallInteger(name: `${"u" | "i"}${8 | 16 | 32}`): WordForm<number> {
  return primitive(ts.NUMBER, integer(name));
}

/** An integer type that reaches past 2^53, where a value arrives as a `bigint`. */
export function largeInteger(name: `${"u" | "i"}${64 | 128 | "size"}`): WordForm<number | bigint> {
  return primitive(ts.NUMERIC, integer(name));
}

function integer(name: string): Leaf {
  const { min, max } = INTEGER_TYPES.get(name) as IntegerType;
  // The upper bound is exclusive because a power of two is exact as a float, and the largest 64-bit integers are not.
  const lowest = Number(min);
  const beyond = Number(max + 1n);
  return {
    kind: "leaf",
    isNumeric: true,
    test(value): boolean {
      if (typeof value === "number") return Number.isInteger(value) && value >= lowest && value < beyond;
      return typeof value === "bigint" && value >= min && value <= max;
    },
    note(value): string | undefined {
      if (!isNumeric(value)) return undefined;
      if (typeof value === "number" && !Number.isInteger(value)) return "not an integer";
      return `${name} goes from ${min} to ${max}`;
    },
  };
}
