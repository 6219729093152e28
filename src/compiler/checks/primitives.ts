import { INTEGER_TYPES, type IntegerType } from "../../lexer/integers.js";
import { isOneCharacter } from "../../values/code-points.js";
import { isNumeric } from "../../values/kinds.js";
import type { Leaf } from "../model.js";

function ofType(typeOf: NonNullable<Leaf["typeOf"]>): Leaf {
  return { kind: "leaf", typeOf, test: (value) => typeof value === typeOf };
}

export const STRING: Leaf = ofType("string");
export const BOOLEAN: Leaf = ofType("boolean");
export const NUMBER: Leaf = {
  ...ofType("number"),
  isNumeric: true,
  note: (value) =>
    typeof value === "bigint" ? "an integer past 2^53 arrives as a bigint: write `u64` or `i64`" : undefined,
};

function integer(name: string, { min, max }: IntegerType): Leaf {
  // Powers of two are exact as floats, where the largest 64-bit integers are not.
  const [lowest, beyond] = [Number(min), Number(max + 1n)];
  return {
    kind: "leaf",
    isNumeric: true,
    test: (value) =>
      typeof value === "number"
        ? Number.isInteger(value) && value >= lowest && value < beyond
        : typeof value === "bigint" && value >= min && value <= max,
    note(value): string | undefined {
      if (!isNumeric(value)) return undefined;
      if (typeof value === "number" && !Number.isInteger(value)) return "not an integer";
      return `${name} goes from ${min} to ${max}`;
    },
  };
}

/** The types that no declared name can override. */
export const PRIMITIVES: ReadonlyMap<string, Leaf> = new Map([
  ...Object.entries({ String: STRING, string: STRING, str: STRING }),
  ...Object.entries({ bool: BOOLEAN, boolean: BOOLEAN, Boolean: BOOLEAN }),
  ...Object.entries({ number: NUMBER, Number: NUMBER, f32: NUMBER, f64: NUMBER }),
  ["char", { kind: "leaf", test: isOneCharacter }],
  ...Array.from(INTEGER_TYPES, ([name, type]): [string, Leaf] => [name, integer(name, type)]),
]);
