import type { Socket } from "node:net";
import type { WebSocket } from "undici";
import { quote } from "../../utils/text/escape.js";
import { badArgument } from "../caller/arguments.js";
import { type CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { SOCKET } from "../caller/signatures.js";
import { waitAtMost } from "../clock.js";
import type { Exchange } from "../exchange/send.js";
import { bodyLimitProblem, requestProblem } from "../model/problem.js";
import { bodyFrom } from "../model/request-body.js";
import type { StartedCall } from "../model/state.js";
import { errorFor } from "../results/from-exchange.js";
import { BufferedStream, CLOSED_BY_TEST } from "./buffered-stream.js";
import { handshake, protocolsOf } from "./handshake.js";
import { type Ending, Inbox } from "./inbox.js";
import { sourceOfExchange } from "./message-source.js";
import { decodeMessage } from "./text-stream.js";
import type { MessageSocket } from "./types.js";

const NORMAL_CLOSURE = 1000;
const NO_CLOSE_FRAME = 1006;
/** How long the server has to take our close frame and to answer it. */
const CLOSE_GRACE = 1000;
/** Room for frame headers, pings and the start of the next message. */
const FRAMING_ALLOWANCE = 256 * 1024;

interface Closure {
  code?: number;
  reason?: string;
}

export async function openSocket(call: StartedCall, site: CallSite): Promise<MessageSocket> {
  const { bodyLimit, lifecycle } = call.context;
  const protocols = site.guard(() => protocolsOf(call));
  const inbox = new Inbox<unknown>();
  const closure: Closure = {};
  let wire: Socket | undefined;
  let unframedBytes = 0;
  let isClosedByTest = false;
  let onClosed = (): void => {};
  const closed = new Promise<void>((resolve) => {
    onClosed = resolve;
  });
  const refuseMessage = (): void => {
    inbox.end({ problem: bodyLimitProblem("a message", bodyLimit) });
    wire?.destroy();
  };

  // The listeners go on before the handshake, since the first message may come in the same packet as its answer.
  const { exchange, webSocket, socket, problem } = await handshake(call, site, protocols, (opening) => {
    opening.binaryType = "arraybuffer";
    opening.addEventListener("message", ({ data }: { data: string | ArrayBuffer }) => {
      const size = Buffer.byteLength(data);
      unframedBytes = 0;
      if (size > bodyLimit) refuseMessage();
      inbox.put(typeof data === "string" ? decodeMessage(data) : Buffer.from(data), size);
      if (!inbox.hasRoom && !inbox.ending) wire?.pause();
    });
    opening.addEventListener("close", ({ code, reason }) => {
      Object.assign(closure, { code, reason });
      inbox.end(endingForClose(code, reason));
      onClosed();
    });
  });
  if (problem) throw site.blame(errorFor(exchange, problem));

  const hangUp = async (): Promise<void> => {
    await waitAtMost(CLOSE_GRACE, closed);
    socket.destroy();
  };
  // undici answers a close frame, but reports it only when the connection closes, which a server may never do.
  const hangUpAfterCloseFrame = (): void => {
    if (webSocket.readyState !== webSocket.CLOSING || isClosedByTest || socket.writableEnded) return;
    socket.end(() => socket.destroy());
    void hangUp();
  };
  wire = socket.unref().on("data", (chunk: Buffer) => {
    unframedBytes += chunk.length;
    if (unframedBytes > bodyLimit + FRAMING_ALLOWANCE) refuseMessage();
    hangUpAfterCloseFrame();
  });
  hangUpAfterCloseFrame();
  inbox.onRoom = () => socket.resume();
  const resource = {
    async close(): Promise<void> {
      isClosedByTest = true;
      inbox.end(CLOSED_BY_TEST);
      webSocket.close(NORMAL_CLOSURE);
      socket.resume();
      await hangUp();
      // The server's close code is known only once the connection has closed.
      await waitAtMost(CLOSE_GRACE, closed);
    },
  };
  lifecycle.open.add(resource);
  void closed.then(() => lifecycle.open.delete(resource));
  return new BufferedSocket(exchange, inbox, resource.close, webSocket, closure);
}

class BufferedSocket extends BufferedStream<unknown> implements MessageSocket {
  static {
    limitArguments(BufferedSocket.prototype, SOCKET);
  }

  readonly #inbox: Inbox<unknown>;
  readonly #webSocket: WebSocket;
  readonly #closure: Closure;

  constructor(exchange: Exchange, inbox: Inbox<unknown>, stop: () => Promise<void>, socket: WebSocket, end: Closure) {
    super(sourceOfExchange(exchange), inbox, stop);
    this.#inbox = inbox;
    this.#webSocket = socket;
    this.#closure = end;
  }

  get protocol(): string {
    return this.#webSocket.protocol;
  }

  get closeCode(): number | undefined {
    return this.#closure.code;
  }

  get closeReason(): string | undefined {
    return this.#closure.reason;
  }

  send(message: unknown): void {
    onBehalfOf(this.send, () => {
      const body = bodyFrom(message);
      const data = body && ("text" in body ? body.text : "bytes" in body ? body.bytes : undefined);
      if (data === undefined) throw badArgument("A message", "a string, bytes or a JSON value", message);
      // A WebSocket would silently drop a message that is sent after it has closed.
      if (this.#webSocket.readyState !== this.#webSocket.OPEN) {
        const why = this.#inbox.ending?.problem.summary ?? "the socket is closing";
        throw this.error(requestProblem("STREAM_CLOSED", `cannot send: ${why}`));
      }
      this.#webSocket.send(data);
    });
  }
}

function endingForClose(code: number, reason: string): Ending {
  if (code === NO_CLOSE_FRAME) {
    return { problem: requestProblem("STREAM_CLOSED", "the socket broke, with no close frame (code 1006)") };
  }
  const summary = `the server closed the socket with code ${code}${reason ? ` (${quote(reason)})` : ""}`;
  return { by: "server", problem: requestProblem("STREAM_CLOSED", summary) };
}
