import type { Socket } from "node:net";
import type { WebSocket } from "undici";
import { statusProblem } from "../assertions/status.js";
import type { CallSite } from "../caller/call-site.js";
import { perform } from "../calls/perform.js";
import { buildRequest } from "../exchange/build-request.js";
import type { Exchange } from "../exchange/send.js";
import { type Problem, requestProblem } from "../model/problem.js";
import { HTTP_TOKEN } from "../model/sendable.js";
import type { Call, StartedCall } from "../model/state.js";
import type { RequestHeaders } from "../model/wire.js";
import type { Head } from "../transport/head.js";
import { type Handler, loadWebSocket } from "../transport/undici.js";
import { Openings } from "./openings.js";

type Handshake = { readonly exchange: Exchange; readonly webSocket: WebSocket } & (
  | { readonly socket: Socket; readonly problem?: undefined }
  | { readonly socket?: undefined; readonly problem: Problem }
);

/**
 * Opens a WebSocket. undici's client makes the key, validates the response and reads the frames, but the request is
 * sent like any other. So it has the context's headers, cookies and connection options, and a refusal is reported with
 * its status and body.
 */
export async function handshake(
  given: StartedCall,
  site: CallSite,
  protocols: string[],
  prepare: (webSocket: WebSocket) => void,
): Promise<Handshake> {
  const call = overHttp1(given);
  const { webSocket, key, handler } = await startClient(protocols);
  prepare(webSocket);
  const isOpen = new Promise<boolean>((resolve) => {
    webSocket.addEventListener("open", () => resolve(true));
    webSocket.addEventListener("close", () => resolve(false));
  });

  const openings = new Openings<Socket>((unused) => unused.destroy());
  const upgrade = (head: Head, upgraded: Socket): void =>
    openings.add(
      head,
      upgraded.on("error", () => {}),
    );
  const giveUp = (): void => handler.onError(new Error("The handshake failed"));
  // No extension is offered: undici drops a message that it is still inflating when the socket closes.
  const defaults = { "sec-websocket-key": key, "sec-websocket-version": "13" };
  const { exchange, opened: socket } = await openings
    .choose(perform(call, site, { defaults, reader: { upgrade } }))
    .catch((thrown: unknown) => {
      giveUp();
      throw thrown;
    });
  if (socket?.destroyed) {
    giveUp();
    return {
      exchange,
      webSocket,
      problem: requestProblem("ECONNRESET", "the server hung up right after the handshake"),
    };
  }
  if (socket && exchange.received) {
    handler.onUpgrade(
      101,
      exchange.received.rawHeaders.map((part) => Buffer.from(part, "latin1")),
      socket,
    );
  }
  if (socket && (await isOpen)) return { exchange, webSocket, socket };

  if (socket) {
    socket.destroy();
    const summary = "the WebSocket handshake has a wrong accept key, subprotocol, extension or upgrade header";
    return { exchange, webSocket, problem: requestProblem("EPROTO", summary) };
  }
  giveUp();
  if (exchange.problem) return { exchange, webSocket, problem: exchange.problem };
  const refusal = statusProblem(exchange.received, 101);
  return { exchange, webSocket, problem: { ...refusal, summary: `the WebSocket was refused: ${refusal.summary}` } };
}

/** The subprotocols that the request's header asks for. */
export function protocolsOf(call: Call): string[] {
  const offered = buildRequest(call).headers["sec-websocket-protocol"] ?? [];
  const protocols = [offered].flat().flatMap((list) => list.split(",").map((protocol) => protocol.trim()));
  const distinct = new Set(protocols.map((protocol) => protocol.toLowerCase()));
  if (distinct.size === protocols.length && protocols.every((protocol) => HTTP_TOKEN.test(protocol))) return protocols;
  throw new TypeError('The header sec-websocket-protocol must list different names, as in "v1, v2"');
}

/** Few servers take a WebSocket over HTTP/2. */
function overHttp1(call: StartedCall): StartedCall {
  const { context } = call;
  if (!context.connection.http2) return call;
  const connection = { ...context.connection, http2: false };
  return { ...call, context: { ...context, connection, connectionKey: JSON.stringify(connection) } };
}

/** Creates undici's client, and intercepts the request that it tries to send. */
async function startClient(protocols: string[]): Promise<{ webSocket: WebSocket; key: string; handler: Handler }> {
  const WebSocket = await loadWebSocket();
  const dispatcher = { dispatch(_options: { headers: RequestHeaders }, _handler: Handler): void {} };
  const dispatched = new Promise<{ key: string; handler: Handler }>((resolve) => {
    dispatcher.dispatch = ({ headers }, handler) => resolve({ key: String(headers["sec-websocket-key"]), handler });
  });
  // The client never connects by itself, so this URL is a placeholder. The real one may have a port that the Fetch
  // standard blocks.
  const webSocket = new WebSocket("ws://localhost/", { protocols, dispatcher: dispatcher as never });
  return { webSocket, ...(await dispatched) };
}
