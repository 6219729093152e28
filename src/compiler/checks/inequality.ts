import { PatternError, type Site } from "../../lexer/pattern-error.js";
import { kindOf } from "../../utils/values/kinds.js";
import type { Leaf, ValueKind } from "../model.js";
import { Equals, type Primitive } from "./equality.js";
import { BOOLEANS, NUMBERS, STRINGS } from "./value-kinds.js";

/** The kind of a value that `!=` can compare with. */
export function comparableKindOf(value: unknown): ValueKind | undefined {
  return [STRINGS, NUMBERS, BOOLEANS].find((kind) => kind.includes(value));
}

/** `!= x`. Unlike `!x`, it fails for `null` and for a value of another kind, such as `"7"` in the place of `7`. */
export function inequalityCheck(other: unknown, site: Site): Leaf {
  const kind = comparableKindOf(other);
  if (!kind) {
    const problem = `\`!=\` takes a string, a number or a boolean, but this is ${Number.isNaN(other) ? "NaN" : kindOf(other)}`;
    const fix = other === null ? "Write `Some(_)` for a value that is not null." : "Write `!` before any other value.";
    throw new PatternError(site, problem, fix);
  }
  const equal = new Equals(other as Primitive);
  return {
    kind: "leaf",
    demands: kind,
    isNumeric: kind === NUMBERS,
    test: (value) => kind.includes(value) && !equal.test(value),
    note: (value) => (kind.includes(value) ? undefined : `it has to be ${kind.noun}`),
  };
}
