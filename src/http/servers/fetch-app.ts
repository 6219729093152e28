import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { badArgument } from "../caller/arguments.js";
import type { FetchApp } from "./options.js";

/** Adapts an app that takes the global `Request` and returns the global `Response`. Bodies stream both ways. */
export function handlerFor(app: FetchApp): RequestListener {
  return (nodeRequest, nodeResponse) => {
    answer(app, nodeRequest, nodeResponse).catch((error: unknown) => {
      if (nodeResponse.headersSent) nodeResponse.destroy();
      // The error goes in the body, so that the report of the unexpected 500 shows it.
      else nodeResponse.writeHead(500, { "content-type": "text/plain" }).end(String((error as Error)?.stack ?? error));
    });
  };
}

async function answer(app: FetchApp, nodeRequest: IncomingMessage, nodeResponse: ServerResponse): Promise<void> {
  const clientLeft = new AbortController();
  nodeResponse.once("close", () => nodeResponse.writableFinished || clientLeft.abort());
  const response = (await app.fetch(requestFrom(nodeRequest, clientLeft.signal))) as Response;
  if (typeof response?.status !== "number") throw badArgument("What `fetch` returns", "a Response", response);

  for (const [name, value] of response.headers) nodeResponse.appendHeader(name, value);
  nodeResponse.statusCode = response.status;
  if (!response.body) {
    nodeResponse.end();
    return;
  }
  // The headers go at once, since a stream may send nothing for a long time and its client waits for them.
  nodeResponse.flushHeaders();
  await pipeline(Readable.fromWeb(response.body), nodeResponse);
}

function requestFrom(nodeRequest: IncomingMessage, signal: AbortSignal): Request {
  const { method = "GET", url, headers, rawHeaders } = nodeRequest;
  const hasBody = "transfer-encoding" in headers || Number(headers["content-length"]) > 0;
  return new Request(`http://${headers.host}${url}`, {
    method,
    headers: rawHeaders.flatMap((name, index) => (index % 2 === 0 ? [[name, rawHeaders[index + 1] as string]] : [])),
    body: hasBody && method !== "GET" && method !== "HEAD" ? Readable.toWeb(nodeRequest) : null,
    duplex: "half",
    signal,
  });
}
