import { rootContext } from "../../report/redaction/key-context.js";
import { isShort } from "../../report/redaction/memory.js";
import { redactSpans, secretSpans } from "../../report/redaction/text-spans.js";
import { Secrets } from "../../report/secrets.js";
import { decodeComponent } from "../../utils/text/escape.js";
import { credentialsInHeaders, credentialsSent, isRefusal } from "../exchange/credentials.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { RequestChain } from "../exchange/request-chain.js";
import type { OutgoingRequest } from "../model/wire.js";
import { proxyFor } from "../transport/proxy-choice.js";

// The search is limited because each value that it finds costs one pass over the report.
const SEARCHED_LENGTH = 64 * 1024;
const MOST_VALUES = 500;

/** What must be hidden of an exchange: the context's secret names, and its credentials under any name. */
export function secretsOf(
  { context, first, redirects, related = [] }: RequestChain,
  received?: ReceivedResponse,
): Secrets {
  const { secretNames, connection } = context;
  const requests = [first, ...redirects.map((redirect) => redirect.next), ...related];
  const found = new Set([
    ...requests.flatMap((outgoing) => credentialsSent(outgoing, secretNames)),
    ...credentialsInHeaders(received?.rawHeaders ?? [], secretNames),
    ...requests.flatMap(({ origin }) => passwordIn(proxyFor(connection, origin))),
  ]);
  const openWords = wordsSentOpenly(first, secretNames);
  const values = [...found].filter((value) => !isShort(value) || !openWords.has(value)).slice(0, MOST_VALUES);
  const secrets = new Secrets(secretNames, values, received?.head);
  if (!received) return secrets;
  return (isRefusal(received.head) ? secrets.inRefusal() : secrets).knowing(searchedBody(received));
}

function searchedBody({ decoded, bytes }: ReceivedResponse): unknown {
  return decoded.problem || decoded.value === bytes ? bytes.toString("utf8", 0, SEARCHED_LENGTH) : decoded.value;
}

function passwordIn(url: string | undefined): string[] {
  return url !== undefined && URL.canParse(url) ? [decodeComponent(new URL(url).password)] : [];
}

/** If the user is `postgres` too, hiding that word would hide nothing, and would tell what the password is. */
function wordsSentOpenly({ path, body }: OutgoingRequest, secretNames: readonly string[]): Set<string> {
  const text = body && "text" in body ? body.text.slice(0, SEARCHED_LENGTH) : "";
  const request = `${path}\n${text}`;
  const hidden = secretSpans(request, { ...rootContext(secretNames), isInRequest: true });
  return new Set(redactSpans(request, hidden).match(/[A-Za-z]+/g));
}
