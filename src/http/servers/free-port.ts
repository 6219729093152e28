import { type AddressInfo, createServer, type Server } from "node:net";

// With Node's default of 511, a burst of connections overflows the queue, and the rest are retried a second later.
const BACKLOG = 4096;

/** Gives the port, which is a free one unless it is given. */
export function listenOnLoopback(server: Server, port = 0): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen({ port, host: "127.0.0.1", backlog: BACKLOG }, () => {
      server.off("error", reject);
      resolve((server.address() as AddressInfo).port);
    });
  });
}

/** The system may offer a port again before the server that it was meant for has taken it. */
const givenLately: number[] = [];
const MOST_REMEMBERED = 256;

/** A port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listenOnLoopback(server);
  await new Promise((resolve) => server.close(resolve));
  if (givenLately.includes(port)) return freePort();
  if (givenLately.push(port) > MOST_REMEMBERED) givenLately.shift();
  return port;
}
