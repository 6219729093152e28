import type { Socket } from "node:net";
import { clearTimeout, setDeadline } from "../clock.js";
import type { Closable } from "../model/lifecycle.js";
import { bodyLimitProblem, closedProblem, type Problem, undecodableProblem } from "../model/problem.js";
import { type Call, type StartedCall, timeoutOf } from "../model/state.js";
import type { OutgoingRequest } from "../model/wire.js";
import { ByteCollector, type FlowControl, type Sink, type StreamSink } from "./body-sink.js";
import { Connection } from "./connection.js";
import { contentCodings, decompressAll } from "./decompress.js";
import { claimBody, dispatchOptionsOf, headerProblem, isStreamed } from "./dispatch-options.js";
import { connectionClosed, impossibleStatus } from "./failures.js";
import { Head, HeaderList } from "./head.js";
import { networkProblem, type Progress, timeoutProblem } from "./network-problem.js";
import { proxyProblem } from "./proxy-choice.js";
import type { DispatchOptions, Handler, RawHeaders, RestOfUpload } from "./undici.js";
import { dispatchThrough } from "./user-dispatcher.js";

const NO_BYTES = Buffer.alloc(0);
const NO_TRAILERS = new HeaderList([]);
/** How many milliseconds a complete response waits for an upload that does not move. */
const LONGEST_STALL = 500;

/** Takes over a response that stays open. If `open` returns `undefined`, the body is read whole, for the report. */
export interface StreamReader {
  open?(head: Head, flow: FlowControl): StreamSink | undefined;
  upgrade?(head: Head, socket: Socket): void;
}

type TransferResult =
  /** With `undecodable`, the status and the headers are good but the body could not be decompressed. */
  | {
      readonly head: Head;
      readonly bytes: Buffer;
      readonly trailers: HeaderList;
      readonly undecodable?: Problem;
      readonly isPlainProxied?: boolean;
      readonly problem?: undefined;
    }
  | { readonly head: Head | undefined; readonly problem: Problem };

/** Sends one request and reads its response, by the deadline. It never rejects. */
export function transfer(
  outgoing: OutgoingRequest,
  call: StartedCall,
  deadline: number,
  reader?: StreamReader,
): TransferResult | Promise<TransferResult> {
  const unsent = (problem: Problem): TransferResult => ({ head: undefined, problem });
  const refusal =
    headerProblem(outgoing) ?? proxyProblem(call.context.connection, outgoing.origin) ?? claimBody(outgoing);
  if (refusal) return unsent(refusal);
  if (call.context.lifecycle.generation !== call.generation) return unsent(closedProblem());
  const options = dispatchOptionsOf(outgoing, reader?.upgrade && "websocket");
  return new Promise((resolve) => new Transfer(options, call, reader, resolve).start(deadline));
}

class Transfer implements Handler, Closable {
  readonly #options: DispatchOptions;
  readonly #call: Call;
  readonly #reader: StreamReader | undefined;
  readonly #resolve: (result: TransferResult) => void;
  readonly #body = new ByteCollector();
  #deadline = 0;
  #timer: NodeJS.Timeout | undefined;
  #connection: Connection | undefined;
  #abort: ((reason: Error) => void) | undefined;
  #head: Head | undefined;
  #trailers = NO_TRAILERS;
  #decompressor: (Sink & FlowControl) | undefined;
  #stream: StreamSink | undefined;
  #announcedBytes: number | undefined;
  #wireBytes = 0;
  #isPlainProxied = false;
  /** Whether the response is complete, and the request's body still leaving. */
  #isUploading = false;
  #isOver = false;

  constructor(
    options: DispatchOptions,
    call: Call,
    reader: StreamReader | undefined,
    resolve: (it: TransferResult) => void,
  ) {
    this.#options = options;
    this.#call = call;
    this.#reader = reader;
    this.#resolve = resolve;
  }

