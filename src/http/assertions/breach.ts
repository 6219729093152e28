// Holds a response to the context's contract, and words a breach as a problem.
import { containerFailure, type Failure } from "../../compiler/failure.js";
import type { Secrets } from "../../report/secrets.js";
import { printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { lastRequestOf } from "../exchange/request-chain.js";
import { bodySection } from "../messages/body-preview.js";
import type { Breach, ContractChecker, RequestTarget } from "../model/contract-checker.js";
import { type Problem, withDetails } from "../model/problem.js";
import type { OutgoingRequest } from "../model/wire.js";
import type { Expectation } from "./expectation.js";
import { mismatchProblem } from "./mismatch-problems.js";
import { verifyStatus } from "./status.js";
import { verifyWholeResponse } from "./whole-response.js";

const WIDEST_LINE = 400;
const PLACES_SHOWN = 3;

/**
 * The problem to report if the response breaks the contract. A breach comes before a mismatch with the test's pattern,
 * which it usually explains. But a status that the test did not expect comes first, since it explains both.
 */
export function contractProblem(
  received: ReceivedResponse,
  expectation: Expectation,
  contract: ContractChecker,
): Problem | undefined {
  const breach = breachOf(received, contract);
  if (!breach) return undefined;
  const wrongStatus = unexpectedStatus(received, expectation);
  if (wrongStatus) {
    const lines = (): string[] => [`It also breaks the contract: ${breach.summary}.`, ...referenceLines(breach)];
    // The problem is made anew, so that nothing offers to mend the pattern to fit a breach.
    const { summary, mismatches = () => [], details } = wrongStatus;
    return withDetails({ summary, mismatches, details }, (secrets) => paragraph(lines(), secrets));
  }
  const problem = evidenceProblem(`it breaks the contract: ${breach.summary}`, breach, received, expectation);
  const advice = breach.advice === undefined ? [] : [breach.advice];
  return withDetails(problem, (secrets) => paragraph([...referenceLines(breach), ...advice], secrets));
}

/** A response belongs to the request that got it, after any middleware and redirects. */
function breachOf(received: ReceivedResponse, contract: ContractChecker): Breach | undefined {
  const { chain } = received;
  const { context, first, redirects } = chain;
  const targetOf = ({ method, path }: OutgoingRequest): RequestTarget => ({
    method,
    path,
    basePath: context.base.route,
  });
  const last = lastRequestOf(chain);
  if (last.origin === first.origin || contract.documents(targetOf(last)))
    return contract.check(targetOf(last), received.status, received);
  // The service sent the client elsewhere, such as to a file store, so its own answer was that redirect.
  const leaving = redirects.findIndex(({ next }) => next.origin !== first.origin);
  return contract.check(targetOf(redirects[leaving - 1]?.next ?? first), redirects[leaving]?.status ?? received.status);
}

function unexpectedStatus(received: ReceivedResponse, expectation: Expectation): Problem | undefined {
  if (expectation.kind !== "response") return verifyStatus(received, expectation.status).problem;
  const { problem } = verifyWholeResponse(received, expectation.pattern);
  return problem?.mismatches?.().some(({ path }) => path[0] === "status") ? problem : undefined;
}

function evidenceProblem(
  summary: string,
  { evidence }: Breach,
  received: ReceivedResponse,
  expectation: Expectation,
): Problem {
  // A field has the path that the test's own pattern would give it.
  const isWhole = expectation.kind === "response";
  const bodyPath = isWhole ? ["body"] : [];
  switch (evidence.kind) {
    case "mismatch": {
      const { mismatch } = evidence;
      const path = mismatch.path[0] === "body" ? bodyPath : mismatch.path;
      return {
        summary,
        mismatches: () => [{ ...mismatch, path }],
        details: (secrets) => bodySection(received, secrets),
      };
    }
    case "undecodable": {
      const mismatch = { path: bodyPath, expected: "JSON", actual: received.text };
      return { summary, mismatches: () => [mismatch], details: evidence.problem.details };
    }
    case "headers":
      return mismatchProblem(summary, { ok: false, explain: () => under("headers", evidence.explain()) }, () => true);
    case "body": {
      const explain = (): Failure => (isWhole ? under("body", evidence.explain()) : evidence.explain());
      return mismatchProblem(summary, { ok: false, explain });
    }
  }
}

function under(part: string, failure: Failure): Failure {
  return containerFailure({ [part]: failure.value }, () => "_", new Map([[part, failure]])) as Failure;
}

function referenceLines({ operation, places, hint }: Breach): string[] {
  const all = places();
  const shown =
    all.length > PLACES_SHOWN ? [...all.slice(0, PLACES_SHOWN), `… ${all.length - PLACES_SHOWN} more`] : all;
  return [
    ...(hint?.() ?? []),
    ...(operation === undefined ? [] : [`Operation: ${operation}`]),
    ...shown.map((place, index) => (index === 0 ? "Document:" : "").padEnd("Operation: ".length) + place),
  ];
}

function paragraph(lines: readonly string[], secrets: Secrets): string[] {
  return ["", ...lines.map((line) => `  ${printableLine(line, WIDEST_LINE, secrets)}`)];
}
