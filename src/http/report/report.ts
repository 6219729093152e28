import { MatchError } from "../../report/match-error.js";
import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../text/escape.js";
import { counted } from "../../text/plural.js";
import { palette } from "../../text/terminal.js";
import { truncate } from "../../text/width.js";
import type { Exchange, Hop, Trail } from "../exchange/exchange.js";
import { type Outgoing, urlOf } from "../exchange/outgoing.js";
import type { Problem } from "../problem.js";
import { RequestError } from "../request-error.js";
import { curlLine } from "./curl.js";
import { secretsOf } from "./known-secrets.js";
import { statusText } from "./status-text.js";

const LONGEST_TARGET = 200;
const LONGEST_SUMMARY = 500;
const HOPS_SHOWN = 6;

/** The error for a problem. Its message is the report: a headline, the details, any redirects and a curl line. */
export function errorFor(exchange: Exchange, problem: Problem): MatchError | RequestError {
  const { trail, received } = exchange;
  const secrets = secretsOf(trail, received?.head);
  const colours = palette();
  const status = exchange.problem ? exchange.status : exchange.received.status;
  const label = trail.request.label === undefined ? "" : ` (${oneLine(trail.request.label, secrets, LONGEST_TARGET)})`;
  const outcome = status === undefined ? "" : ` → ${statusText(status)}`;
  const summary = oneLine(problem.summary, secrets, LONGEST_SUMMARY);
  const lines = [
    `${requestLine(trail.first, trail, secrets)}${label}${outcome}: ${summary}`,
    ...(problem.details?.(secrets) ?? []),
    ...redirectLines(trail, secrets),
  ];
  // curl cannot talk to a WebSocket.
  if (!trail.first.headers["sec-websocket-key"]) {
    const wasCompressed = received?.head.last("content-encoding") !== undefined;
    lines.push("", `  ${colours.dim(curlLine(trail, secrets, wasCompressed))}`);
  }
  const message = lines.join("\n");
  if (problem.code !== undefined) return new RequestError(message, problem.code);
  return new MatchError(message, problem.mismatches, received?.response);
}

/** `GET /users`, with the origin too where it is not the context's. */
function requestLine(outgoing: Outgoing, { context }: Trail, secrets: Secrets): string {
  const place = outgoing.origin === context.base.origin ? outgoing.target : urlOf(outgoing);
  return `${outgoing.method} ${oneLine(place, secrets, LONGEST_TARGET)}`;
}

function redirectLines(trail: Trail, secrets: Secrets): string[] {
  const { hops } = trail;
  if (hops.length === 0) return [];
  const line = ({ status, next }: Hop): string => `    ${statusText(status)} → ${requestLine(next, trail, secrets)}`;
  const lines =
    hops.length <= HOPS_SHOWN
      ? hops.map(line)
      : [...hops.slice(0, 3).map(line), `    … ${hops.length - 5} more`, ...hops.slice(-2).map(line)];
  return ["", `  Followed ${counted(hops.length, "redirect")}:`, ...lines];
}

function oneLine(text: string, secrets: Secrets, columns: number): string {
  return truncate(escapeControls(secrets.scrub(text)), columns);
}
