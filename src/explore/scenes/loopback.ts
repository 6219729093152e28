// Refuses a host that is not this machine. It goes by the URL alone, since even looking a name up sends something.
import type { Middleware } from "../../http/client/context.js";

/** `URL` has turned every other spelling of these addresses into one of these. */
const LOOPBACK = /^(?:localhost|127\.\d+\.\d+\.\d+|\[::1\]|\[::ffff:7f[\da-f]{2}:[\da-f]{1,4}\])$/;

export function requireLoopback(url: string): void {
  const { hostname } = new URL(url);
  if (LOOPBACK.test(hostname)) return;
  throw new TypeError(
    `${hostname} is not a loopback host, so nothing was sent there. Exploring creates, changes and deletes data. ` +
      "If that server is yours and can be thrown away, say so with { remote: true } or --remote.",
  );
}

export const onlyToLoopback: Middleware = (request, next) => {
  requireLoopback(request.url);
  return next(request);
};
