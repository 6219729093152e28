// Under `restest update`, hands a failed `expect…` to the recorder.
import { isUpdating, recorder } from "../../pattern/recorder.js";
import type { CallSite } from "../caller/call-site.js";
import type { Exchange } from "../exchange/send.js";
import { secretsOf } from "../messages/known-secrets.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { Expectation } from "./expectation.js";
import { verifyStatus } from "./status.js";

/** Returns the bindings to go on with, if an edit of the pattern would make the check pass. */
export function carryOnAfter(
  problem: Problem,
  exchange: Exchange,
  expectation: Expectation,
  site: CallSite,
): object | undefined {
  if (!isUpdating || !expectation.isThrowing || exchange.problem) return undefined;
  const { received } = exchange;
  const status: ValueOrProblem =
    expectation.kind === "response" ? { value: {} } : verifyStatus(received, expectation.status);
  if (status.problem) recorder()?.refused("status", site);
  else if (expectation.kind === "decoded" || !problem.carryOn) recorder()?.refused("noPattern", site);
  else {
    const bindings = problem.carryOn(site, secretsOf(received.chain, received.head, received.text));
    return bindings && { ...(status.value as object), ...bindings };
  }
  return undefined;
}
