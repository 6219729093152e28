import type { ReceivedResponse } from "../exchange/received-response.js";
import { lastRequestOf } from "../exchange/request-chain.js";
import type { CheckedExchange, ContractChecker, SentRequest } from "../model/contract-checker.js";
import type { OutgoingRequest } from "../model/wire.js";

/** A response belongs to the request that got it, after any middleware and redirects. */
export function checkedExchangeOf(received: ReceivedResponse, contract: ContractChecker): CheckedExchange {
  const { chain, status } = received;
  const { context, first, redirects } = chain;
  const sent = ({ method, origin, path, headers, body }: OutgoingRequest): SentRequest => ({
    method,
    origin,
    path,
    headers,
    body,
    basePath: context.base.route,
  });
  const last = sent(lastRequestOf(chain));
  if (last.origin === first.origin || contract.documents(last)) return { request: last, status, content: received };
  // The service sent the client elsewhere, such as to a file store, so its own answer was that redirect.
  const leaving = redirects.findIndex(({ next }) => next.origin !== first.origin);
  return { request: sent(redirects[leaving - 1]?.next ?? first), status: redirects[leaving]?.status ?? status };
}
