// Under `restest update`, hands a failed `expect…` to the recorder.
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import { isPattern, type Pattern } from "../../pattern/pattern.js";
import { isUpdating, recorder } from "../../pattern/update-hook.js";
import { type FieldRules, withFieldRules } from "../../utils/values/field-rules.js";
import type { CallSite } from "../caller/call-site.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { Exchange } from "../exchange/send.js";
import { secretsOf } from "../messages/known-secrets.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { Ensured, Expectation } from "./expectation.js";
import { verifyStatus } from "./status.js";

/** A value that a pattern refused, with the rules under which its fields were matched. */
interface Refused {
  readonly pattern: Pattern<unknown>;
  readonly value: unknown;
  readonly rules: ReadonlyMap<object, FieldRules>;
}

const refusedIn = new WeakMap<Problem, Refused>();

/** Tells the recorder of a server, whose address is not to be written into a pattern. */
export function noteServer(received: ReceivedResponse): void {
  if (isUpdating) recorder()?.sent(received.url);
}

/** Marks a problem as one that an edit of the pattern may mend. A copy, such as a contract's breach makes, is not. */
export function mendable(problem: Problem, pattern: unknown, value: unknown, rules?: Refused["rules"]): Problem {
  if (isUpdating && isPattern(pattern)) refusedIn.set(problem, { pattern, value, rules: rules ?? new Map() });
  return problem;
}

/** The result of a check that has passed. */
export function success(value: unknown, site: CallSite): Ensured<unknown> {
  if (isUpdating) recorder()?.held(site);
  return { ok: true, value };
}

/** Returns the result to go on with, if an edit of the pattern would make the check pass. */
export function carryOnAfter(
  problem: Problem,
  exchange: Exchange,
  expectation: Expectation,
  site: CallSite,
  error: Error,
): Ensured<unknown> | undefined {
  if (!isUpdating || !expectation.isThrowing || exchange.problem) return undefined;
  const { received } = exchange;
  const status: ValueOrProblem =
    expectation.kind === "response" ? { value: {} } : verifyStatus(received, expectation.status);
  const refused = refusedIn.get(problem);
  if (status.problem || !refused) {
    recorder()?.refused(status.problem ? "status" : "noPattern", site, error);
    return undefined;
  }
  const secrets = secretsOf(received.chain, received);
  const { pattern, value, rules } = refused;
  const matcher = matcherOf(pattern) as FilledTemplate;
  const bindings = withFieldRules(rules, () => recorder()?.failed({ matcher, value, caller: site, error, secrets }));
  if (!bindings) return undefined;
  const body = expectation.kind === "decoded" ? received.decoded : undefined;
  return { ok: true, value: body && !body.problem ? body.value : { ...(status.value as object), ...bindings } };
}
