import type { Socket } from "node:net";
import { clearTimeout, setDeadline, setImmediate } from "../clock.js";
import type { ConnectionOptions } from "../model/connection-options.js";
import type { Closable, Lifecycle } from "../model/lifecycle.js";
import type { ContextState } from "../model/state.js";
import { type Dial, dial } from "./dial.js";
import { createHttp1Client } from "./http1-client.js";
import { Http2Client } from "./http2-client.js";
import { proxyFor } from "./proxy-choice.js";
import { ProxyClient, type Sender } from "./proxy-client.js";
import type { DispatchOptions, Handler } from "./undici.js";

/**
 * Idle connections, by their options and origin. The pool is shared by the whole process: with one for each context,
 * a suite that makes a context for every request and closes none would hold thousands of sockets.
 */
const idle = new Map<string, Connection[]>();

/** Node reads the stack of the error that ends a socket, and Jest takes tens of milliseconds to write one. */
const CLOSED = Object.assign(new Error("The connection was closed"), { stack: "" });

/** A socket that carries one request at a time. It belongs to the context that used it last, and closes with it. */
export class Connection implements Closable {
  /** Whether the socket has carried an earlier request. */
  isReused = false;
  readonly #key: string;
  readonly #client: Sender;
  #isHttp2 = false;
  #socket: Socket | undefined;
  #owner: Lifecycle | undefined;
  #isIdle = false;

  static take({ origin, headers }: DispatchOptions, context: ContextState): Connection {
    // A `host` header sets the name that TLS verifies, so a socket that was verified for another name will not do.
    const name = headers.host !== undefined && origin.startsWith("https:") ? ` ${headers.host}` : "";
    const proxy = proxyFor(context.connection, origin);
    const key = context.connectionKey + origin + name + (proxy === undefined ? "" : ` ${proxy}`);
    const connection = idle.get(key)?.pop() ?? new Connection(key, origin, { ...context.connection, proxy });
    connection.#isIdle = false;
    connection.#setOwner(context.lifecycle);
    return connection;
  }

  private constructor(key: string, origin: string, options: ConnectionOptions) {
    this.#key = key;
    const onSocket = (socket: Socket): void => {
      this.#socket = socket;
      this.isReused = false;
    };
    const onDisconnect = (): void => {
      if (this.#isIdle) this.close();
    };
    const createClient = (connect: Dial): Sender => {
      this.#isHttp2 = options.http2 === true;
      return options.http2
        ? new Http2Client(options, onSocket, onDisconnect, connect)
        : createHttp1Client(origin, (endpoint, done) => connect(endpoint, options, onSocket, done), onDisconnect);
    };
    const mayBePlain = options.proxy !== undefined && origin.startsWith("http:");
    this.#client = mayBePlain ? new ProxyClient(options, onSocket, onDisconnect, createClient) : createClient(dial);
  }

  /** Whether requests go to a proxy in plain form, because it refused a tunnel. */
  get isPlainProxied(): boolean {
    return this.#client instanceof ProxyClient && this.#client.isPlain;
  }

  /** Whether the server has reset the socket, as opposed to closing it cleanly. */
  get wasReset(): boolean {
    return (this.#socket?.errored as NodeJS.ErrnoException | null)?.code === "ECONNRESET";
  }

  dispatch(options: DispatchOptions, handler: Handler): void {
    this.#client.dispatch(options, handler);
  }

  /** Lets the process end while a response is still arriving. */
  unref(): void {
    this.#socket?.unref();
  }

  /** Leaves the socket to work that nobody waits for. */
  closeAfter(work: Promise<void>, deadline: number): void {
    const close = (): void => {
      clearTimeout(timer);
      this.close();
    };
    const timer = setDeadline(deadline, close).unref();
    this.unref();
    work.then(close, close);
  }

  /**
   * Returns the socket to the pool on the next turn of the event loop. Some servers close it without notice after every
   * response, and the delay gives that close time to arrive before the socket is reused.
   */
  release(): void {
    setImmediate(() => this.#becomeIdle());
  }

  #becomeIdle(): void {
    // A socket with an unfinished upload is not reused, since the next request would wait behind the rest of it.
    if (!this.#socket || this.#socket.destroyed || this.#socket.writableLength > 0) {
      this.close();
      return;
    }
    this.isReused = true;
    this.#isIdle = true;
    const waiting = idle.get(this.#key);
    if (waiting) waiting.push(this);
    else idle.set(this.#key, [this]);
  }

  close(): void {
    const socket = this.#socket;
    this.detach();
    // The HTTP/2 client closes its own socket, once it has told the server.
    if (!this.#isHttp2) socket?.destroy();
  }

  /** Gives up the socket without closing it, once it has been upgraded. */
  detach(): void {
    const waiting = idle.get(this.#key);
    if (this.#isIdle) waiting?.splice(waiting.indexOf(this), 1);
    if (waiting?.length === 0) idle.delete(this.#key);
    this.#isIdle = false;
    this.#socket = undefined;
    this.#setOwner(undefined);
    this.#client.destroy(CLOSED, () => {});
  }

  #setOwner(owner: Lifecycle | undefined): void {
    if (owner === this.#owner) return;
    this.#owner?.open.delete(this);
    this.#owner = owner;
    owner?.open.add(this);
  }
}
