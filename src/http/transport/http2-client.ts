import { isIP, type Socket } from "node:net";
import type { TLSSocket } from "node:tls";
import { clearTimeout, queueMicrotask, setImmediate, setTimeout } from "../clock.js";
import type { ConnectionOptions } from "../model/connection-options.js";
import type { Dial, OnSocket } from "./dial.js";
import { hasToken, isStreamed } from "./dispatch-options.js";
import { createHttp1Client, LONGEST_IDLE } from "./http1-client.js";
import { Http2Session } from "./http2-session.js";
import type { Client, DispatchOptions, Endpoint, Handler, OnConnected } from "./undici.js";

/**
 * One connection to one origin, like undici's `Client`, for a context that asks for HTTP/2. It connects when it has a
 * request, and hands the socket over to undici if the server chooses HTTP/1.1 in the TLS handshake.
 */
export class Http2Client {
  readonly #options: ConnectionOptions;
  readonly #onSocket: OnSocket;
  readonly #onDisconnect: () => void;
  readonly #dial: Dial;
  #socket: Socket | undefined;
  #session: Http2Session | undefined;
  #fallback: Client | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #isDestroyed = false;

  constructor(options: ConnectionOptions, onSocket: OnSocket, onDisconnect: () => void, dial: Dial) {
    this.#dial = dial;
    this.#options = options;
    this.#onSocket = (socket): void => {
      this.#socket = socket;
      onSocket(socket);
    };
    this.#onDisconnect = onDisconnect;
  }

  dispatch(request: DispatchOptions, handler: Handler): void {
    clearTimeout(this.#idleTimer);
    const session = this.#session;
    if (this.#fallback) this.#fallback.dispatch(request, handler);
    else if (!session) this.#connect(request, handler);
    else {
      this.#socket?.ref();
      // A turn of the event loop lets a close that is already on its way arrive first.
      setImmediate(() =>
        session.isOpen ? this.#send(session, request, handler, true) : this.#connect(request, handler),
      );
    }
  }

  destroy(): void {
    this.#isDestroyed = true;
    clearTimeout(this.#idleTimer);
    this.#fallback?.destroy(null, () => {});
    if (this.#session) this.#session.destroy();
    else this.#socket?.destroy();
  }

  #connect(request: DispatchOptions, handler: Handler): void {
    if (this.#isDestroyed) return;
    this.#session?.destroy();
    this.#session = undefined;
    const onConnected: OnConnected = (error, socket) => {
      if (error || !socket) handler.onError(error as Error);
      else if (this.#isDestroyed) socket.destroy();
      else if (request.origin.startsWith("https:") && (socket as TLSSocket).alpnProtocol !== "h2") {
        this.#fallBack(request.origin, socket).dispatch(request, handler);
      } else this.#start(socket, request, handler);
    };
    this.#dial(endpointOf(request), this.#options, this.#onSocket, onConnected);
  }

  #start(socket: Socket, request: DispatchOptions, handler: Handler): void {
    try {
      this.#session = new Http2Session(request.origin, socket, () => socket === this.#socket && this.#onDisconnect());
      this.#send(this.#session, request, handler, false);
    } catch (error) {
      handler.onError(error as Error);
    }
  }

  #send(session: Http2Session, request: DispatchOptions, handler: Handler, isReused: boolean): void {
    let canResend = isReused && !isStreamed(request.body);
    const onError = (error: Error): void => {
      // The server closed the idle connection just as the request left, and has said that it did not act on it.
      if (canResend && session.hasSkippedRequest) this.#connect(request, handler);
      else handler.onError(error);
    };
    try {
      handler.onConnect(() => this.destroy());
      session.send(request, {
        onHeaders: (status, headers, resume) => {
          canResend = false;
          return handler.onHeaders(status, headers, resume);
        },
        onData: (chunk) => handler.onData(chunk),
        onComplete: (trailers, restOfUpload) => {
          const rest = (): void => this.#rest(session, request);
          if (!restOfUpload) rest();
          handler.onComplete(trailers, restOfUpload && { ...restOfUpload, ended: restOfUpload.ended.then(rest) });
        },
        onError,
      });
    } catch (error) {
      handler.onError(error as Error);
    }
  }

  /** Keeps the connection for a later request, without keeping the process alive. */
  #rest(session: Http2Session, { headers }: DispatchOptions): void {
    this.#socket?.unref();
    if (hasToken(headers.connection, "close")) session.destroy();
    else this.#idleTimer = setTimeout(() => session.destroy(), LONGEST_IDLE).unref();
  }

  #fallBack(origin: string, socket: Socket): Client {
    const unused = [socket];
    const connect = (endpoint: Endpoint, done: OnConnected): void => {
      // undici connects again by itself if the socket closes before a request is written.
      if (unused.pop()) queueMicrotask(() => done(null, socket));
      else this.#dial(endpoint, { ...this.#options, http2: false }, this.#onSocket, done);
    };
    this.#fallback = createHttp1Client(origin, connect, this.#onDisconnect);
    return this.#fallback;
  }
}

/** As in undici, a `host` header gives the name that TLS asks for and verifies. */
function endpointOf({ origin, headers }: DispatchOptions): Endpoint {
  const { host, hostname, protocol, port } = new URL(origin);
  const name = withoutPort(String(headers.host ?? ""));
  return { host, hostname: withoutPort(hostname), protocol, port, servername: isIP(name) ? "" : name };
}

function withoutPort(host: string): string {
  return /^\[(.*)\]/.exec(host)?.[1] ?? (host.split(":", 1)[0] as string);
}
