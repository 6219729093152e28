import type { LookupFunction, Socket } from "node:net";
import type { ConnectionOptions } from "../model/connection-options.js";
import { authorizationIn } from "../model/url-text.js";
import { whileParserCompiles } from "./parser-tiering.js";
import { buildConnector, Client, type ConnectTarget, type OnConnected } from "./undici.js";

/** Called with each socket as soon as it exists, so that it can be destroyed while it is still connecting. */
type OnSocket = (socket: Socket) => void;

/** A failure to reach the proxy, or a refusal by it. A report must not blame the server for it. */
export class ProxyFailure extends Error {
  readonly code: string;

  constructor(message: string, code: string) {
    super(message);
    this.code = code;
  }
}

const LOOPBACK = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];

/** Resolves `localhost` to both address families, as RFC 6761 allows. Many hosts files list only one of them. */
const lookUpLoopback: LookupFunction = (_hostname, options, done) => {
  void Promise.resolve().then(() => (options.all ? done(null, LOOPBACK) : done(null, "127.0.0.1", 4)));
};

export function dial(endpoint: ConnectTarget, options: ConnectionOptions, onSocket: OnSocket, done: OnConnected): void {
  if (options.proxy === undefined) {
    onSocket(createSocket(endpoint, options, done));
    return;
  }
  openTunnel(endpoint, options, onSocket, (error, tunnel) => {
    if (error || !tunnel) done(error);
    else if (endpoint.protocol === "https:") onSocket(createSocket({ ...endpoint, httpSocket: tunnel }, options, done));
    // undici chooses its protocol by this property.
    else done(null, options.http2 ? Object.assign(tunnel, { alpnProtocol: "h2" }) : tunnel);
  });
}

function createSocket(endpoint: ConnectTarget, options: ConnectionOptions, done: OnConnected): Socket {
  const { ca, cert, key, rejectUnauthorized, socketPath, http2 } = options;
  const isLocalhost = endpoint.hostname === "localhost" || endpoint.hostname.endsWith(".localhost");
  const connector = buildConnector({
    ...{ ca, cert, key, socketPath, allowH2: http2, useH2c: http2 },
    ...(rejectUnauthorized === undefined ? {} : { rejectUnauthorized }),
    // The exchange has its own deadline.
    timeout: 0,
    maxCachedSessions: 0,
    autoSelectFamily: true,
    // A closed loopback port refuses at once, so a long wait costs nothing. Under load, Node's default of 250 ms could
    // abandon an address that is about to answer.
    ...(isLocalhost ? { lookup: lookUpLoopback, autoSelectFamilyAttemptTimeout: 60_000 } : {}),
  });
  const socket = connector(endpoint, (error) => (error ? done(error) : whileParserCompiles(() => done(null, socket))));
  return readPastFailedWrites(socket);
}

function openTunnel(endpoint: ConnectTarget, options: ConnectionOptions, onSocket: OnSocket, done: OnConnected): void {
  const proxy = new URL(String(options.proxy));
  const authority = endpoint.port ? endpoint.host : `${endpoint.host}:${endpoint.protocol === "https:" ? 443 : 80}`;
  const credentials = authorizationIn(proxy);
  const headers = { host: authority, ...(credentials ? { "proxy-authorization": credentials } : {}) };
  const trust = { ca: options.ca, rejectUnauthorized: options.rejectUnauthorized };
  const client = new Client(proxy.origin, {
    connect: (toProxy, connected) => onSocket(createSocket(toProxy, trust, connected)),
    headersTimeout: 0,
  });
  const fail = (what: string, code: string): void => done(new ProxyFailure(`the proxy ${proxy.host} ${what}`, code));
  client.dispatch(
    { origin: proxy.origin, method: "CONNECT", path: authority, headers },
    {
      onConnect() {},
      onUpgrade(status, _headers, socket) {
        if (status >= 200 && status < 300) return done(null, socket);
        socket.destroy();
        fail(`refused a tunnel to ${authority} with status ${status}`, "ECONNREFUSED");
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
