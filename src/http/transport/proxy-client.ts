import type { Socket } from "node:net";
import { queueMicrotask } from "../clock.js";
import type { ConnectionOptions } from "../model/connection-options.js";
import { clientForProxy, type Dial, dial, type OnSocket, proxyCredentials } from "./dial.js";
import { TunnelRefusal } from "./failures.js";
import type { Client, DispatchOptions, Handler } from "./undici.js";

export type Sender = Pick<Client, "destroy"> & { dispatch(request: DispatchOptions, handler: Handler): void };

/** A proxy that answers the plain request as it answered `CONNECT`, with one of these, has not reached the server. */
const PROXY_FAILURES = new Set([502, 503, 504]);
/** This asks for credentials, which a plain request would lack just as well. */
const PROXY_AUTHENTICATION_REQUIRED = 407;

/**
 * One connection to an `http:` origin through a proxy. It asks for a tunnel, and if the proxy refuses, sends requests to
 * the proxy in plain form. It asks before any client has the request, since a client that fails destroys a stream body.
 */
export class ProxyClient implements Sender {
  readonly #options: ConnectionOptions;
  readonly #onSocket: OnSocket;
  readonly #onDisconnect: () => void;
  readonly #createTunnelled: (dial: Dial) => Sender;
  #client: Sender | undefined;
  #refusal: TunnelRefusal | undefined;
  #isDestroyed = false;

  constructor(
    options: ConnectionOptions,
    onSocket: OnSocket,
    onDisconnect: () => void,
    createTunnelled: (dial: Dial) => Sender,
  ) {
    this.#options = options;
    this.#onSocket = onSocket;
    this.#onDisconnect = onDisconnect;
    this.#createTunnelled = createTunnelled;
  }

  get isPlain(): boolean {
    return this.#refusal !== undefined;
  }

  dispatch(request: DispatchOptions, handler: Handler): void {
    if (!this.#client) this.#connect(request, handler);
    else if (this.#refusal) this.#client.dispatch(this.#inPlainForm(request), failingOnRepeat(this.#refusal, handler));
    else this.#client.dispatch(request, handler);
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#client?.destroy(null, () => {});
  }

  #connect(request: DispatchOptions, handler: Handler): void {
    const { host, hostname, protocol, port } = new URL(request.origin);
    dial({ host, hostname, protocol, port }, this.#options, this.#onSocket, (error, tunnel) => {
      if (this.#isDestroyed) return void tunnel?.destroy();
      if (tunnel) this.#client = this.#createTunnelled(startingWith(tunnel));
      else if (error instanceof TunnelRefusal && error.status !== PROXY_AUTHENTICATION_REQUIRED) {
        this.#refusal = error;
        this.#client = clientForProxy(this.#options, this.#onSocket, this.#onDisconnect);
      } else return handler.onError(error as Error);
      this.dispatch(request, handler);
    });
  }

  #inPlainForm(request: DispatchOptions): DispatchOptions {
    const proxy = new URL(String(this.#options.proxy));
    const headers = { host: new URL(request.origin).host, ...proxyCredentials(proxy), ...request.headers };
    return { ...request, origin: proxy.origin, path: request.origin + request.path, headers };
  }
}

/** A `dial` whose first connection is open already. */
function startingWith(socket: Socket): Dial {
  const unused = [socket];
  return (endpoint, options, onSocket, done) => {
    if (!unused.pop()) return dial(endpoint, options, onSocket, done);
    onSocket(socket);
    queueMicrotask(() => done(null, socket));
  };
}

/** Keeps a failure of the proxy from passing for the server's answer. */
function failingOnRepeat(refusal: TunnelRefusal, handler: Handler): Handler {
  return {
    onConnect: (abort) => handler.onConnect(abort),
    onHeaders(status, headers, resume) {
      if (status === refusal.status && PROXY_FAILURES.has(status)) handler.onError(refusal);
      return handler.onHeaders(status, headers, resume);
    },
    onData: (chunk) => handler.onData(chunk),
    onComplete: (trailers, restOfUpload) => handler.onComplete(trailers, restOfUpload),
    onUpgrade: (status, headers, socket) => handler.onUpgrade(status, headers, socket),
    onError: (error) => handler.onError(error),
  };
}
