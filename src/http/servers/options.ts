/** An app that answers the global `Request` with the global `Response`, as Hono's does. */
export interface FetchApp {
  fetch(request: globalThis.Request, ...bindings: never[]): unknown;
}

/** What `Context.serve` takes: a Node handler or Express, a Node server, Koa, Fastify, or an app with `fetch`. */
export type App = import("node:http").RequestListener | { listen(...parameters: never[]): unknown } | FetchApp;

/** How `Context.spawn` starts a server. */
export interface SpawnOptions {
  /** A path that answers with a 2xx status once the server is ready. Without it, an open port is enough. */
  readonly ready?: string | undefined;
  /** Variables to add to this process's own. `undefined` removes one, and `{port}` in a value is the port. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The server's working directory. */
  readonly cwd?: string | URL | undefined;
  /** How many milliseconds it may take to become ready. The default is 30,000. */
  readonly timeout?: number | undefined;
}
