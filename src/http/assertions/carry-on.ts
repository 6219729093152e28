// Under `restest update`, hands a failed `expect…` to the recorder.
import { isUpdating, recorder } from "../../pattern/update-hook.js";
import type { CallSite } from "../caller/call-site.js";
import type { Exchange } from "../exchange/send.js";
import { secretsOf } from "../messages/known-secrets.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { Ensured, Expectation } from "./expectation.js";
import { verifyStatus } from "./status.js";

/** Returns the result to go on with, if an edit of the pattern would make the check pass. */
export function carryOnAfter(
  problem: Problem,
  exchange: Exchange,
  expectation: Expectation,
  site: CallSite,
): Ensured<unknown> | undefined {
  if (!isUpdating || !expectation.isThrowing || exchange.problem) return undefined;
  const { received } = exchange;
  const status: ValueOrProblem =
    expectation.kind === "response" ? { value: {} } : verifyStatus(received, expectation.status);
  if (status.problem || !problem.carryOn) {
    recorder()?.refused(status.problem ? "status" : "noPattern", site);
    return undefined;
  }
  const bindings = problem.carryOn(site, secretsOf(received.chain, received.head, received.text));
  if (!bindings) return undefined;
  const body = expectation.kind === "decoded" ? received.decoded : undefined;
  return { ok: true, value: body && !body.problem ? body.value : { ...(status.value as object), ...bindings } };
}
