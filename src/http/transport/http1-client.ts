import { LARGEST_HEAD } from "./head.js";
import { whileParserCompiles } from "./parser-tiering.js";
import { Client, type Endpoint, type OnConnected } from "./undici.js";

type Connect = (endpoint: Endpoint, done: OnConnected) => void;

/** How long an idle connection stays open, in milliseconds. */
export const LONGEST_IDLE = 4000;

export function createHttp1Client(origin: string, connect: Connect, onDisconnect?: () => void): Client {
  const client = new Client(origin, {
    connect: (endpoint, done) =>
      connect(endpoint, (error, socket) => (error ? done(error) : whileParserCompiles(() => done(null, socket)))),
    // undici's timeouts fire up to a second late, and the exchange has its own deadline.
    headersTimeout: 0,
    bodyTimeout: 0,
    keepAliveMaxTimeout: LONGEST_IDLE,
    maxHeaderSize: LARGEST_HEAD,
  });
  if (onDisconnect) client.on("disconnect", onDisconnect);
  return client;
}