  start(deadline: number): void {
    const { context } = this.#call;
    this.#deadline = deadline;
    this.#timer = setDeadline(deadline, () => this.#fail(timeoutProblem(timeoutOf(this.#call), this.#progress())));
    if (!context.dispatcher) this.#connection = Connection.take(this.#options, context);
    context.lifecycle.open.add(this);
    if (context.dispatcher) dispatchThrough(context.dispatcher, this.#options, this);
    else this.#connection?.dispatch(this.#options, this);
  }

  onConnect(abort: (reason: Error) => void): void {
    if (this.#isOver) abort(new Error("The request was given up"));
    else this.#abort = abort;
  }

  onHeaders(status: number, headers: RawHeaders, resume: () => void): boolean {
    if (status < 100 || status === 101) this.onError(impossibleStatus(status));
    if (status < 200 || this.#isOver) return true;
    const head = new Head(status, headers);
    this.#head = head;
    this.#isPlainProxied = this.#connection?.isPlainProxied ?? false;
    // Once the response is complete, the socket may be carrying another one.
    const resumeInput = (): void => void (this.#abort && resume());
    if (this.#hasBody(head)) this.#prepareForBody(head, resumeInput);

    this.#stream = this.#reader?.open?.(head, {
      resume: () => (this.#decompressor ? this.#decompressor.resume() : resumeInput()),
      stop: () => this.#finish(),
    });
    if (this.#stream) {
      clearTimeout(this.#timer);
      this.#connection?.unref();
      this.#resolve({ head, bytes: NO_BYTES, trailers: this.#trailers });
    } else if (!this.#decompressor && (this.#announcedBytes ?? 0) > this.#call.context.bodyLimit) {
      this.#fail(bodyLimitProblem("the body", this.#call.context.bodyLimit));
    }
    return true;
  }

  onData(chunk: Buffer): boolean {
    if (this.#isOver) return true;
    this.#wireBytes += chunk.length;
    const wantsMore = this.#decompressor ? this.#decompressor.write(chunk) : this.#take(chunk);
    // Never pause on the last byte: undici would then mistake the end of the socket for a cut-off body.
    return wantsMore || this.#wireBytes === this.#announcedBytes;
  }

  onComplete(trailers: RawHeaders, restOfUpload?: RestOfUpload): void {
    restOfUpload?.ended.catch((error) => this.#fail(networkProblem(error, this.#progress())));
    if (this.#isOver) return;
    if (this.#isCutOff()) {
      this.onError(connectionClosed());
      return;
    }
    if (trailers.length > 0) this.#trailers = new HeaderList(trailers);
    this.#abort = undefined;
    if (!restOfUpload) this.#complete();
    // The end of a stream's messages does not wait, since what feeds its upload may be waiting for that end.
    else if (this.#stream) this.#endBody();
    else this.#waitFor(restOfUpload);
  }

  onUpgrade(status: number, headers: RawHeaders, socket: Socket): void {
    this.#abort = undefined;
    this.#connection?.detach();
    this.#connection = undefined;
    this.#head = new Head(status, headers);
    if (this.#isOver) socket.destroy();
    else this.#reader?.upgrade?.(this.#head, socket);
    this.#succeed();
  }

  onError(error: Error): void {
    if (this.#isOver) return;
    // A 304 may carry the `content-length` of the cached body, and undici then reports the missing body as cut off.
    if (this.#head && !this.#hasBody(this.#head)) this.#succeed();
    else this.#fail(networkProblem(error, this.#progress()));
  }

  close(): void {
    this.#fail(closedProblem());
  }

  #waitFor({ ended, channel }: RestOfUpload): void {
    this.#isUploading = true;
    const onStall = (): void => this.#stopWaitingFor(ended);
    channel.setTimeout(LONGEST_STALL, onStall);
    const complete = (): void => {
      channel.setTimeout(0, onStall);
      // After a stall, the response has been given already.
      if (this.#connection) this.#complete();
    };
    ended.then(complete, () => {});
  }

  /** The server may never read on, and a stream may be waiting for the response. If it moves again, the rest still leaves. */
  #stopWaitingFor(ended: Promise<void>): void {
    const connection = this.#connection;
    if (this.#isOver || !connection) return;
    this.#connection = undefined;
    connection.closeAfter(ended, this.#deadline);
    this.#endBody();
  }

  #complete(): void {
    if (this.#isOver) return;
    this.#connection?.release();
    this.#connection = undefined;
    this.#endBody();
  }

  #endBody(): void {
    if (this.#decompressor) this.#decompressor.end();
    else this.#succeed();
  }

  #hasBody({ status }: Head): boolean {
    return this.#options.method !== "HEAD" && status !== 204 && status !== 304;
  }

  /**
   * A body is reported as complete when its HTTP/2 stream was reset with `NO_ERROR`, or when it has no length and its
   * socket was reset. Both may be cut off.
   */
  #isCutOff(): boolean {
    if (!this.#connection) return false;
    if (this.#announcedBytes !== undefined) return this.#wireBytes < this.#announcedBytes;
    if (!this.#connection.wasReset || !this.#head || this.#head.last("transfer-encoding") !== undefined) return false;
    // One reset is harmless: a server causes it by refusing an upload and closing the socket with the upload unread.
    return this.#options.body === undefined || this.#head.status < 400;
  }

  #prepareForBody(head: Head, resumeInput: () => void): void {
    const length = head.last("content-length");
    if (length !== undefined) this.#announcedBytes = Number(length);
    const codings = contentCodings(head);
    if (codings.length === 0) return;
    const output = { write: (chunk: Buffer) => this.#take(chunk), end: () => this.#succeed() };
    this.#decompressor = decompressAll(codings, output, resumeInput, (reason) => {
      const undecodable = undecodableProblem(reason);
      this.#stream?.fail(undecodable);
      this.#finish({ head, bytes: NO_BYTES, trailers: this.#trailers, undecodable });
    });
  }

  #take(chunk: Buffer): boolean {
    if (this.#isOver) return true;
    if (this.#stream) return this.#stream.write(chunk);
    const { bodyLimit } = this.#call.context;
    if (this.#body.size + chunk.length <= bodyLimit) this.#body.add(chunk);
    else this.#fail(bodyLimitProblem(this.#decompressor ? "the decompressed body" : "the body", bodyLimit));
    return true;
  }

  #succeed(): void {
    if (this.#isOver || !this.#head) return;
    this.#stream?.end();
    this.#finish({
      head: this.#head,
      bytes: this.#body.bytes(),
      trailers: this.#trailers,
      isPlainProxied: this.#isPlainProxied,
    });
  }

  #fail(problem: Problem): void {
    if (this.#isOver) return;
    this.#stream?.fail(problem);
    this.#finish({ head: this.#head, problem });
  }

  /** Releases everything. If the response is still arriving, its connection is closed. */
  #finish(result?: TransferResult): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#body.clear();
    clearTimeout(this.#timer);
    this.#call.context.lifecycle.open.delete(this);
    this.#decompressor?.stop();
    const abort = this.#abort;
    this.#abort = undefined;
    // Closing is safer than aborting: undici throws out of reach if it reads the end of an aborted response.
    if (this.#connection) this.#connection.close();
    else abort?.(new Error("The request was given up"));
    if (result) this.#resolve(result);
  }

  #stage(): Progress["stage"] {
    if (this.#isUploading) return "uploading";
    if (this.#head) return "reading";
    return this.#abort ? "waiting" : "connecting";
  }

  #progress(): Progress {
    return {
      peer: this.#call.context.connection.socketPath ?? new URL(this.#options.origin).host,
      stage: this.#stage(),
      isBodyStreamed: isStreamed(this.#options.body),
      isReused: this.#connection?.isReused ?? false,
      receivedBytes: this.#wireBytes,
      announcedBytes: this.#announcedBytes,
    };
  }
}
