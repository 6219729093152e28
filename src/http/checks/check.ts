import { isRestestError } from "../../errors/restest-error.js";
import { evaluate, evaluateSchema } from "../../pattern/evaluate.js";
import type { CallSite } from "../call-site.js";
import type { Exchange } from "../exchange/exchange.js";
import type { Received } from "../exchange/received.js";
import type { Expectation, Status } from "../expectation.js";
import type { Ensured } from "../expecting.js";
import type { Checked } from "../problem.js";
import { errorFor } from "../report/report.js";
import type { Response } from "../response.js";
import { bodyProblem, statusProblem } from "./mismatch-problems.js";
import { checkWholeResponse } from "./whole-response.js";

export function responseOf(exchange: Exchange, site: CallSite): Response {
  if (exchange.problem) throw site.blame(errorFor(exchange, exchange.problem));
  return exchange.received.response;
}

export async function settle(exchange: Exchange, expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
  const checked = await check(exchange, expectation, site);
  if (!checked.problem) return { ok: true, value: checked.value };
  return { ok: false, error: site.blame(errorFor(exchange, checked.problem)) };
}

/** Holds an exchange to an expectation, and builds no report. It rejects only if the pattern or schema is at fault. */
export async function check(exchange: Exchange, expectation: Expectation, site: CallSite): Promise<Checked> {
  if (exchange.problem) return exchange;
  try {
    const { received } = exchange;
    if (expectation.kind === "response") return checkWholeResponse(received, expectation.pattern);

    const status = checkStatus(received, expectation.status);
    if (status.problem || (expectation.kind === "body" && !expectation.pattern)) return status;
    const body = received.decoded;
    if (body.problem) return body;

    if (expectation.kind === "decoded") {
      const verdict = expectation.schema && (await evaluateSchema(expectation.schema, body.value));
      if (!verdict || verdict.ok) return verdict ?? body;
      return { problem: bodyProblem(received, "the body does not fit the schema", verdict) };
    }
    const verdict = evaluate(expectation.pattern as NonNullable<typeof expectation.pattern>, body.value);
    if (!verdict.ok) return { problem: bodyProblem(received, "the body does not match", verdict) };
    if (typeof expectation.status === "number") return verdict;
    return { value: { ...(status.value as object), ...(verdict.value as object) } };
  } catch (error) {
    throw isRestestError(error) ? site.blame(error) : error;
  }
}

function checkStatus(received: Received, expected: Status): Checked {
  if (typeof expected === "number") {
    return received.status === expected ? { value: {} } : { problem: statusProblem(received, expected) };
  }
  const verdict = evaluate(expected, received.status);
  return verdict.ok ? verdict : { problem: statusProblem(received, String(expected).replace(/\s*\n\s*/g, " ")) };
}
