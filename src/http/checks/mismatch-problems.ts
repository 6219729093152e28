import type { Failure } from "../../compiler/walk/failure.js";
import { findFault } from "../../json/find-fault.js";
import type { Verdict } from "../../pattern/evaluate.js";
import { renderFailure } from "../../report/failure-report.js";
import { mismatchesOf } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../text/escape.js";
import { STARTS_LIKE_JSON } from "../exchange/decode-body.js";
import type { Received } from "../exchange/received.js";
import { locationOf } from "../exchange/redirect.js";
import { type Problem, withDetails } from "../problem.js";
import { excerptLines, htmlPage, STARTS_LIKE_HTML } from "../report/bad-body.js";
import { bodySection } from "../report/body-lines.js";
import { statusText } from "../report/status-text.js";
import { printableLine } from "../report/text-lines.js";

export type Rejection = Extract<Verdict<unknown>, { ok: false }>;
type Path = readonly (string | number)[];

/** A value that a pattern or a schema refused, shown side by side with it. */
export function mismatchProblem(summary: string, verdict: Rejection, staysHidden?: (path: Path) => boolean): Problem {
  let failure: Failure | undefined;
  const explained = (): Failure => {
    failure ??= verdict.explain();
    return failure;
  };
  return {
    summary,
    mismatches: () => mismatchesOf(explained()),
    details: (secrets) => [renderFailure(explained(), { secrets, staysHidden })],
  };
}

export function bodyProblem(received: Received, summary: string, verdict: Rejection): Problem {
  return withDetails(mismatchProblem(summary, verdict), (secrets) => whyNotJson(received, secrets));
}

/** `expected` is a code, or a pattern's text. The body is shown, since it usually says what went wrong. */
export function statusProblem(received: Received, expected: number | string): Problem {
  return {
    summary: `expected status ${typeof expected === "number" ? statusText(expected) : expected}`,
    mismatches: () => [{ path: ["status"], expected: String(expected), actual: received.status }],
    details: (secrets) => [...redirectAdvice(received, secrets), ...bodySection(received, secrets)],
  };
}

function redirectAdvice({ head }: Received, secrets: Secrets): string[] {
  const location = locationOf(head);
  if (location === undefined) return [];
  return [`  It redirects to ${printableLine(location, 200, secrets)}. To follow it, use withRedirects().`];
}

/** Says why a pattern met a string or bytes, where the test probably meant JSON. */
function whyNotJson(received: Received, secrets: Secrets): string[] {
  const { decoded, mediaType } = received;
  if (decoded.problem || mediaType.family === "json") return [];
  const label = escapeControls(mediaType.essence) || "unlabelled";
  if (decoded.value === received.bytes) return [`  The body is ${label}, so it is matched as bytes.`];
  if (typeof decoded.value !== "string") return [];
  const text = decoded.value;
  if (STARTS_LIKE_HTML.test(text)) return [`  The body is not JSON, but ${htmlPage(text, secrets)}.`];
  if (!STARTS_LIKE_JSON.test(text)) return [];
  const fault = findFault(text);
  return [
    `  The body is ${label}, and is matched as text because it is not JSON: ${fault.message}`,
    ...excerptLines(text, fault.offset, secrets),
  ];
}
