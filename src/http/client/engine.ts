// What `Context`, `Run` and `Poll` call once a request is sent. It loads with the first request, and undici with it.
import { carryOnAfter, noteServer, success } from "../assertions/carry-on.js";
import type { Ensured, Expectation } from "../assertions/expectation.js";
import { verifyCleanUpStatus } from "../assertions/status.js";
import { verify } from "../assertions/verify.js";
import type { CallSite } from "../caller/call-site.js";
import { perform } from "../calls/perform.js";
import type { Exchange } from "../exchange/send.js";
import type { ContractChecker } from "../model/contract-checker.js";
import { type Call, startCall } from "../model/state.js";
import { errorFor, responseFor } from "../results/from-exchange.js";
import type { Response } from "../results/response.js";

export { poll, waitUntilReady } from "../assertions/retry.js";
export { perform };

export function responseOrThrow(exchange: Exchange, site: CallSite): Response {
  if (exchange.problem) throw site.blame(errorFor(exchange, exchange.problem));
  noteServer(exchange.received);
  return responseFor(exchange.received);
}

export async function ensureExpectation(
  exchange: Exchange,
  expectation: Expectation,
  site: CallSite,
  contract: ContractChecker | undefined,
): Promise<Ensured<unknown>> {
  const result = await verify(exchange, expectation, site, contract);
  if (!result.problem) return success(result.value, site);
  const error = site.blame(errorFor(exchange, result.problem));
  return carryOnAfter(result.problem, exchange, expectation, site, error) ?? { ok: false, error };
}

/** Sends a request that was given to `defer`. */
export async function runCleanUp(call: Call, site: CallSite): Promise<void> {
  const exchange = await perform(startCall(call), site);
  const { problem } = exchange.problem ? exchange : verifyCleanUpStatus(exchange.received);
  if (problem) throw site.blame(errorFor(exchange, { ...problem, summary: `a clean-up failed: ${problem.summary}` }));
}
