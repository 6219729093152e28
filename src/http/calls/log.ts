import { type Exchange, type SendOptions, send } from "../exchange/send.js";
import { logText } from "../messages/log-text.js";
import type { StartedCall } from "../model/state.js";

/** Sends, and writes the exchange to standard error if `RESTEST_LOG` asks for it. */
export function sendAndLog(call: StartedCall, options: SendOptions): Promise<Exchange> {
  const level = process.env.RESTEST_LOG;
  if (level !== "1" && level !== "2") return send(call, options);
  return send(call, options).then((exchange) => {
    process.stderr.write(`${logText(exchange, level === "2")}\n`);
    return exchange;
  });
}
