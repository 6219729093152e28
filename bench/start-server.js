import { fileURLToPath } from "node:url";
import { Context } from "restest";

/** A context for a server that answers a GET with a user, and a POST with its body. */
export function startServer() {
  return Context.spawn(process.execPath, [fileURLToPath(new URL("server.js", import.meta.url))]);
}
