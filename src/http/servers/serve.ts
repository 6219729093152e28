import { createServer, type RequestListener } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";
import { tagOf } from "../../utils/values/kinds.js";
import { badArgument } from "../caller/arguments.js";
import type { CallSite } from "../caller/call-site.js";
import type { ManagedServer } from "../model/lifecycle.js";
import { handlerFor } from "./fetch-app.js";
import { listenOnLoopback } from "./free-port.js";
import type { FetchApp } from "./options.js";

interface Served extends ManagedServer {
  readonly needsHttp2: boolean;
}

/** The parts by which the kinds of app are told apart. */
interface AnyApp {
  readonly listen?: unknown;
  readonly address?: unknown;
  readonly fetch?: unknown;
  readonly getHttpServer?: unknown;
  readonly server?: Server;
  ready?(): PromiseLike<unknown>;
  callback?(): RequestListener;
}

interface NestApp {
  init(): Promise<unknown>;
  getHttpServer(): Server;
  getHttpAdapter(): { getInstance(): AnyApp };
}

/** A server that `serve` started. It stops when the last context that uses it is closed. */
interface SharedServer {
  users: number;
  readonly started: Promise<unknown>;
  stop(): Promise<void>;
}

const sharedServers = new WeakMap<Server, SharedServer>();
const nestServers = new WeakMap<NestApp, Promise<Server>>();

export async function serve(app: unknown, site: CallSite, port?: number): Promise<Served> {
  if (isClass(app)) {
    const advice = "For a Nest module, write Context.serve(await NestFactory.create(AppModule)).";
    throw site.blame(new TypeError(`The app is a class, and has to be an instance. ${advice}`));
  }
  const server = await serverOf(app);
  if (!server) {
    const wanted = "a Node handler or server, an Express, Koa, Fastify or Nest app, or an object with `fetch`";
    const error = badArgument("The app", wanted, app);
    if (tagOf(app) === "Promise") error.message += ". Is an `await` missing?";
    throw site.blame(error);
  }
  // A server that is listening already belongs to whoever started it.
  if (!sharedServers.has(server) && !server.listening) sharedServers.set(server, start(server, port));
  const shared = sharedServers.get(server);
  if (shared) shared.users++;
  await shared?.started;

  const address = server.address() as AddressInfo | string;
  if (typeof address === "string") {
    throw site.blame(new TypeError("The server listens on a Unix socket. Use withConnection({ socketPath })."));
  }
  const host = /^(?:::|0\.0\.0\.0)$/.test(address.address) ? "127.0.0.1" : address.address;
  let isClosed = false;
  return {
    origin: `${"addContext" in server ? "https" : "http"}://${host.includes(":") ? `[${host}]` : host}:${address.port}`,
    needsHttp2: "updateSettings" in server,
    async close() {
      if (isClosed || !shared) return;
      isClosed = true;
      if (--shared.users === 0) await shared.stop();
    },
  };
}

function isClass(app: unknown): boolean {
  return typeof app === "function" && /^class[\s{]/.test(Function.prototype.toString.call(app));
}

async function serverOf(app: unknown): Promise<Server | undefined> {
  if (typeof app === "function") return createServer(app as RequestListener);
  const parts = (app ?? {}) as AnyApp;
  if (typeof parts.getHttpServer === "function") return serverOfNest(app as NestApp);
  if (typeof parts.listen === "function" && typeof parts.address === "function") return app as Server;
  if (typeof parts.fetch === "function") return createServer(handlerFor(app as FetchApp));
  if (typeof parts.callback === "function") return createServer(parts.callback());
  if (typeof parts.ready !== "function" || !parts.server) return undefined;
  // A Fastify app cannot restart after its own `close`, so only its inner server is opened and closed.
  await parts.ready();
  return parts.server;
}

/** Two calls of `init` that overlap would each run the app's hooks and add its routes. */
function serverOfNest(app: NestApp): Promise<Server> {
  const server = nestServers.get(app) ?? initNest(app);
  nestServers.set(app, server);
  return server;
}

async function initNest(app: NestApp): Promise<Server> {
  await app.init();
  // Where Nest runs on Fastify, that has to get ready too.
  await app.getHttpAdapter().getInstance().ready?.();
  return app.getHttpServer();
}

function start(server: Server, port: number | undefined): SharedServer {
  const sockets = new Set<Socket>();
  // Neither the server nor its sockets keep the process alive. During a request, the timer of its deadline does.
  const track = (socket: Socket): void => {
    sockets.add(socket.unref().once("close", () => sockets.delete(socket)));
  };
  server.on("connection", track);
  return {
    users: 0,
    started: listenOnLoopback(server, port).then(() => server.unref()),
    stop(): Promise<void> {
      sharedServers.delete(server);
      server.off("connection", track);
      const stopped = new Promise<void>((resolve) => server.close(() => resolve()));
      for (const socket of sockets) socket.destroy();
      return stopped;
    },
  };
}
