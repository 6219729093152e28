import type { Failure } from "../../compiler/failure.js";
import type { Verdict } from "../../pattern/evaluate.js";
import { renderFailure } from "../../report/failure-report.js";
import { mismatchesOf } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import { STARTS_LIKE_JSON, sniffText } from "../../utils/body/decode-body.js";
import { findJsonError } from "../../utils/json/find-error.js";
import { once } from "../../utils/lazy/once.js";
import { escapeControls } from "../../utils/text/escape.js";
import { excerptLines, htmlPage, STARTS_LIKE_HTML } from "../excerpts/bad-body.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { bodySection } from "../messages/body-preview.js";
import { type Problem, withDetails } from "../model/problem.js";
import { asksForText, bodyTextHint } from "./text-hints.js";

export type Rejection = Extract<Verdict<unknown>, { ok: false }>;
type Path = readonly (string | number)[];

/** The problem for a value that a pattern or a schema rejected. Its details show the two side by side. */
export function mismatchProblem(summary: string, verdict: Rejection, staysHidden?: (path: Path) => boolean): Problem {
  const explained = once(() => verdict.explain());
  return {
    summary,
    mismatches: () => mismatchesOf(explained()),
    details: (secrets) => [renderFailure(explained(), { secrets, staysHidden })],
  };
}

export function bodyProblem(received: ReceivedResponse, summary: string, verdict: Rejection): Problem {
  const explain = once(() => verdict.explain());
  return withDetails(mismatchProblem(summary, { ...verdict, explain }), (secrets) =>
    isInsideBody(explain()) ? [] : [...bodyTextHint(received, explain()), ...whyNotJson(received, explain(), secrets)],
  );
}

/** A pattern that got inside a text or bytes, with a view or by an element, did not expect JSON. */
function isInsideBody({ decoding, children }: Failure): boolean {
  return decoding !== undefined || children.size > 0;
}

/** Explains why the body was matched as a string or as bytes, since the test probably expected JSON. */
function whyNotJson(received: ReceivedResponse, failure: Failure, secrets: Secrets): string[] {
  const { decoded, mediaType } = received;
  if (decoded.problem || mediaType.family === "json") return [];
  const label = escapeControls(mediaType.essence) || "unlabelled";
  if (decoded.value === received.bytes) {
    const note = `  The body is ${label}, so it is matched as bytes.`;
    if (sniffText(received.bytes, mediaType) === undefined) return [note];
    return [
      `${note} To match its text, write expectResponse(match\`{ text: … }\`).`,
      ...bodySection(received, secrets),
    ];
  }
  if (typeof decoded.value !== "string") return [];
  const text = decoded.value;
  if (STARTS_LIKE_HTML.test(text)) {
    // The title is worth showing either way, since it tells a login page from the page that was meant.
    return [`  The body is ${asksForText(failure) ? "" : "not JSON, but "}${htmlPage(text, secrets)}.`];
  }
  if (!STARTS_LIKE_JSON.test(text)) return [];
  const fault = findJsonError(text);
  return [
    `  The body is ${label}, and is matched as text because it is not JSON: ${fault.message}`,
    ...excerptLines(text, fault.offset, secrets),
  ];
}
