import { isMisuse } from "../../compiler/runtime/exceptions.js";
import { evaluate, evaluateSchema } from "../../pattern/evaluate.js";
import { isRestestError } from "../../utils/errors/restest-error.js";
import type { CallSite } from "../caller/call-site.js";
import type { Exchange } from "../exchange/send.js";
import type { ContractChecker } from "../model/contract-checker.js";
import type { ValueOrProblem } from "../model/problem.js";
import { breachProblem } from "./breach.js";
import { mendable, noteServer } from "./carry-on.js";
import { checkedExchangeOf } from "./checked-exchange.js";
import type { Expectation } from "./expectation.js";
import { bodyProblem } from "./mismatch-problems.js";
import { refusingResponseParts } from "./no-response.js";
import { verifyStatus } from "./status.js";
import { verifyWholeResponse } from "./whole-response.js";

/**
 * Compares an exchange with an expectation and a contract, without writing a report. It rejects only if the pattern or
 * schema throws, or the contract has a flaw. The contract is the caller's, since a middleware may answer with a response
 * that another context got.
 */
export async function verify(
  exchange: Exchange,
  expectation: Expectation,
  site: CallSite,
  contract: ContractChecker | undefined,
): Promise<ValueOrProblem> {
  if (exchange.problem) return exchange;
  try {
    const { received } = exchange;
    noteServer(received);
    const breach = contract?.check(checkedExchangeOf(received, contract));
    if (breach) return { problem: breachProblem(breach, received, expectation) };
    if (expectation.kind === "response") return verifyWholeResponse(received, expectation.pattern);

    const status = verifyStatus(received, expectation.status);
    if (status.problem) return status;
    if (expectation.kind === "body" && !expectation.pattern)
      return { value: refusingResponseParts({ ...(status.value as object) }) };
    const body = received.decoded;
    if (body.problem) return body;

    if (expectation.kind === "decoded") {
      const verdict = expectation.schema && (await evaluateSchema(expectation.schema, body.value));
      if (!verdict || verdict.ok) return verdict ?? body;
      const misfit = bodyProblem(received, "the body does not fit the schema", verdict);
      return { problem: mendable(misfit, expectation.schema, body.value) };
    }
    const verdict = evaluate(expectation.pattern as NonNullable<typeof expectation.pattern>, body.value);
    if (!verdict.ok) {
      const mismatch = bodyProblem(received, "the body does not match", verdict);
      return { problem: mendable(mismatch, expectation.pattern, body.value) };
    }
    if (typeof expectation.status === "number") return verdict;
    return { value: { ...(status.value as object), ...(verdict.value as object) } };
  } catch (error) {
    throw isRestestError(error) || isMisuse(error) ? site.blame(error) : error;
  }
}
