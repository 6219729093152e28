// Turns the value in a hole into a check.

import { types } from "node:util";
import { PatternError, type Site } from "../lexer/pattern-error.js";
import type { Hole, Syntax } from "../parser/ast.js";
import { MOST_LEVELS } from "../parser/nesting-limit.js";
import { printPath } from "../parser/print.js";
import { isBytes, isPlainObject, isThenable, kindOf } from "../utils/values/kinds.js";
import { classCheck } from "./checks/classes.js";
import { Equals, type Primitive, printPrimitive, sameBytes, sameInstant } from "./checks/equality.js";
import { regexCheck } from "./checks/regex.js";
import {
  asymmetricCheck,
  isAsymmetricMatcher,
  isStandardSchema,
  predicateCheck,
  schemaCheck,
} from "./checks/user-code.js";
import { decoderCheck, isDecoder } from "./checks/user-decoder.js";
import type { FilledTemplate } from "./matcher.js";
import type { Check } from "./model.js";

/** Where a pattern keeps its matcher. Registered, so that copies of this library recognise each other's patterns. */
export const MATCHER: unique symbol = Symbol.for("restest.matcher");

export function matcherOf(candidate: unknown): FilledTemplate | undefined {
  return typeof candidate === "function" ? (candidate as { [MATCHER]?: FilledTemplate })[MATCHER] : undefined;
}

/** Returns the check for a value, or `undefined` for an array or a plain object, which is compared part by part. */
export function wholeCheck(value: unknown, site: Site): Check | undefined {
  if (value === undefined) throw undefinedHole(site);
  if (value === null || (typeof value !== "object" && typeof value !== "function"))
    return new Equals(value as Primitive);
  const matcher = matcherOf(value);
  if (matcher) return matcher;
  if (isDecoder(value)) return decoderCheck(value, site);
  if (isStandardSchema(value)) return schemaCheck(value, site);
  if (isAsymmetricMatcher(value)) return asymmetricCheck(value, site);
  if (typeof value === "function")
    return classCheck(value) ?? predicateCheck(value as (value: unknown) => unknown, site);
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  if (types.isRegExp(value)) return regexCheck(value);
  if (isBytes(value)) return sameBytes(value);
  if (types.isDate(value)) {
    if (Number.isNaN(value.getTime())) throw new PatternError(site, "This hole holds an invalid Date");
    return sameInstant(value);
  }
  const fix = isThenable(value)
    ? "Put `await` before it."
    : "Turn it into a string, an array or a plain object, or test it with a function.";
  throw new PatternError(site, `A hole cannot hold ${kindOf(value)}`, fix);
}

export function undefinedHole(site: Site): PatternError {
  const fix = "Was the variable ever set? Write `absent` for a field that must not be there.";
  return new PatternError(site, "This hole is `undefined`", fix);
}

/**
 * Converts an array or a plain object to a pattern that matches equal values, and the checks for that pattern's holes.
 */
export function syntaxOfValue(whole: unknown, site: Site): [Syntax, Check[]] {
  const { span } = site;
  const checks: Check[] = [];
  const path: (string | number)[] = [];

  const partAt = (key: string | number, part: unknown): Syntax => {
    path.push(key);
    if (part === undefined) {
      const fix = "Leave the field out, or set it. A nested match`absent` demands that it is not there.";
      throw new PatternError(site, `The value in this hole has \`undefined\` at ${printPath(path)}`, fix);
    }
    const check = wholeCheck(part, site);
    const syntax = check ? leafOf(part, check) : containerOf(part);
    path.pop();
    return syntax;
  };

  const leafOf = (part: unknown, check: Check): Syntax => {
    if (typeof part === "string") return { kind: "literal", value: part, span };
    if (typeof part === "number") return { kind: "literal", value: part, spelling: printPrimitive(part), span };
    return { kind: "hole", key: checks.push(check) - 1, span } satisfies Hole;
  };

  const containerOf = (container: unknown): Syntax => {
    if (path.length >= MOST_LEVELS) {
      const problem = `The value in this hole is past the nesting limit of ${MOST_LEVELS} levels`;
      throw new PatternError(site, problem, "Does it contain itself?");
    }
    if (Array.isArray(container)) {
      return {
        kind: "list",
        bracket: "[",
        isValue: true,
        elements: Array.from(container, (part, index) => partAt(index, part)),
        span,
      };
    }
    const fields = Object.entries(container as object).map(
      ([key, part]) =>
        ({ kind: "field", key, optional: false, shorthand: false, pattern: partAt(key, part), span }) as const,
    );
    return { kind: "struct", bracket: "{", fields, span };
  };

  return [containerOf(whole), checks];
}
