import { existsSync } from "node:fs";
import { badArgument, requireMilliseconds, requireOptions, requireText } from "../caller/arguments.js";
import type { CallSite } from "../caller/call-site.js";

/** An app that answers the global `Request` with the global `Response`, as Hono's does. */
export interface FetchApp {
  fetch(request: globalThis.Request, ...bindings: never[]): unknown;
}

/** What `Context.serve` takes: a Node handler or Express, a Node server, Koa, Fastify, Nest, or an app with `fetch`. */
export type App = import("node:http").RequestListener | { listen(...parameters: never[]): unknown } | FetchApp;

/** How `Context.spawn` starts a server. */
export interface SpawnOptions {
  /** A path that answers with a 2xx status once the server is ready. Without it, an open port is enough. */
  readonly ready?: string | undefined;
  /** Variables to add to this process's own. `undefined` removes one, and `{port}` in a value is the port. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /**
   * The port, in place of a free one, for a server that reads it from a file. Nothing may be listening on it yet.
   *
   * @example
   * const port = await freePort();
   * await writeFile("nginx.conf", template.replace("{port}", String(port)));
   * const api = await Context.spawn("nginx", ["-p", ".", "-c", "nginx.conf"], { port });
   */
  readonly port?: number | undefined;
  /** The server's working directory. */
  readonly cwd?: string | URL | undefined;
  /** How many milliseconds it may take to become ready. The default is 30,000. */
  readonly timeout?: number | undefined;
}

/** @internal */
export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly options: SpawnOptions;
  readonly site: CallSite;
}

/** @internal */
export function validateLaunch({ command, args, options }: Launch): void {
  requireText(command, "The command");
  if (!Array.isArray(args) || args.some((argument) => typeof argument !== "string")) {
    throw badArgument("The command's arguments", "an array of strings", args);
  }
  requireOptions(options, ["ready", "env", "cwd", "timeout", "port"], "Context.spawn()");
  if (options.timeout !== undefined) requireMilliseconds(options.timeout, "The timeout");
  // Otherwise the system would report a missing directory as a missing command.
  if (options.cwd !== undefined && !existsSync(options.cwd)) {
    throw new TypeError(`The server's working directory does not exist: ${options.cwd}`);
  }
}
