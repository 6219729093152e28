// Wraps a matcher in the `Pattern` function that users call.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { checkOf } from "../compiler/fill.js";
import { MATCHER, matcherOf } from "../compiler/holes.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import type { Refinement } from "../compiler/model.js";
import { testerOf } from "../compiler/runtime/exceptions.js";
import { PatternError } from "../lexer/pattern-error.js";
import { renderFailure } from "../report/failure-report.js";
import { MatchError } from "../report/match-error.js";
import { mismatchesOf } from "../report/mismatch.js";
import { issuesOf } from "../report/standard-issues.js";
import { blameCaller, type EntryPoint } from "../utils/errors/stack.js";
import { didYouMean } from "../utils/text/nearest.js";
import { INSPECT } from "../utils/text/terminal.js";
import { isPlainObject, kindOf } from "../utils/values/kinds.js";
import { bindingsOf, failureOf } from "./evaluate.js";
import type { Pattern, Result } from "./pattern.js";
import { isUpdating, recorder } from "./update-hook.js";

type Unfinished = ((value: unknown) => unknown) & Record<PropertyKey, unknown>;

/**
 * This runs every time a template with holes is evaluated, so it has to be fast. Assigning the members one by one is
 * several times cheaper than giving the function a prototype or getters.
 */
export function createPattern<B>(matcher: FilledTemplate): Pattern<B> {
  const pattern = ((value: unknown) => assertMatches(matcher, value, pattern)) as Unfinished;
  const ensure = (value: unknown): Result<unknown> => ensureMatches(matcher, value, ensure);
  pattern[MATCHER] = matcher;
  pattern.test = matcher.isRefined ? testerOf((value) => matcher.test(value), matcher.template.source) : matcher.tester;
  if (isUpdating) pattern.test = recordingTester(matcher);
  pattern.ensure = ensure;
  pattern.typed = typed;
  pattern.names = matcher.names;
  pattern["~standard"] = { version: 1, vendor: "restest", validate: (value: unknown) => validate(matcher, value) };
  pattern.toString = sourceText;
  pattern[INSPECT] = sourceText;
  return pattern as unknown as Pattern<B>;
}

export function assertMatches(matcher: FilledTemplate, value: unknown, entry: EntryPoint): unknown {
  const bindings = bindingsOf(matcher, value, entry);
  if (isUpdating && bindings) recorder()?.held(entry);
  if (bindings) return bindings;
  const error = matchError(matcher, value, entry);
  const mended = recorder()?.failed({ matcher, value, caller: entry, error });
  if (mended) return mended;
  throw error;
}

export function ensureMatches(matcher: FilledTemplate, value: unknown, entry: EntryPoint): Result<unknown> {
  const bindings = bindingsOf(matcher, value, entry);
  return bindings ? { ok: true, value: bindings } : { ok: false, error: matchError(matcher, value, entry) };
}

/** An edit also has to fit the values that passed `test`. */
function recordingTester(matcher: FilledTemplate): (value: unknown) => boolean {
  const test = (value: unknown): boolean => bindingsOf(matcher, value, test) !== undefined;
  return test;
}

function matchError(matcher: FilledTemplate, value: unknown, entry: EntryPoint): MatchError {
  const failure = failureOf(matcher, value);
  return blameCaller(
    new MatchError(`The value does not match\n${renderFailure(failure)}`, () => mismatchesOf(failure)),
    entry,
  );
}

function validate(matcher: FilledTemplate, value: unknown): StandardSchemaV1.Result<unknown> {
  return bindingsOf(matcher, value, validate) ? { value } : { issues: issuesOf(failureOf(matcher, value)) };
}

function sourceText(this: Pattern): string {
  return matcherOf(this)?.print("whole") ?? "";
}

function typed(this: Pattern, types: unknown): Pattern {
  const matcher = matcherOf(this);
  if (!matcher || !isPlainObject(types)) {
    const problem = matcher
      ? `takes an object of names and types, but got ${kindOf(types)}`
      : "has to be called on its pattern";
    throw blameCaller(new TypeError(`typed() ${problem}: pattern.typed({ id: String })`), typed);
  }
  try {
    return createPattern(
      matcher.refinedBy(Object.entries(types).map(([name, type]) => refinementOf(matcher, name, type))),
    );
  } catch (error) {
    throw error instanceof PatternError ? blameCaller(error, typed) : error;
  }
}

function refinementOf({ template, names }: FilledTemplate, name: string, type: unknown): Refinement {
  const site = { source: template.source, span: template.spans.get(name) ?? template.syntax.span };
  if (!names.includes(name)) {
    const fix = didYouMean(name, names) ?? `It binds ${names.map((bound) => `\`${bound}\``).join(", ") || "nothing"}.`;
    throw new PatternError(site, `typed() names \`${name}\`, which the pattern does not bind`, fix);
  }
  return { name, check: checkOf(type, site) };
}
