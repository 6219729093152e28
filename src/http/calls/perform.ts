import type { CallSite } from "../caller/call-site.js";
import { tokenSourceOf } from "../exchange/build-request.js";
import type { Exchange, SendOptions } from "../exchange/send.js";
import type { StartedCall } from "../model/state.js";
import { sendAndLog } from "./log.js";
import { MiddlewareChain } from "./middleware-chain.js";

/**
 * Carries out a call, through the context's middleware if it has any. A failure is part of the result: this rejects
 * only with what a middleware or a token's function throws, or with the `TypeError` for a mistake in one.
 */
export function perform(call: StartedCall, site: CallSite, options: SendOptions = {}): Promise<Exchange> {
  const runsUserCode = call.context.middleware.length > 0 || tokenSourceOf(call) !== undefined;
  return runsUserCode ? new MiddlewareChain(call, site, options).run() : sendAndLog(call, options);
}
