import { loadFreePort } from "./on-demand.js";

/**
 * A port on 127.0.0.1 that was free a moment ago, for a server that needs a second port, or its port in a file.
 *
 * @example
 * const peerPort = await freePort();
 * const api = await Context.spawn("node", ["server.js", "--port={port}", `--peer-port=${peerPort}`]);
 */
export async function freePort(): Promise<number> {
  return (await loadFreePort()).freePort();
}
