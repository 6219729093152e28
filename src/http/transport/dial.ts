import type { LookupFunction, Socket } from "node:net";
import { queueMicrotask } from "../clock.js";
import type { ConnectionOptions } from "../model/connection-options.js";
import { authorizationIn } from "../model/url-text.js";
import { TransportFailure, TunnelRefusal } from "./failures.js";
import { createHttp1Client } from "./http1-client.js";
import { buildConnector, type Client, type Endpoint, type OnConnected } from "./undici.js";

/** Called with each socket as soon as it exists, so that it can be destroyed while it is still connecting. */
export type OnSocket = (socket: Socket) => void;

export type Dial = typeof dial;

const LOOPBACK = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];

/** Resolves `localhost` to both address families, as RFC 6761 allows. Many hosts files list only one of them. */
const lookUpLoopback: LookupFunction = (_hostname, options, done) => {
  void Promise.resolve().then(() => (options.all ? done(null, LOOPBACK) : done(null, "127.0.0.1", 4)));
};

/** Connects to an endpoint, through the proxy if there is one. Every failure goes to `done`. */
export function dial(endpoint: Endpoint, options: ConnectionOptions, onSocket: OnSocket, done: OnConnected): void {
  const connect = (to: Endpoint): void => {
    try {
      onSocket(createSocket(to, options, done));
    } catch (error) {
      // A key or a certificate that cannot be read is thrown, and not emitted.
      queueMicrotask(() => done(error as Error));
    }
  };
  if (options.proxy === undefined) {
    connect(endpoint);
    return;
  }
  openTunnel(endpoint, options, onSocket, (error, tunnel) => {
    if (error || !tunnel) done(error);
    else if (endpoint.protocol === "https:") connect({ ...endpoint, httpSocket: tunnel });
    else done(null, tunnel);
  });
}

function createSocket(endpoint: Endpoint, options: ConnectionOptions, done: OnConnected): Socket {
  const { ca, cert, key, rejectUnauthorized, socketPath, http2 } = options;
  const isLocalhost = endpoint.hostname === "localhost" || endpoint.hostname.endsWith(".localhost");
  const connector = buildConnector({
    ...{ ca, cert, key, socketPath, allowH2: http2 },
    ...(rejectUnauthorized === undefined ? {} : { rejectUnauthorized }),
    // The exchange has its own deadline.
    timeout: 0,
    maxCachedSessions: 0,
    autoSelectFamily: true,
    // A closed loopback port refuses at once, so a long wait costs nothing. Under load, Node's default of 250 ms could
    // abandon an address that is about to answer.
    ...(isLocalhost ? { lookup: lookUpLoopback, autoSelectFamilyAttemptTimeout: 60_000 } : {}),
  });
  return readPastFailedWrites(connector(endpoint, done));
}

/** A client that talks to the proxy itself. */
export function clientForProxy(options: ConnectionOptions, onSocket: OnSocket, onDisconnect?: () => void): Client {
  const trust = { ca: options.ca, rejectUnauthorized: options.rejectUnauthorized };
  // undici takes the name that TLS verifies from the `host` header, which here names the server and not the proxy.
  const connect = (toProxy: Endpoint, done: OnConnected): void =>
    dial({ ...toProxy, servername: "" }, trust, onSocket, done);
  return createHttp1Client(new URL(String(options.proxy)).origin, connect, onDisconnect);
}

export function proxyCredentials(proxy: URL): Record<string, string> {
  const credentials = authorizationIn(proxy);
  return credentials ? { "proxy-authorization": credentials } : {};
}

function openTunnel(endpoint: Endpoint, options: ConnectionOptions, onSocket: OnSocket, done: OnConnected): void {
  const proxy = new URL(String(options.proxy));
  const authority = endpoint.port ? endpoint.host : `${endpoint.host}:${endpoint.protocol === "https:" ? 443 : 80}`;
  const headers = { host: authority, ...proxyCredentials(proxy) };
  const client = clientForProxy(options, onSocket);
  // A report must not blame the server for a failure of the proxy.
  const fail = (what: string, code: string): void =>
    done(new TransportFailure(`the proxy ${proxy.host} ${what}`, code));
  client.dispatch(
    { origin: proxy.origin, method: "CONNECT", path: authority, headers },
    {
      onConnect() {},
      onUpgrade(status, _headers, socket) {
        if (status >= 200 && status < 300) return done(null, socket);
        socket.destroy();
        done(new TunnelRefusal(proxy.host, authority, status));
      },
      onError({ code = "ECONNRESET" }: NodeJS.ErrnoException) {
        // The code is changed because undici would reconnect for ever on `UND_ERR_SOCKET`.
        if (code === "UND_ERR_SOCKET") fail("closed the connection", "ECONNRESET");
        else fail("could not be reached", code);
      },
    },
  );
}

type Done = (error?: NodeJS.ErrnoException | null) => void;

/**
 * A server may answer an upload early and hang up. The next write then fails, and Node would destroy the socket with
 * the answer still unread. So such a write is left pending, and the socket ends when reading does.
 */
function readPastFailedWrites(socket: Socket): Socket {
  const { _write: write, _writev: writeMany } = socket;
  const unlessHungUp =
    (done: Done): Done =>
    (error) => {
      if (error?.code !== "EPIPE" && error?.code !== "ECONNRESET") done(error);
    };
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, unlessHungUp(done));
  if (writeMany) socket._writev = (chunks, done) => writeMany.call(socket, chunks, unlessHungUp(done));
  return socket;
}
