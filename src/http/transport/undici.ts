// undici's index is slow to load, installs an agent under the user's global `fetch`, and is swapped for a shim by Bun.
// So this file reaches for its parts. Their paths are internal, which is why package.json pins the version.
import type { Socket } from "node:net";
// @ts-expect-error undici declares types only for its index.
import untypedBuildConnector from "undici/lib/core/connect.js";
// @ts-expect-error undici declares types only for its index.
import UntypedClient from "undici/lib/dispatcher/client.js";

export type RawHeaders = readonly (Buffer | string)[];

export interface DispatchOptions {
  readonly origin: string;
  readonly method: string;
  readonly path: string;
  readonly headers: Readonly<Record<string, string | readonly string[]>>;
  readonly body?: unknown;
  readonly upgrade?: string | undefined;
  /** `false` keeps the connection open where undici would ask to close it: after a HEAD, or a GET with a body. */
  readonly reset?: false | undefined;
}

/** A request's body that is still leaving when the server has accepted the request. */
export interface RestOfUpload {
  /** Resolves once the body has left, or the server has hung up on it. It rejects if the body fails. */
  readonly ended: Promise<void>;
  /** The socket or the HTTP/2 stream. Its own timer can tell a slow write from one that has stalled. */
  readonly channel: { setTimeout(milliseconds: number, onIdle?: () => void): unknown };
}

/** The callbacks that undici 7 uses inside, and so calls with no adapter. The HTTP/2 client calls them too. */
export interface Handler {
  onConnect(abort: (reason: Error) => void): void;
  onHeaders(status: number, headers: RawHeaders, resume: () => void): boolean;
  /** Returning `false` pauses the response until `resume` is called. */
  onData(chunk: Buffer): boolean;
  /** undici never passes `restOfUpload`. */
  onComplete(trailers: RawHeaders, restOfUpload?: RestOfUpload): void;
  onUpgrade(status: number, headers: RawHeaders, socket: Socket): void;
  onError(error: Error): void;
}

/** Where a socket connects to. */
export interface Endpoint {
  readonly host: string;
  readonly hostname: string;
  readonly protocol: string;
  readonly port: string;
  /** The name that TLS asks for and verifies, where it is not `hostname`. */
  readonly servername?: string;
  readonly httpSocket?: Socket;
}

/** An error of the HTTP/1.1 parser. Our patch adds `fault`, so a user's own undici gives none. */
export interface ParseError extends Error {
  readonly fault?: { readonly chunk: Buffer; readonly offset: number; readonly headers: readonly Buffer[] };
}

export type OnConnected = (error: Error | null, socket?: Socket) => void;

/** One connection to one origin. It connects when it has a request. */
export interface Client {
  dispatch(options: DispatchOptions, handler: Partial<Handler>): void;
  destroy(error: Error | null, onDestroyed: () => void): void;
}

export const Client: new (
  origin: string,
  options: { connect(endpoint: Endpoint, done: OnConnected): void } & Record<string, unknown>,
) => Client & { on(event: "disconnect", listener: () => void): void } = UntypedClient;

export const buildConnector: (options: object) => (endpoint: Endpoint, done: OnConnected) => Socket =
  untypedBuildConnector;

/** The WebSocket client brings all of undici's `fetch` with it, so it loads apart from the rest. */
export async function loadWebSocket(): Promise<typeof import("undici").WebSocket> {
  // @ts-expect-error undici declares types only for its index.
  const loaded = await import("undici/lib/web/websocket/websocket.js");
  return loaded.default.WebSocket;
}
