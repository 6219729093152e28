import type { CallSite } from "../call-site.js";
import { send } from "../exchange/send.js";
import { errorFor } from "../report/report.js";
import { type Call, orderOf } from "../state.js";
import { statusProblem } from "./mismatch-problems.js";

/** Sends a deferred request. 404 and 410 pass, because the test itself may have removed what it created. */
export async function runCleanUp(call: Call, site: CallSite): Promise<void> {
  const exchange = await send(orderOf(call));
  const { received } = exchange;
  if (received && (received.status < 400 || received.status === 404 || received.status === 410)) return;
  const problem = exchange.problem ?? statusProblem(exchange.received, "..400 | 404 | 410");
  throw site.blame(errorFor(exchange, { ...problem, summary: `a clean-up failed: ${problem.summary}` }));
}
