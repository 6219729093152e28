import { evaluate } from "../../pattern/evaluate.js";
import type { Secrets } from "../../report/secrets.js";
import { printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { locationOf } from "../exchange/redirect.js";
import { bodySection } from "../messages/body-preview.js";
import { statusText } from "../messages/status-text.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { Status } from "./expectation.js";

export function verifyStatus(received: ReceivedResponse, expected: Status): ValueOrProblem {
  if (typeof expected === "number") {
    return received.status === expected ? { value: {} } : { problem: statusProblem(received, expected) };
  }
  const verdict = evaluate(expected, received.status);
  return verdict.ok ? verdict : { problem: statusProblem(received, String(expected).replace(/\s*\n\s*/g, " ")) };
}

/** A server is ready once it answers with a 2xx status. */
export function verifyReadyStatus(received: ReceivedResponse): ValueOrProblem {
  return received.status < 300 ? { value: undefined } : { problem: statusProblem(received, "2xx") };
}

/** A clean-up may also get 404 or 410, because the test itself may have removed what it created. */
export function verifyCleanUpStatus(received: ReceivedResponse): ValueOrProblem {
  const { status } = received;
  if (status < 400 || status === 404 || status === 410) return { value: undefined };
  return { problem: statusProblem(received, "..400 | 404 | 410") };
}

/** `expected` is a code, or a pattern's text. The body is shown, since it usually says what went wrong. */
export function statusProblem(received: ReceivedResponse, expected: number | string): Problem {
  return {
    summary: `expected status ${typeof expected === "number" ? statusText(expected) : expected}`,
    mismatches: () => [{ path: ["status"], expected: String(expected), actual: received.status }],
    details: (secrets) => [
      ...redirectAdvice(received, secrets),
      ...basePathAdvice(received),
      ...bodySection(received, secrets),
    ],
  };
}

/** A raw `location` header holds the base URL's path already, and as a request's path it gets that a second time. */
function basePathAdvice({ status, chain }: ReceivedResponse): string[] {
  const { route } = chain.context.base;
  const { origin, route: written } = chain.request.address;
  if (status !== 404 || route === "" || origin !== undefined || !`${written}/`.startsWith(`${route}/`)) return [];
  return ["  The base URL's path was sent twice. Leave it out, or use an absolute URL such as response.location."];
}

function redirectAdvice({ head }: ReceivedResponse, secrets: Secrets): string[] {
  const location = locationOf(head);
  if (location === undefined) return [];
  return [`  It redirects to ${printableLine(location, 200, secrets)}. To follow it, use withRedirects().`];
}
