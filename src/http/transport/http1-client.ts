import type { Socket } from "node:net";
import { LARGEST_HEAD } from "./head.js";
import { Http1Upload } from "./http1-upload.js";
import { whileParserCompiles } from "./parser-tiering.js";
import { Client, type Endpoint, type Handler, type OnConnected } from "./undici.js";

type Connect = (endpoint: Endpoint, done: OnConnected) => void;

/** How long an idle connection stays open, in milliseconds. */
export const LONGEST_IDLE = 4000;

export function createHttp1Client(origin: string, connect: Connect, onDisconnect?: () => void): Client {
  let current: Socket | undefined;
  const client = new Client(origin, {
    connect: (endpoint, done) =>
      connect(endpoint, (error, socket) => {
        current = socket;
        return error ? done(error) : whileParserCompiles(() => done(null, socket));
      }),
    // undici's timeouts fire up to a second late, and the exchange has its own deadline.
    headersTimeout: 0,
    bodyTimeout: 0,
    keepAliveMaxTimeout: LONGEST_IDLE,
    maxHeaderSize: LARGEST_HEAD,
  });
  if (onDisconnect) client.on("disconnect", onDisconnect);
  return {
    dispatch(request, handler) {
      if (request.body === undefined) return client.dispatch(request, handler);
      const upload = new Http1Upload(request, handler as Handler, () => current as Socket);
      client.dispatch(upload.request, upload);
    },
    destroy: (error, onDestroyed) => client.destroy(error, onDestroyed),
  };
}
