// The checks for keywords that have no schema inside them. All but those of `type` and `enum` rely on an earlier check
// of the value's type.
import { Equals } from "../../compiler/checks/equality.js";
import { BOOLEAN, STRING } from "../../compiler/forms/primitives.js";
import type { Fault, Leaf, Rule } from "../../compiler/model.js";
import { BadInput } from "../../compiler/runtime/bad-input.js";
import { identityOf } from "../../compiler/runtime/identity.js";
import { countCodePoints } from "../../utils/text/characters.js";
import { quote } from "../../utils/text/escape.js";
import { nearest } from "../../utils/text/nearest.js";
import { counted, grouped } from "../../utils/text/plural.js";
import { hasFields, isNumeric } from "../../utils/values/kinds.js";
import type { SchemaRegex } from "../schema/regex/schema-regex.js";
import type { Bound, Count, JsonType, Schema } from "../schema/schema.js";
import { FORMATS } from "./formats.js";

type Numeric = number | bigint;

export function leaf<Value>(test: (value: Value) => boolean, note?: (value: Value) => string | undefined): Leaf {
  return { kind: "leaf", test, note } as Leaf;
}

export function withRule(rule: Rule, { test, note }: Leaf): Leaf {
  return { kind: "leaf", test, note, rule };
}

export function never(note?: string): Leaf {
  return { kind: "leaf", test: () => false, note: () => note, rule: { kind: "values", values: [] } };
}

export const TYPES: Readonly<Record<JsonType, Leaf>> = {
  null: new Equals(null),
  boolean: BOOLEAN.check,
  string: STRING.check,
  number: {
    kind: "leaf",
    rule: { kind: "type", type: "number" },
    test: (value) => Number.isFinite(value) || typeof value === "bigint",
  },
  integer: {
    kind: "leaf",
    rule: { kind: "type", type: "integer" },
    test: (value) => Number.isInteger(value) || typeof value === "bigint",
    note: (value) => (typeof value === "number" ? "not an integer" : undefined),
  },
  array: { kind: "leaf", rule: { kind: "type", type: "array" }, test: Array.isArray },
  object: { kind: "leaf", rule: { kind: "type", type: "object" }, test: hasFields },
};

export function valuesLeaf(values: readonly unknown[]): Leaf {
  const [first] = values;
  if (values.length === 1 && (typeof first === "string" || typeof first === "boolean")) return new Equals(first);
  const strings = new Set(values.filter((value) => typeof value === "string"));
  const others = new Set(values.filter((value) => typeof value !== "string").map((value) => identityOf(value)));
  const check = leaf(
    (value) => (typeof value === "string" ? strings.has(value) : others.has(identityIfAny(value) ?? "")),
    (value) => {
      const closest = typeof value === "string" ? nearest(value, strings) : undefined;
      return closest === undefined ? undefined : `the closest is ${quote(closest)}`;
    },
  );
  return withRule({ kind: "values", values }, check);
}

/** A value that JSON cannot hold, or that is nested too deeply, has none. */
function identityIfAny(value: unknown): string | undefined {
  try {
    return identityOf(value);
  } catch (thrown) {
    if (thrown instanceof BadInput) return undefined;
    throw thrown;
  }
}

export function stringLeaves({ format, length, pattern }: Schema, formats: boolean): Leaf[] {
  return [
    ...formatLeaves(formats ? format : undefined, "string"),
    ...(length ? [lengthLeaf(length)] : []),
    ...(pattern ? [patternLeaf(pattern)] : []),
  ];
}

export function boundLeaves({ minimum, maximum }: Schema): Leaf[] {
  return [...(minimum ? [minimumLeaf(minimum)] : []), ...(maximum ? [maximumLeaf(maximum)] : [])];
}

export function numberLeaves({ format, multipleOf }: Schema, formats: boolean): Leaf[] {
  return [...formatLeaves(formats ? format : undefined, "number"), ...(multipleOf ? [multipleLeaf(multipleOf)] : [])];
}

