import picocolors from "picocolors";
import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { truncate } from "../../utils/text/width.js";
import { printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { Exchange } from "../exchange/send.js";
import { type SendOptions, send } from "../exchange/send.js";
import { bodyLines } from "../messages/body-preview.js";
import { bodyText } from "../messages/inspect-settings.js";
import { secretsOf } from "../messages/known-secrets.js";
import { redactHeader } from "../messages/redaction.js";
import { statusText } from "../messages/status-text.js";
import { milliseconds } from "../model/problem.js";
import type { StartedCall } from "../model/state.js";
import { type OutgoingRequest, urlOf } from "../model/wire.js";
import { flattenHeaders } from "../transport/head.js";

const LONGEST_LINE = 2000;
const BODY_WIDTH = 160;
const BODY_LINES = 60;

/** Sends, and writes the exchange to standard error if `RESTEST_LOG` asks for it. */
export function sendAndLog(call: StartedCall, options: SendOptions): Promise<Exchange> {
  const level = process.env.RESTEST_LOG;
  if (level !== "1" && level !== "2") return send(call, options);
  return send(call, options).then((exchange) => {
    process.stderr.write(`${logText(exchange, level === "2")}\n`);
    return exchange;
  });
}

/** What `RESTEST_LOG` prints for an exchange: one line, and if `isDetailed` the headers and bodies under it. */
function logText(exchange: Exchange, isDetailed: boolean): string {
  const { chain, received, problem } = exchange;
  const { first, redirects } = chain;
  const secrets = secretsOf(chain, received);
  const outcome = problem ? problem.summary : `${statusText(received.status)} in ${milliseconds(received.duration)}`;
  const followed = redirects.length === 0 ? "" : `, after ${counted(redirects.length, "redirect")}`;
  const printable = (text: string): string => printableLine(text, LONGEST_LINE, secrets);
  const requestLine = (request: OutgoingRequest): string => `${request.method} ${printable(urlOf(request))}`;
  const headline = `restest: ${requestLine(first)} → ${printable(outcome)}${followed}`;
  if (!isDetailed) return headline;
  return [
    headline,
    ...requestLines(first, secrets).map((line) => `  > ${line}`),
    ...redirects.map(({ status, next }) => `  ${statusText(status)} → ${requestLine(next)}`),
    ...(received ? responseLines(received, secrets) : []).map((line) => `  < ${line}`),
  ].join("\n");
}

function requestLines({ headers, body }: OutgoingRequest, secrets: Secrets): string[] {
  const content = body ? [truncate(escapeControls(bodyText(body, secrets)), LONGEST_LINE)] : [];
  return [...headerLines(flattenHeaders(headers), secrets), ...content];
}

function responseLines(received: ReceivedResponse, secrets: Secrets): string[] {
  const layout = { width: BODY_WIDTH, maxLines: BODY_LINES, secrets, colours: picocolors.createColors(false) };
  return [...headerLines(received.rawHeaders, secrets), ...bodyLines(received, layout)];
}

function headerLines(raw: readonly string[], secrets: Secrets): string[] {
  return raw.flatMap((name, index) => {
    if (index % 2 === 1) return [];
    const line = `${name.toLowerCase()}: ${redactHeader(name, raw[index + 1] as string, secrets)}`;
    return [truncate(escapeControls(line), LONGEST_LINE)];
  });
}
