// Matches a value without throwing a `MatchError`, for callers that write their own report, such as the HTTP code.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { printSchema } from "../compiler/checks/user-code.js";
import { type Failure, outrightFailure } from "../compiler/failure.js";
import { matcherOf } from "../compiler/holes.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import type { BindingRecord } from "../compiler/model.js";
import { mismatchOrRethrow, refusePromise } from "../compiler/runtime/exceptions.js";
import { failureOfIssues } from "../compiler/walk/schema-failure.js";
import { explain } from "../compiler/walk/walk.js";
import { rememberBindings, rememberChecked } from "../report/redaction/checked-values.js";
import type { EntryPoint } from "../utils/errors/stack.js";
import type { Pattern } from "./pattern.js";
import { isUpdating, recorder } from "./update-hook.js";

/** The result of a match. `explain` walks the value again, so call it only when a report is needed. */
export type Verdict<T> = { readonly ok: true; readonly value: T } | { readonly ok: false; explain(): Failure };

export function evaluate<B>(pattern: Pattern<B>, value: unknown): Verdict<B> {
  const matcher = matcherOf(pattern) as FilledTemplate;
  const bindings = bindingsOf(matcher, value, evaluate);
  if (bindings) return { ok: true, value: bindings as B };
  return { ok: false, explain: () => failureOf(matcher, value) };
}

/** Validates a value with a schema. Unlike a schema inside a pattern, this one may be asynchronous. */
export async function evaluateSchema(schema: StandardSchemaV1, value: unknown): Promise<Verdict<unknown>> {
  const matcher = matcherOf(schema);
  if (matcher) {
    const verdict = evaluate(schema as unknown as Pattern, value);
    return verdict.ok ? { ok: true, value } : verdict;
  }
  const result = await schema["~standard"].validate(value);
  const { issues } = result;
  if (!issues) return { ok: true, value: result.value };
  return { ok: false, explain: () => failureOfIssues(value, issues, () => printSchema(schema)) };
}

/** Returns the bindings, or `undefined` for a mismatch. The stack of any error starts at the caller of `entry`. */
export function bindingsOf(matcher: FilledTemplate, value: unknown, entry: EntryPoint): BindingRecord | undefined {
  try {
    refusePromise(value);
    const bindings = matcher.match(value);
    if (bindings) rememberBindings(matcher, bindings);
    if (isUpdating) rememberChecked(value);
    if (isUpdating && bindings) recorder()?.passed(matcher, value);
    return bindings;
  } catch (thrown) {
    mismatchOrRethrow(thrown, matcher.template.source, entry);
    return undefined;
  }
}

/** Explains a mismatch. If the value matches this second time, the failure says that it gave different answers. */
export function failureOf(matcher: FilledTemplate, value: unknown): Failure {
  const note = (): string => "a getter threw, or a function changed its answer";
  return (
    explain(matcher, value) ??
    outrightFailure(value, (redactor) => matcher.print("whole", redactor), { kind: "different", note })
  );
}
