import { PatternError } from "../../lexer/pattern-error.js";
import { NUMBERS } from "../checks/value-kinds.js";
import type { ValueKind } from "../model.js";
import type { TestForm } from "./form.js";

type Numeric = number | bigint;

const DEFAULT_SHARE = 1e-9;

const FINITE: ValueKind<Numeric> = {
  ...NUMBERS,
  noun: "a finite number",
  includes: (value) => NUMBERS.includes(value) && Number.isFinite(Number(value)),
};

export const APPROX: TestForm<Numeric> = {
  kind: "test",
  claim: "contextual",
  parameters: [
    { accepts: FINITE, count: "one", example: "19.9" },
    { accepts: FINITE, count: "optional", example: "0.01" },
  ],
  demands: NUMBERS,
  check(values, site) {
    const [target, stated] = values as [Numeric, Numeric?];
    const tolerance = stated === undefined ? Math.abs(Number(target)) * DEFAULT_SHARE : Number(stated);
    if (tolerance < 0) throw new PatternError(site, "A tolerance cannot be negative");
    const test = (value: Numeric): boolean =>
      distance(value, target) <= tolerance + roundingError(value, target, tolerance);
    const note = (value: Numeric): string =>
      `it is off by ${brief(distance(value, target))}, and may be off by ${brief(tolerance)}`;
    return { test, note };
  },
};

function isWhole(value: Numeric): boolean {
  return typeof value === "bigint" || Number.isInteger(value);
}

function distance(first: Numeric, second: Numeric): number {
  const areWhole = isWhole(first) && isWhole(second);
  return Math.abs(areWhole ? Number(BigInt(first) - BigInt(second)) : Number(first) - Number(second));
}

/** In floating point, 0.4 is a little more than 0.1 away from 0.3, but it has to match `approx(0.3, 0.1)`. */
function roundingError(value: Numeric, target: Numeric, tolerance: number): number {
  if (tolerance === 0 || (isWhole(value) && isWhole(target))) return 0;
  return Number.EPSILON * Math.abs(Number(target)) + Number.EPSILON * tolerance;
}

function brief(amount: number): number {
  return Number(amount.toPrecision(3));
}
