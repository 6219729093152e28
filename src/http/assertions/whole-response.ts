import { printKey } from "../../parser/print.js";
import { evaluate, type Verdict } from "../../pattern/evaluate.js";
import type { Pattern } from "../../pattern/pattern.js";
import { type Mismatch, mismatchesOf } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import { type FieldRules, withFieldRules } from "../../utils/values/field-rules.js";
import { printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { bodySection } from "../messages/body-preview.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import { unknownKeyMessage } from "../model/response-fields.js";
import { mendable } from "./carry-on.js";
import { defineDerivedParts, OPEN, OPEN_IN_ANY_CASE } from "./derived-parts.js";
import { mismatchProblem, type Rejection } from "./mismatch-problems.js";
import { refuseMisplacedChecks } from "./misplaced-checks.js";
import { responseTextHints } from "./text-hints.js";

const SUMMARY = "the response does not match";

// A response has more parts, headers and cookies than any test names, so `..` is implied in all three.
const WHOLE_RESPONSE: FieldRules = {
  allowsOthers: true,
  unknownKeyMessage: (key) =>
    unknownKeyMessage(
      key,
      `For a field of the body, write \`body: { ${printKey(key)}: …, .. }\`, and for a header \`headers: { … }\`.`,
    ),
};

type View = { readonly headers: object; readonly cookies: object };

/** Implements `expectResponse`. A body that cannot be decoded fails only a pattern that reads it. */
export function verifyWholeResponse(received: ReceivedResponse, pattern: Pattern<unknown>): ValueOrProblem {
  const { status, headers, cookies, url, duration } = received;
  let unreadable: Problem | undefined;
  const view = {
    status,
    headers,
    cookies,
    get body(): unknown {
      const { decoded } = received;
      unreadable ??= decoded.problem;
      return decoded.problem ? "(cannot be decoded)" : decoded.value;
    },
    get text(): string {
      unreadable ??= received.undecodable;
      return received.text;
    },
    url,
    duration,
  };
  // These repeat what the others hold, so reports and `rest @ ..` leave them out.
  Object.defineProperties(view, {
    rawHeaders: { get: () => received.rawHeaders },
    location: {
      get(): string | undefined {
        unreadable ??= locationProblem(received);
        return received.location;
      },
    },
    bytes: {
      get(): Uint8Array {
        unreadable ??= received.undecodable;
        return received.bytes;
      },
    },
  });
  defineDerivedParts(view, received);
  const verdict = evaluateView(pattern, view);
  if (unreadable) return { problem: unreadable };
  if (verdict.ok) {
    refuseMisplacedChecks(pattern, headers);
    return verdict;
  }

  const mismatches = (): Mismatch[] => mismatchesOf(verdict.explain());
  const details = (secrets: Secrets): string[] => {
    const failure = verdict.explain();
    const found = mismatchesOf(failure);
    const isWrong = (part: string): boolean => found.some(({ path }) => path[0] === part);
    const focused = evaluateView(pattern, focusOn(found, view));
    const isSame = !focused.ok && mismatchesOf(focused.explain()).length === found.length;
    const tableHasBody = isWrong("body") && !received.decoded.problem;
    const body = (isWrong("status") || isWrong("body")) && !tableHasBody ? bodySection(received, secrets) : [];
    return [...table(isSame ? focused : verdict, secrets), ...responseTextHints(received, failure), ...body];
  };
  return { problem: mendable({ summary: SUMMARY, mismatches, details }, pattern, view, rulesFor(view)) };
}

/** A `location` header that is no URL must not pass for an absent one. */
function locationProblem({ head, location }: ReceivedResponse): Problem | undefined {
  const written = head.last("location");
  if (written === undefined || location !== undefined) return undefined;
  return {
    summary: "the location header is not a URL",
    mismatches: () => [{ path: ["location"], expected: "a URL", actual: written }],
    details: (secrets) => [`  It is ${printableLine(written, 200, secrets)}`],
  };
}

function rulesFor(view: View): ReadonlyMap<object, FieldRules> {
  return new Map<object, FieldRules>([
    [view, WHOLE_RESPONSE],
    [view.cookies, OPEN],
    [view.headers, OPEN_IN_ANY_CASE],
  ]);
}

function evaluateView(pattern: Pattern<unknown>, view: View): Verdict<unknown> {
  const rules = rulesFor(view);
  const verdict = withFieldRules(rules, () => evaluate(pattern, view));
  if (verdict.ok) return verdict;
  return { ok: false, explain: () => withFieldRules(rules, verdict.explain) };
}

/** A credential shows where it is itself the mismatch only in the body. */
function staysHidden([part]: readonly (string | number)[]): boolean {
  return part !== "body";
}

function table(verdict: Rejection, secrets: Secrets): readonly string[] {
  return mismatchProblem(SUMMARY, verdict, staysHidden).details?.(secrets) ?? [];
}

/** A copy of the view for which a report lists only the parts and the headers that are wrong. */
export function focusOn<Whole extends Pick<View, "headers">>(mismatches: readonly Mismatch[], view: Whole): Whole {
  const inHeaders = mismatches.filter(({ path }) => path[0] === "headers");
  // When a header is missing, the report lists all those that did arrive.
  const isMissing = inHeaders.some(({ actual }) => actual === undefined);
  const headers = isMissing ? view.headers : listingOnly(view.headers, inHeaders, 1);
  return Object.defineProperty(listingOnly(view, mismatches, 0), "headers", { value: headers }) as Whole;
}

/** A copy with all the fields, of which only those named at `depth` in a mismatch's path are enumerable. */
function listingOnly(fields: object, mismatches: readonly Mismatch[], depth: number): object {
  const listed = new Set(mismatches.map(({ path }) => path[depth]));
  const copy = {};
  for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(fields))) {
    Object.defineProperty(copy, key, { ...field, enumerable: listed.has(key) });
  }
  return copy;
}
