import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import { queueMicrotask } from "../clock.js";
import { isStreamed } from "./dispatch-options.js";
import type { DispatchOptions, Handler, RawHeaders } from "./undici.js";

/**
 * Sees a request's body to its end when the server accepts it early. undici alone takes a complete response for the end
 * of the exchange, and drops what it has not written yet.
 */
export class Http1Upload implements Handler {
  /** What to dispatch, with this as its handler. */
  readonly request: DispatchOptions;
  readonly #handler: Handler;
  readonly #currentSocket: () => Socket;
  #status = 0;
  #isWritten = false;
  #onWritten: (() => void) | undefined;
  #onFailure: ((error: unknown) => void) | undefined;

  constructor(request: DispatchOptions, handler: Handler, currentSocket: () => Socket) {
    this.#handler = handler;
    this.#currentSocket = currentSocket;
    this.request = isStreamed(request.body) ? { ...request, body: this.#watched(request.body as Readable) } : request;
  }

  onConnect(abort: (reason: Error) => void): void {
    this.#handler.onConnect(abort);
  }

  /** undici calls this as it hands the last of the body to the socket. */
  onRequestSent(): void {
    this.#isWritten = true;
    if (this.#onWritten) queueMicrotask(this.#onWritten);
  }

  onHeaders(status: number, headers: RawHeaders, resume: () => void): boolean {
    this.#status = status;
    return this.#handler.onHeaders(status, headers, resume);
  }

  onData(chunk: Buffer): boolean {
    return this.#handler.onData(chunk);
  }

  onComplete(trailers: RawHeaders): void {
    const socket = this.#currentSocket();
    const isSent = this.#isWritten && socket.writableLength === 0;
    const isWanted = this.#status < 300 && socket.writable && !socket.readableEnded;
    const rest = isWanted && !isSent ? { ended: this.#end(socket), channel: socket } : undefined;
    this.#handler.onComplete(trailers, rest);
  }

  onUpgrade(status: number, headers: RawHeaders, socket: Socket): void {
    this.#handler.onUpgrade(status, headers, socket);
  }

  onError(error: Error): void {
    this.#handler.onError(error);
  }

  #end(socket: Socket): Promise<void> {
    const allowClosing = postponeClosing(socket);
    const sent = new Promise<void>((resolve, reject) => {
      const done = (): void => {
        socket.off("end", done).off("close", done);
        resolve();
      };
      socket.on("end", done).on("close", done);
      this.#onFailure = reject;
      // Writes finish in order, so an empty one marks the end of those before it.
      this.#onWritten = (): void => void socket.write("", done);
      if (this.#isWritten) this.#onWritten();
    });
    return sent.finally(allowClosing);
  }

  /** undici reports no failure of a body once the response is complete. */
  #watched(body: Readable | AsyncIterable<unknown>): AsyncIterable<unknown> {
    if (!("pipe" in body)) return this.#watchedChunks(body);
    body.on("error", (error) => this.#onFailure?.(error));
    body.on("close", () => this.#failUnlessWritten());
    return body;
  }

  async *#watchedChunks(chunks: AsyncIterable<unknown>): AsyncGenerator<unknown> {
    try {
      yield* chunks;
    } catch (error) {
      this.#onFailure?.(error);
      throw error;
    }
  }

  #failUnlessWritten(): void {
    if (this.#isWritten) return;
    this.#onFailure?.(Object.assign(new Error("the stream was destroyed"), { code: "ERR_STREAM_PREMATURE_CLOSE" }));
  }
}

/** Holds back undici's own closing of a socket, which has the code `UND_ERR_INFO`, until the result is called. */
function postponeClosing(socket: Socket): () => void {
  const { destroy } = socket;
  let postponed: Error | undefined;
  socket.destroy = (error?: NodeJS.ErrnoException): Socket => {
    if (error?.code !== "UND_ERR_INFO") return destroy.call(socket, error);
    postponed = error;
    return socket;
  };
  return () => {
    socket.destroy = destroy;
    if (postponed) socket.destroy(postponed);
  };
}
