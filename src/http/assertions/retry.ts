import { counted } from "../../utils/text/plural.js";
import type { CallSite } from "../caller/call-site.js";
import { perform } from "../calls/perform.js";
import { now, waitAtMost } from "../clock.js";
import type { Exchange } from "../exchange/send.js";
import { milliseconds, type Problem, type ValueOrProblem } from "../model/problem.js";
import { type Call, contractOf, type StartedCall, timeoutOf } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";
import { carryOnAfter, success } from "./carry-on.js";
import type { Ensured, Expectation, PollOptions } from "./expectation.js";
import { verifyReadyStatus } from "./status.js";
import { verify } from "./verify.js";

const DEFAULT_INTERVAL = 100;
const READY_INTERVAL = 25;
/** Errors that another try cannot fix. */
const FINAL_CODES = new Set(["STREAM_REUSED", "SERVER_EXITED", "ECONNABORTED"]);

type LastFailure = { readonly exchange: Exchange; readonly problem: Problem; readonly triesText: string };

export async function poll(
  call: StartedCall,
  expectation: Expectation,
  options: PollOptions,
  site: CallSite,
): Promise<Ensured<unknown>> {
  const result = await repeat(call, site, options, (exchange) => verify(exchange, expectation, site, contractOf(call)));
  if (!result.problem) return success(result.value, site);
  const { exchange, problem, triesText } = result;
  const error = site.blame(errorFor(exchange, { ...problem, summary: `${problem.summary}, after ${triesText}` }));
  return carryOnAfter(problem, exchange, expectation, site, error) ?? { ok: false, error };
}

export async function waitUntilReady(call: StartedCall, timeout: number | undefined, site: CallSite): Promise<void> {
  const result = await repeat(call, site, { timeout, interval: READY_INTERVAL }, (exchange) =>
    exchange.problem ? exchange : verifyReadyStatus(exchange.received),
  );
  if (!result.problem) return;
  const { exchange, problem, triesText } = result;
  const code = problem.code !== undefined && FINAL_CODES.has(problem.code) ? problem.code : "TIMEOUT";
  const summary = `the server is not ready after ${triesText}: ${problem.summary}`;
  throw site.blame(errorFor(exchange, { code, summary, details: problem.details }));
}

async function repeat(
  call: StartedCall,
  site: CallSite,
  { timeout = timeoutOf(call), interval = DEFAULT_INTERVAL }: PollOptions,
  verifyOne: (exchange: Exchange) => ValueOrProblem | Promise<ValueOrProblem>,
): Promise<Exclude<ValueOrProblem, { problem: Problem }> | LastFailure> {
  const { request } = call;
  const started = now();
  const deadline = started + timeout;
  let last: Omit<LastFailure, "triesText"> | undefined;

  for (let tries = 1; ; tries++) {
    const timeLeft = tries === 1 ? timeout : deadline - now();
    const settings = { ...request.settings, timeout: Math.min(timeoutOf(call), timeLeft) };
    const exchange = await perform({ ...call, request: { ...request, settings } }, site);
    const result = await verifyOne(exchange);
    if (!result.problem) return result;

    // If the poll's own deadline cut this try short, the previous failure is the more useful one to report.
    const { problem } = result;
    if (!last || problem.code !== "TIMEOUT" || timeLeft > timeoutOf(call)) last = { exchange, problem };
    const isFinal = FINAL_CODES.has(problem.code ?? "");
    if (!isFinal) await pause(Math.min(interval, deadline - now()), call);
    // The margin is for timers that fire early, which would start a try with no time left.
    if (isFinal || now() >= deadline - 1) {
      return { ...last, triesText: `${counted(tries, "try", "tries")} in ${milliseconds(now() - started)}` };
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
