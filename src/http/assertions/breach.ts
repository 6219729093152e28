// Words a breach of a contract as a problem.
import { containerFailure, type Failure } from "../../compiler/failure.js";
import { renderFailure } from "../../report/failure-report.js";
import { mismatchesOf } from "../../report/mismatch.js";
import type { Secrets } from "../../report/secrets.js";
import { printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { bodySection } from "../messages/body-preview.js";
import type { Breach, ReportedBreach } from "../model/contract-checker.js";
import { type Problem, withDetails } from "../model/problem.js";
import type { Expectation } from "./expectation.js";
import { mismatchProblem, type Rejection } from "./mismatch-problems.js";
import { verifyStatus } from "./status.js";
import { verifyWholeResponse } from "./whole-response.js";

const WIDEST_LINE = 400;
const PLACES_SHOWN = 3;
const WAIVERS_SHOWN = 10;

/**
 * A breach comes before a mismatch with the test's pattern, which it usually explains. But a status that the test did
 * not expect comes first, since it explains both.
 */
export function breachProblem(breach: ReportedBreach, received: ReceivedResponse, expectation: Expectation): Problem {
  const wrongStatus = unexpectedStatus(received, expectation);
  if (wrongStatus) {
    const lines = (): string[] => [`It also breaks the contract: ${breach.summary}.`, ...referenceLines(breach)];
    // The problem is made anew, so that nothing offers to mend the pattern to fit a breach.
    const { summary, mismatches = () => [], details } = wrongStatus;
    return withDetails({ summary, mismatches, details }, (secrets) => paragraph(lines(), secrets));
  }
  const problem = evidenceProblem(`it breaks the contract: ${breach.summary}`, breach, received, expectation);
  const advice = breach.advice === undefined ? [] : [breach.advice];
  const detailed = withDetails(problem, (secrets) => paragraph([...referenceLines(breach), ...advice], secrets));
  return { ...detailed, closing: (secrets) => waiverSection(breach.waiverLines(secrets)) };
}

function unexpectedStatus(received: ReceivedResponse, expectation: Expectation): Problem | undefined {
  if (expectation.kind !== "response") return verifyStatus(received, expectation.status).problem;
  const { problem } = verifyWholeResponse(received, expectation.pattern);
  return problem?.mismatches?.().some(({ path }) => path[0] === "status") ? problem : undefined;
}

function evidenceProblem(
  summary: string,
  { kind, evidence }: Breach,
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
      const mismatch = { path: bodyPath, expected: "JSON", actual: evidence.text };
      return { summary, mismatches: () => [mismatch], details: evidence.problem.details };
    }
    case "failure":
      return failureProblem(summary, kind, evidence.explain, isWhole);
  }
}

function failureProblem(summary: string, kind: Breach["kind"], explain: () => Failure, isWhole: boolean): Problem {
  const rejectionUnder = (part: string): Rejection => ({ ok: false, explain: () => under(part, explain()) });
  if (kind === "body") return mismatchProblem(summary, isWhole ? rejectionUnder("body") : { ok: false, explain });
  // Outside a response's body, a credential stays hidden even where it is the mismatch.
  const staysHidden = (): boolean => true;
  if (kind === "header") return mismatchProblem(summary, rejectionUnder("headers"), staysHidden);
  const failure = under("request", explain());
  const table = (secrets: Secrets): string =>
    renderFailure(failure, { secrets: secrets.inRequest(), staysHidden, isSent: true });
  return { summary, mismatches: () => mismatchesOf(failure), details: (secrets) => [table(secrets)] };
}

function under(part: string, failure: Failure): Failure {
  return containerFailure({ [part]: failure.value }, () => "_", new Map([[part, failure]])) as Failure;
}

/** The lines are never cut, since they are for pasting. */
export function waiverSection(lines: readonly string[]): string[] {
  const shown = lines.slice(0, WAIVERS_SHOWN);
  const what = lines.length > shown.length ? `the first ${shown.length} of these ${lines.length} places` : "this";
  const listed = shown.map((line, index) => `    ${line}${index < shown.length - 1 ? "," : ""}`);
  return ["", `  To allow ${what}, add to the contract's \`allow\`:`, ...listed];
}

function referenceLines({ operation, places, hint }: ReportedBreach): string[] {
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
