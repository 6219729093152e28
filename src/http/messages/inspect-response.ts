import picocolors from "picocolors";
import { escapeControls } from "../../utils/text/escape.js";
import { terminalColumns } from "../../utils/text/terminal.js";
import { truncate } from "../../utils/text/width.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { lastRequestOf } from "../exchange/request-chain.js";
import { milliseconds } from "../model/problem.js";
import { bodyLines } from "./body-preview.js";
import { secretsOf } from "./known-secrets.js";
import { redactHeader } from "./redaction.js";
import { statusText } from "./status-text.js";

const MAIN_HEADERS =
  /^(?:content-(?:type|length|encoding)|location|set-cookie|etag|allow|retry-after|www-authenticate)$/;
const BODY_LINES = 60;

/** The status line, the main headers and the body, as the REPL and `console.log` print a response. */
export function inspectResponse(received: ReceivedResponse, coloured: boolean): string {
  const { status, chain, head } = received;
  const colours = picocolors.createColors(coloured);
  const secrets = secretsOf(chain, received);
  const width = terminalColumns();

  const paint = status < 300 ? colours.green : status < 400 ? colours.yellow : colours.red;
  const { method } = lastRequestOf(chain);
  const source = `${method} ${escapeControls(secrets.scrub(received.url))}, ${milliseconds(received.duration)}`;
  const headers = Object.keys(received.headers)
    .filter((name) => MAIN_HEADERS.test(name))
    .flatMap((name) => head.all(name).map((value) => `${name}: ${redactHeader(name, value, secrets)}`))
    .map((line) => colours.dim(truncate(escapeControls(line), width)));
  const body = bodyLines(received, { width, maxLines: BODY_LINES, secrets, colours });
  const statusLine = `${colours.bold(paint(statusText(status)))} ${colours.dim(`(${source})`)}`;
  return [statusLine, ...headers, ...(body.length > 0 ? ["", ...body] : [])].join("\n");
}
