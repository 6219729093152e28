import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { withoutCdataEnd } from "../../utils/text/reporters.js";
import { palette } from "../../utils/text/terminal.js";
import { truncate } from "../../utils/text/width.js";
import { outputLines } from "../excerpts/server-text.js";
import type { Redirect, RequestChain } from "../exchange/request-chain.js";
import type { Exchange } from "../exchange/send.js";
import type { Problem } from "../model/problem.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";
import { curlLine } from "./curl.js";
import { secretsOf } from "./known-secrets.js";
import { statusText } from "./status-text.js";

const LONGEST_PATH = 200;
const LONGEST_SUMMARY = 500;
const REDIRECTS_SHOWN = 6;

/** The report of a problem: a headline, the details, any redirects and a curl line. */
export function errorMessage(exchange: Exchange, problem: Problem): string {
  const { chain, received } = exchange;
  const secrets = secretsOf(chain, received);
  const colours = palette();
  const status = exchange.problem ? exchange.status : exchange.received.status;
  const label = chain.request.label === undefined ? "" : ` (${oneLine(chain.request.label, secrets, LONGEST_PATH)})`;
  const answer = status === undefined ? "" : ` → ${statusText(status)}`;
  const summary = oneLine(problem.summary, secrets, LONGEST_SUMMARY);
  const lines = [
    `${requestLine(chain.first, chain, secrets)}${label}${answer}: ${summary}`,
    ...(problem.details?.(secrets) ?? []),
    ...redirectLines(chain, secrets),
    ...(received?.serverOutput.trim()
      ? ["", ...outputLines(received.serverOutput, secrets, "The server printed during this request")]
      : []),
  ];
  // curl cannot talk to a WebSocket.
  if (!chain.first.headers["sec-websocket-key"]) {
    // Text in the curl line stands in single quotes, where an empty pair of them changes nothing for the shell.
    const curl = withoutCdataEnd(curlLine(chain, secrets, received), "]]''>");
    lines.push("", `  ${colours.dim(curl)}`);
  }
  return [...lines, ...(problem.closing?.(secrets) ?? [])].join("\n");
}

/** `GET /users`. The origin is included only where it differs from the context's. */
function requestLine(outgoing: OutgoingRequest, { context }: RequestChain, secrets: Secrets): string {
  const place = outgoing.origin === context.base.origin ? outgoing.path : urlOf(outgoing);
  return `${outgoing.method} ${oneLine(place, secrets, LONGEST_PATH)}`;
}

function redirectLines(chain: RequestChain, secrets: Secrets): string[] {
  const { redirects } = chain;
  if (redirects.length === 0) return [];
  const line = ({ status, next }: Redirect): string =>
    `    ${statusText(status)} → ${requestLine(next, chain, secrets)}`;
  const lines =
    redirects.length <= REDIRECTS_SHOWN
      ? redirects.map(line)
      : [...redirects.slice(0, 3).map(line), `    … ${redirects.length - 5} more`, ...redirects.slice(-2).map(line)];
  return ["", `  Followed ${counted(redirects.length, "redirect")}:`, ...lines];
}

function oneLine(text: string, secrets: Secrets, columns: number): string {
  return truncate(escapeControls(secrets.scrub(text)), columns);
}
