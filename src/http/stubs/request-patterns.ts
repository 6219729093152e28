// Holds a stub's requests to patterns, and explains a mismatch as `expectResponse` does.

import { outrightFailure } from "../../compiler/failure.js";
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { testsOfValue } from "../../compiler/runtime/tree.js";
import { evaluate, type Verdict } from "../../pattern/evaluate.js";
import type { Pattern } from "../../pattern/pattern.js";
import { mismatchesOf } from "../../report/mismatch.js";
import { escapeControls } from "../../utils/text/escape.js";
import { FIELD_RULES } from "../../utils/values/field-rules.js";
import { OPEN_IN_ANY_CASE } from "../assertions/derived-parts.js";
import { mismatchProblem } from "../assertions/mismatch-problems.js";
import { focusOn } from "../assertions/whole-response.js";
import type { Problem } from "../model/problem.js";
import type { Refusal } from "../streams/message-source.js";
import { REQUEST_FIELDS, REQUEST_RULES, ReceivedRequest, unknownKeyMessage } from "./received-request.js";
import type { StubRequest } from "./types.js";

const STAND_IN = "(cannot be decoded)";

/** A rule with a misspelt field would match nothing, and nobody would hear of it before a request came. */
export function refuseUnknownFields(pattern: Pattern<unknown>): void {
  const { root, slots } = matcherOf(pattern) as FilledTemplate;
  for (const [test, testSlots] of testsOfValue(root, slots)) {
    if (test.kind !== "struct") continue;
    const unknown = test.fields.map((field) => keyOf(field, testSlots)).find((key) => !REQUEST_FIELDS.includes(key));
    if (unknown !== undefined) throw new TypeError(unknownKeyMessage(unknown));
  }
}

/** A body that cannot be decoded fails only a pattern that reads it. */
export function evaluateRequest<B>(pattern: Pattern<B>, request: StubRequest): Verdict<B> {
  let hasReadStandIn = false;
  const verdict = evaluate(
    pattern,
    withStandIns(request, () => {
      hasReadStandIn = true;
    }),
  );
  if (!verdict.ok || !hasReadStandIn) return verdict;
  return {
    ok: false,
    explain: () => outrightFailure(STAND_IN, () => "a body that can be decoded", { kind: "different" }),
  };
}

/** The request, with a stand-in for each part that would throw. */
function withStandIns(request: StubRequest, onRead: () => void = () => {}): StubRequest {
  const { unreadableFields } = ReceivedRequest.behind(request);
  if (unreadableFields.length === 0) return request;
  const get = (): string => {
    onRead();
    return STAND_IN;
  };
  return copyWith(request, unreadableFields, { get });
}

function copyWith(request: StubRequest, keys: readonly string[], change: PropertyDescriptor): StubRequest {
  const fields = Object.getOwnPropertyDescriptors(request) as Record<string, PropertyDescriptor>;
  for (const key of keys) fields[key] = { ...fields[key], ...change };
  return Object.create(Object.prototype, fields);
}

/** The details show only the parts and the headers that are wrong. */
export function requestMismatch(
  summary: string,
  { pattern, message: request, verdict }: Refusal<StubRequest>,
): Problem {
  const mismatches = () => mismatchesOf(verdict.explain());
  return {
    summary,
    mismatches,
    details(secrets) {
      const found = mismatches();
      // A pattern such as "/charges" is wrong about the request as a whole.
      const isWhole = found.some(({ path }) => path.length === 0);
      const shown = withStandIns(request);
      const focused = isWhole ? verdict : evaluate(pattern, withRequestRules(focusOn(found, shown)));
      const isSame = !focused.ok && mismatchesOf(focused.explain()).length === found.length;
      const table = mismatchProblem(summary, isSame ? focused : verdict, () => true).details?.(secrets) ?? [];
      const { bodyProblem } = ReceivedRequest.behind(request);
      return bodyProblem ? [...table, `  Also, ${escapeControls(secrets.scrub(bodyProblem.summary))}.`] : table;
    },
  };
}

/** What `restest update` writes for a `todo!()`. The headers hold the port, and `text` and `bytes` repeat the body. */
export function essentialsOf(request: StubRequest): object {
  const unlisted = ["headers", "text", "bytes"];
  if (Object.keys(request.query).length === 0) unlisted.push("query");
  if (ReceivedRequest.behind(request).size === 0) unlisted.push("body");
  return copyWith(request, unlisted, { enumerable: false });
}

function withRequestRules(copy: { readonly headers: object }): object {
  if (!(FIELD_RULES in copy.headers)) Object.defineProperty(copy.headers, FIELD_RULES, { value: OPEN_IN_ANY_CASE });
  return Object.defineProperty(copy, FIELD_RULES, { value: REQUEST_RULES });
}
