// What a stub could not answer. Nobody awaits a request when it arrives, so `close` reports these.
import { types } from "node:util";
import { MatchError } from "../../report/match-error.js";
import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { truncate } from "../../utils/text/width.js";
import { describeThrown } from "../../utils/values/kinds.js";
import { statusText } from "../messages/status-text.js";
import { type Problem, requestProblem } from "../model/problem.js";
import { RequestError } from "../results/request-error.js";
import { type ReceivedRequest, secretsOfRequests } from "./received-request.js";

const MOST_REPORTED = 3;
const LONGEST_SUMMARY = 500;

interface Fault {
  readonly received: ReceivedRequest;
  readonly status: number;
  readonly problem: Problem;
  readonly cause?: unknown;
}

export class Faults {
  #first: Fault[] = [];
  #count = 0;

  add(received: ReceivedRequest, status: number, problem: () => Problem, cause?: unknown): void {
    if (this.#first.length < MOST_REPORTED) this.#first.push({ received, status, problem: problem(), cause });
    this.#count++;
  }

  /** The error for the faults so far, which are then forgotten: `await using` may close a stub a second time. */
  take(url: string): Error | undefined {
    const [first] = this.#first;
    if (!first) return undefined;
    const reports = this.#first.map((fault) => reportOf(url, fault));
    const unlisted = this.#count - reports.length;
    if (unlisted > 0) reports.push(`… and ${counted(unlisted, "more request")} that it could not answer`);
    this.#first = [];
    this.#count = 0;
    const error = errorWith(reports.join("\n\n"), first.problem);
    if (hasPrintableCause(first)) Object.defineProperty(error, "cause", { value: first.cause, configurable: true });
    return error;
  }
}

/** Runners print an error's cause as it is. */
function hasPrintableCause({ received, cause }: Fault): boolean {
  const text = textOf(cause);
  return cause !== undefined && secretsOfRequests([received]).scrubKnown(text) === text;
}

/** A failed assertion explains itself in several lines. */
function textOf(thrown: unknown): string {
  return types.isNativeError(thrown) ? String(thrown) : describeThrown(thrown);
}

export function thrownProblem(thrown: unknown): Problem {
  const text = textOf(thrown);
  const lines = (secrets: Secrets): string[] => secrets.scrub(text).split("\n");
  return {
    ...requestProblem("REPLY_FAILED", "its rule threw"),
    details: (secrets) => lines(secrets).map((line) => `  ${escapeControls(line)}`),
  };
}

function reportOf(url: string, { received, status, problem }: Fault): string {
  const secrets = secretsOfRequests([received]);
  return reportWith(`The stub at ${url} got ${received.line(secrets)} → ${statusText(status)}`, problem, secrets);
}

export function reportWith(subject: string, problem: Problem, secrets: Secrets): string {
  const summary = truncate(escapeControls(secrets.scrub(problem.summary)), LONGEST_SUMMARY);
  return [`${subject}: ${summary}`, ...(problem.details?.(secrets) ?? [])].join("\n");
}

export function errorWith(message: string, problem: Problem): Error {
  return problem.code === undefined
    ? new MatchError(message, problem.mismatches)
    : new RequestError(message, problem.code);
}
