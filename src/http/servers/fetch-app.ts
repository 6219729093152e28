import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { badArgument } from "../caller/arguments.js";
import type { FetchApp } from "./options.js";

/** A Node handler for an app that speaks in the global `Request` and `Response`. Bodies stream both ways. */
export function handlerFor(app: FetchApp): RequestListener {
  return (incoming, outgoing) => {
    answer(app, incoming, outgoing).catch((error: unknown) => {
      if (outgoing.headersSent) outgoing.destroy();
      // The report of the wrong status then shows what was thrown.
      else outgoing.writeHead(500, { "content-type": "text/plain" }).end(String((error as Error)?.stack ?? error));
    });
  };
}

async function answer(app: FetchApp, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const clientLeft = new AbortController();
  outgoing.once("close", () => outgoing.writableFinished || clientLeft.abort());
  const response = (await app.fetch(requestFrom(incoming, clientLeft.signal))) as Response;
  if (typeof response?.status !== "number") throw badArgument("What `fetch` returns", "a Response", response);

  for (const [name, value] of response.headers) outgoing.appendHeader(name, value);
  outgoing.statusCode = response.status;
  if (!response.body) {
    outgoing.end();
    return;
  }
  // A stream may stay silent for long, and its client waits for the headers.
  outgoing.flushHeaders();
  await pipeline(Readable.fromWeb(response.body), outgoing);
}

function requestFrom(incoming: IncomingMessage, signal: AbortSignal): Request {
  const { method = "GET", url, headers, rawHeaders } = incoming;
  const hasBody = "transfer-encoding" in headers || Number(headers["content-length"]) > 0;
  return new Request(`http://${headers.host}${url}`, {
    method,
    headers: rawHeaders.flatMap((name, index) => (index % 2 === 0 ? [[name, rawHeaders[index + 1] as string]] : [])),
    body: hasBody && method !== "GET" && method !== "HEAD" ? Readable.toWeb(incoming) : null,
    duplex: "half",
    signal,
  });
}
