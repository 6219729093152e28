import { counted } from "../../text/plural.js";
import type { CallSite } from "../caller/call-site.js";
import { now, waitAtMost } from "../clock.js";
import type { Exchange } from "../exchange/send.js";
import { send } from "../exchange/send.js";
import { milliseconds, type Problem, type ValueOrProblem } from "../model/problem.js";
import { type Call, type StartedCall, timeoutOf } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";
import type { Ensured, Expectation, PollOptions } from "./expectation.js";
import { verifyReadyStatus } from "./status.js";
import { verify } from "./verify.js";

const DEFAULT_INTERVAL = 100;
const READY_INTERVAL = 25;
/** Trying again cannot mend these. */
const FINAL_CODES = new Set(["STREAM_REUSED", "SERVER_EXITED", "ECONNABORTED"]);

type LastFailure = { readonly exchange: Exchange; readonly problem: Problem; readonly effort: string };

export async function poll(
  call: StartedCall,
  expectation: Expectation,
  options: PollOptions,
  site: CallSite,
): Promise<Ensured<unknown>> {
  const outcome = await repeat(call, options, (exchange) => verify(exchange, expectation, site));
  if (!outcome.problem) return { ok: true, value: outcome.value };
  const { exchange, problem, effort } = outcome;
  const error = errorFor(exchange, { ...problem, summary: `${problem.summary}, after ${effort}` });
  return { ok: false, error: site.blame(error) };
}

export async function waitUntilReady(call: StartedCall, timeout: number | undefined, site: CallSite): Promise<void> {
  const outcome = await repeat(call, { timeout, interval: READY_INTERVAL }, (exchange) =>
    exchange.problem ? exchange : verifyReadyStatus(exchange.received),
  );
  if (!outcome.problem) return;
  const { exchange, problem, effort } = outcome;
  const code = problem.code !== undefined && FINAL_CODES.has(problem.code) ? problem.code : "TIMEOUT";
  const summary = `the server is not ready after ${effort}: ${problem.summary}`;
  throw site.blame(errorFor(exchange, { code, summary, details: problem.details }));
}

async function repeat(
  call: StartedCall,
  { timeout = timeoutOf(call), interval = DEFAULT_INTERVAL }: PollOptions,
  verifyOne: (exchange: Exchange) => ValueOrProblem | Promise<ValueOrProblem>,
): Promise<Exclude<ValueOrProblem, { problem: Problem }> | LastFailure> {
  const { request } = call;
  const started = now();
  const deadline = started + timeout;
  let last: Omit<LastFailure, "effort"> | undefined;

  for (let tries = 1; ; tries++) {
    const timeLeft = tries === 1 ? timeout : deadline - now();
    const settings = { ...request.settings, timeout: Math.min(timeoutOf(call), timeLeft) };
    const exchange = await send({ ...call, request: { ...request, settings } });
    const outcome = await verifyOne(exchange);
    if (!outcome.problem) return outcome;

    // A try that the poll's own deadline cut short says less than the one before it.
    const { problem } = outcome;
    if (!last || problem.code !== "TIMEOUT" || timeLeft > timeoutOf(call)) last = { exchange, problem };
    const isFinal = FINAL_CODES.has(problem.code ?? "");
    if (!isFinal) await pause(Math.min(interval, deadline - now()), call);
    // Timers may fire a moment early, and a try needs some time.
    if (isFinal || now() >= deadline - 1) {
      return { ...last, effort: `${counted(tries, "try", "tries")} in ${milliseconds(now() - started)}` };
    }
  }
}

/** Sleeps, but wakes when the context is closed. */
async function pause(duration: number, { context: { lifecycle } }: Call): Promise<void> {
  const sleeper = { close() {} };
  const closed = new Promise<void>((resolve) => {
    sleeper.close = resolve;
  });
  lifecycle.open.add(sleeper);
  await waitAtMost(duration, closed);
  lifecycle.open.delete(sleeper);
}