function formatLeaves(name: string | undefined, type: JsonType): Leaf[] {
  const format = FORMATS.get(name ?? "");
  return format?.type === type ? [format.check] : [];
}

function patternLeaf(pattern: SchemaRegex): Leaf {
  const { regex } = pattern;
  const check = leaf((text: string) => pattern.test(text));
  return regex ? withRule({ kind: "regex", regex }, check) : check;
}

function multipleLeaf(step: Numeric): Leaf {
  const note = (): string => `it has to be a multiple of ${step}`;
  const check = leaf((number: Numeric) => isMultiple(number, step), note);
  return withRule({ kind: "multiple", step }, check);
}

function minimumLeaf({ limit, isExclusive }: Bound): Leaf {
  const check = leaf<Numeric>(isExclusive ? (number) => number > limit : (number) => number >= limit);
  return withRule({ kind: "range", from: limit, excludesFrom: isExclusive }, check);
}

function maximumLeaf({ limit, isExclusive }: Bound): Leaf {
  const check = leaf<Numeric>(isExclusive ? (number) => number < limit : (number) => number <= limit);
  return withRule({ kind: "range", to: limit, excludesTo: isExclusive }, check);
}

/** It goes by the digits as they were written, because in floating point 19.99 is no multiple of 0.01. */
function isMultiple(number: Numeric, step: Numeric): boolean {
  if (Number.isSafeInteger(number) && Number.isSafeInteger(step)) return Number(number) % Number(step) === 0;
  const [digits, exponent] = decimalOf(number);
  const [stepDigits, stepExponent] = decimalOf(step);
  const scale = 10n ** BigInt(Math.abs(exponent - stepExponent));
  const remainder = exponent > stepExponent ? (digits * scale) % stepDigits : digits % (stepDigits * scale);
  return remainder === 0n;
}

export function decimalOf(number: Numeric): [digits: bigint, exponent: number] {
  const [mantissa = "", exponent = "0"] = String(number).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

function lengthLeaf(length: Count): Leaf {
  const { least, most } = length;
  const exact = countLeaf(length, "character", countCodePoints);
  // A character takes one or two units, so most strings need no counting.
  const test = (text: string): boolean => (text.length <= most && text.length >= 2 * least) || exact.test(text);
  return withRule({ kind: "count", least, most }, leaf(test, exact.note));
}

export function countLeaf<Value>({ least, most }: Count, noun: string, countOf: (value: Value) => number): Leaf {
  const check = leaf<Value>(
    (value) => {
      const count = countOf(value);
      return count >= least && count <= most;
    },
    (value) => {
      const count = countOf(value);
      const limit = count < least ? `needs at least ${grouped(least)}` : `can have at most ${grouped(most)}`;
      return `it has ${counted(count, noun)}, and ${limit}`;
    },
  );
  return withRule({ kind: "count", least, most }, check);
}

export const UNIQUE_ITEMS: Leaf = {
  ...leaf((array: unknown[]) => array.length < 2 || firstRepeat(array) === undefined),
  rule: { kind: "call", word: "unique", values: [] },
  locate: (array) => firstRepeat(array as unknown[]),
};

/** A string or a small number can stand for itself, which is quicker. */
function scalarIdentity(element: unknown): string | number | undefined {
  if (typeof element === "string") return element;
  return isNumeric(element) && Math.abs(Number(element)) < 2 ** 53 ? Number(element) : undefined;
}

function firstRepeat(array: readonly unknown[]): Fault | undefined {
  const [scalars, others] = [new Map<unknown, number>(), new Map<unknown, number>()];
  for (const [index, element] of array.entries()) {
    const scalar = scalarIdentity(element);
    const identity = scalar ?? identityIfAny(element);
    if (identity === undefined)
      return { path: [index], note: "it is not JSON, or too deep for `uniqueItems` to compare" };
    const seen = scalar === undefined ? others : scalars;
    const neighbour = seen.get(identity);
    if (neighbour !== undefined) return { path: [index], note: `it repeats [${neighbour}]`, neighbour };
    seen.set(identity, index);
  }
  return undefined;
}
