import type { ClientHttp2Session, ClientHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import { setImmediate } from "../clock.js";
import { isStreamed } from "./dispatch-options.js";
import { connectionClosed, Http2Reset, headTooLarge, paddedHeader } from "./failures.js";
import { flattenHeaders, LARGEST_HEAD, type ParsedHeaders } from "./head.js";
import { http2RequestOf, upload } from "./http2-request.js";
import type { DispatchOptions, Handler } from "./undici.js";

/** How much a server may send ahead of the reader. */
const WINDOW = 512 * 1024;

/** Node's defaults refuse heads that HTTP/1.1 takes. `LARGEST_HEAD` is the limit for both versions. */
const SESSION_OPTIONS = {
  maxHeaderListPairs: LARGEST_HEAD,
  maxSendHeaderBlockLength: 16 * 1024 * 1024,
  maxSessionMemory: 64,
  // Otherwise Node drops a header with a space around its value, and says nothing. Node 20 lacks this option.
  strictFieldWhitespaceValidation: false,
  settings: { enablePush: false, initialWindowSize: WINDOW },
};

type ResponseHandler = Pick<Handler, "onHeaders" | "onData" | "onComplete" | "onError">;

/** HTTP/2 on a connected socket, for one request at a time. It is the only code that uses `node:http2`. */
export class Http2Session {
  readonly #socket: Socket;
  readonly #session: ClientHttp2Session;
  /**
   * The session's private parts, its native handle among them. Node 20 and 22 let go of that handle a turn before they
   * free a stream with half a head, and abort the process if the garbage collector runs in between.
   */
  readonly #keptParts: unknown[] = [];
  #stream: ClientHttp2Stream | undefined;
  /** Ends the request that is under way, with an error. */
  #fail: ((error: Error) => void) | undefined;
  #isDestroyed = false;
  #goaway: { code: number; lastStreamId: number } | undefined;

  constructor(origin: string, socket: Socket, onClose: () => void) {
    this.#socket = socket;
    // These listeners come before Node's own, which end an open stream as if its response were whole.
    const failOpenStream = (error: Error): void => {
      if (!this.#stream?.closed) this.#fail?.(error);
    };
    socket.on("error", failOpenStream).on("close", () => failOpenStream(connectionClosed()));
    const { connect } = process.getBuiltinModule("node:http2");
    this.#session = connect(origin, { ...SESSION_OPTIONS, createConnection: () => socket })
      .on("connect", () => {
        this.#keptParts.push(
          ...Object.getOwnPropertySymbols(this.#session).map((key) => Reflect.get(this.#session, key)),
        );
        if (this.isOpen) this.#session.setLocalWindowSize(WINDOW);
      })
      .on("goaway", (code, lastStreamId) => {
        this.#goaway = { code, lastStreamId };
        if (code !== 0) failOpenStream(new Http2Reset("connection", code));
      })
      .on("stream", (pushed: ClientHttp2Stream) => pushed.on("error", () => {}).destroy())
      // The stream reports an error of the session as its own.
      .on("error", () => {})
      .on("close", onClose);
  }

  /** Whether another request can be sent. */
  get isOpen(): boolean {
    return !this.#isDestroyed && !this.#session.closed && !this.#session.destroyed && !this.#socket.destroyed;
  }

  /** Whether the server has said that it is closing the connection, and has not acted on the last request. */
  get hasSkippedRequest(): boolean {
    return (this.#goaway?.lastStreamId ?? Infinity) < (this.#stream?.id ?? 0);
  }

  /** Sends a request, and calls `onComplete` or `onError` once. Throws if the request cannot be started. */
  send(options: DispatchOptions, handler: ResponseHandler): void {
    const request = http2RequestOf(options);
    // Only a signal makes Node cancel a stream without ending it first, which would pass half an upload off as whole.
    const cancellation = new AbortController();
    const stream = this.#session.request(request.headers, { endStream: !request.body, signal: cancellation.signal });
    let status: number | undefined;
    let trailers: string[] = [];
    let streamError: NodeJS.ErrnoException | undefined;
    let isOver = false;

    const finish = (error?: Error): void => {
      if (isOver) return;
      isOver = true;
      this.#fail = undefined;
      // A server may accept an upload first and read it afterwards. Any other upload is of no use by now.
      const isAccepted = !error && status !== undefined && status < 300;
      if (isAccepted && uploaded && !stream.writableFinished && !stream.closed) {
        handler.onComplete(trailers, { ended: endOfUpload(stream, uploaded).finally(stopUpload), channel: stream });
        return;
      }
      if (error) cancellation.abort();
      stopUpload();
      if (error) handler.onError(error);
      else handler.onComplete(trailers);
    };
    const stopUpload = (): void => {
      if (!stream.writableFinished) cancellation.abort();
      if (isStreamed(options.body)) destroyNodeStream(options.body);
    };
    // A stream that was paused still holds data when it fails, even once Node has destroyed it.
    const readRest = (): void => {
      stream.off("data", onData);
      if (status === undefined) return;
      for (let chunk = stream.read(); chunk !== null; chunk = stream.read()) onData(chunk);
    };
    const onEnd = (): void => {
      if (isOver) return;
      readRest();
      const reset = stream.rstCode ? new Http2Reset("stream", stream.rstCode) : undefined;
      if (streamError?.code === "ERR_HTTP2_ERROR") finish(streamError);
      else finish(reset ?? (status === undefined ? new Http2Reset("stream", 0) : undefined));
    };
    const onData = (chunk: Buffer): void => {
      if (!isOver && !handler.onData(chunk)) stream.pause();
    };

    this.#stream = stream;
    this.#fail = (error): void => {
      readRest();
      finish(error);
    };
    stream
      .on("response", (headers, _flags, raw?: string[]) => {
        if (isOver) return;
        const list = headerList(headers, raw);
        if (list.reduce((size, text) => size + text.length, 0) >= LARGEST_HEAD) return finish(headTooLarge());
        const fault = paddingFault(list);
        if (fault) return finish(fault);
        status = Number(headers[":status"]);
        handler.onHeaders(status, list, () => stream.resume());
        // Deno would give data before the headers to a listener that was there earlier.
        stream.on("data", onData);
      })
      .on("trailers", (headers, _flags, raw?: string[]) => {
        trailers = headerList(headers, raw);
        const fault = paddingFault(trailers);
        if (fault) finish(fault);
      })
      .on("frameError", (_type, code) => finish(new Http2Reset("stream", code)))
      .on("error", (error) => {
        streamError = error;
      })
      // The end of a destroyed stream comes before its error, so only its close tells what happened.
      .on("end", () => stream.destroyed || onEnd())
      .on("close", onEnd);
    const uploaded = request.body && upload(stream, request);
    uploaded?.catch(finish);
  }

  destroy(): void {
    this.#fail?.(connectionClosed());
    this.#isDestroyed = true;
    // This may run while Node is reading frames, and Node aborts the process if their session is destroyed then.
    setImmediate(() => {
      this.#session.destroy();
      this.#socket.destroy();
      setImmediate(() => this.#keptParts.splice(0));
    });
  }
}

function endOfUpload(stream: ClientHttp2Stream, uploaded: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.on("close", resolve);
    uploaded.catch(reject);
  });
}

/** Alternating names and values. The raw list is preferred, since Node's object drops the repeats of many headers. */
function headerList(parsed: object, raw: string[] | undefined): string[] {
  const list = raw ?? flattenHeaders(parsed as ParsedHeaders);
  return list.filter((_, index) => !list[index - (index % 2)]?.startsWith(":"));
}

/** RFC 9113 calls a response malformed if a header's value starts or ends with a space or a tab. */
function paddingFault(list: readonly string[]): Error | undefined {
  const padded = list.findIndex((text, index) => index % 2 === 1 && /^[\t ]|[\t ]$/.test(text));
  return padded === -1 ? undefined : paddedHeader(list[padded - 1] as string);
}

/** Frees a Node stream at once. Its reader may be waiting for a chunk that never comes. */
function destroyNodeStream(body: unknown): void {
  const stream = body as { pipe?: unknown; destroy?(): void };
  if (typeof stream.pipe === "function") stream.destroy?.();
}
