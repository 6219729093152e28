import { judge } from "../../pattern/judge.js";
import type { Pattern } from "../../pattern/pattern.js";
import type { Secrets } from "../../report/secrets.js";
import type { Received } from "../exchange/received.js";
import type { Checked, Problem } from "../problem.js";
import { bodySection } from "../report/body-lines.js";
import { secretsOf } from "../report/known-secrets.js";
import { mismatchProblem } from "./mismatch-problems.js";

/** What `expectResponse` does. A body that cannot be decoded is a problem only for a pattern that looks at it. */
export function checkWholeResponse(received: Received, pattern: Pattern<unknown>): Checked {
  const { status, headers, cookies, url, duration } = received;
  let unreadable: Problem | undefined;
  let isTextRead = false;
  const view = {
    status,
    headers,
    cookies,
    get body(): unknown {
      const { decoded } = received;
      unreadable ??= decoded.problem;
      return decoded.problem ? "(cannot be decoded)" : decoded.value;
    },
    url,
    duration,
  };
  // Not enumerable, so that a report shows the body once.
  Object.defineProperty(view, "text", {
    get(): string {
      isTextRead = true;
      unreadable ??= received.undecodable;
      return received.text;
    },
  });
  const verdict = judge(pattern, view, { open: [view, headers, cookies], caseless: headers });
  if (unreadable) return { problem: unreadable };
  if (verdict.ok) return verdict;

  const problem = mismatchProblem("the response does not match", verdict, ([part]) => part !== "body");
  const details = (given: Secrets): string[] => {
    // In `text`, a secret field has no key that the report could hide it by.
    const secrets = isTextRead ? secretsOf(received.trail, received.head, received.text) : given;
    const hasWrongStatus = problem.mismatches?.().some(({ path }) => path[0] === "status");
    return [...(problem.details?.(secrets) ?? []), ...(hasWrongStatus ? bodySection(received, secrets) : [])];
  };
  return { problem: { ...problem, details } };
}
