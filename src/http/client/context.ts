import type { EntryPoint } from "../../utils/errors/stack.js";
import { INSPECT } from "../../utils/text/terminal.js";
import type { PollOptions } from "../assertions/expectation.js";
import { badArgument, requireCount, requireMilliseconds, requireOptions, requireText } from "../caller/arguments.js";
import { CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments, refuseExtraArguments } from "../caller/extra-arguments.js";
import { CONTEXT_METHODS, EXPRESS_MIDDLEWARE_ADVICE } from "../caller/habit-advice.js";
import { adviseOnHabits } from "../caller/habits.js";
import { CONTEXT, CONTEXT_FACTORIES, NEW_CONTEXT } from "../caller/signatures.js";
import { inspectContext } from "../messages/inspect-settings.js";
import { atHost, atPath, atPort, parseBaseAddress } from "../model/address.js";
import { type ConnectionOptions, type Dispatcher, mergeConnection } from "../model/connection-options.js";
import { type AnyContract, checkerOf } from "../model/contract-checker.js";
import { initialCookies } from "../model/initial-cookies.js";
import type { ManagedServer } from "../model/lifecycle.js";
import type { MiddlewareOf } from "../model/middleware.js";
import type { Settings } from "../model/settings.js";
import { type Call, type ContextState, initialState, type StartedCall, startCall } from "../model/state.js";
import type { Response } from "../results/response.js";
import type { App, SpawnOptions } from "../servers/options.js";
import type { MessageSocket, MessageStream, ServerEvent } from "../streams/types.js";
import { Configurable } from "./configurable.js";
import {
  loadEvents,
  loadFreePort,
  loadLines,
  loadServe,
  loadSockets,
  loadSpawn,
  withEngine,
  withEngineInTurn,
} from "./on-demand.js";
import { Poll } from "./poll.js";
import { Request, requestState } from "./request.js";
import { Run } from "./run.js";

/** A request, or a path to GET. */
export type Target = Request | string | URL;

/**
 * Code that surrounds each exchange. It calls `next` to send, as often as it likes, and returns one of the responses.
 * `next` resolves whatever the status, and rejects with a `RequestError` if there is no response.
 *
 * @example
 * const traced: Middleware = (request, next) =>
 *   next({ ...request, headers: { ...request.headers, "x-request-id": randomUUID() } });
 */
export type Middleware = MiddlewareOf<Response>;

const DEFAULT_MAX_REDIRECTS = 20;

/**
 * A server under test, and how to talk to it. It is immutable: each `with…` returns a copy. All copies share one
 * lifecycle, so closing any of them runs every clean-up and stops the server.
 *
 * @example
 * const api = new Context("http://localhost:8080");
 * const { id } = await api.post("users", ada).expect(201, match`{ id @ Uuid, .. }`);
 */
export class Context extends Configurable implements AsyncDisposable {
  static {
    adviseOnHabits(Context.prototype, "A context", { methods: CONTEXT_METHODS });
    limitArguments(Context, CONTEXT_FACTORIES);
    limitArguments(Context.prototype, CONTEXT);
  }

  #state: ContextState;

  /** Requests go under `baseUrl`, which is `http://localhost` by default. */
  constructor(baseUrl?: string | URL);
  constructor(baseUrl?: string | URL, ...extra: unknown[]) {
    super();
    const base = onBehalfOf(Context as unknown as EntryPoint, () => {
      // A subclass may pass on arguments of its own.
      if (new.target === Context) refuseExtraArguments("new Context", NEW_CONTEXT, [baseUrl, ...extra]);
      return baseUrl === undefined ? undefined : parseBaseAddress(baseUrl, "The base URL");
    });
    this.#state = initialState(base);
  }

  /**
   * A context for `RESTEST_BASE_URL`, which must be set, with `RESTEST_TIMEOUT` as its timeout in milliseconds.
   *
   * @example
   * const api = Context.fromEnv();
   */
  static fromEnv(): Context {
    return onBehalfOf(Context.fromEnv, () => {
      const { RESTEST_BASE_URL: url, RESTEST_TIMEOUT: timeout } = process.env;
      if (!url) throw new TypeError("RESTEST_BASE_URL is not set. Set it to a URL such as http://localhost:8080.");
      const context = new Context().#with({ base: parseBaseAddress(url, "RESTEST_BASE_URL") });
      return timeout ? context.withTimeout(requireMilliseconds(Number(timeout), "RESTEST_TIMEOUT")) : context;
    });
  }

  /**
   * Serves an app in this process, on a free loopback port, until the context is closed.
   *
   * @example
   * const api = await Context.serve(app);
   * await api.get("health").expect(200);
   * await api.close();
   */
  static async serve(app: App): Promise<Context> {
    const site = new CallSite(Context.serve);
    const { serve } = await loadServe();
    const server = await serve(app, site);
    const context = Context.#forServer(server);
    return server.needsHttp2 ? context.withConnection({ http2: true }) : context;
  }

  /**
   * Starts a server as a child process, and waits until it is ready. It gets a free port as `PORT`, and in place of
   * `{port}` in `args`. It ends, with its own children, when the context is closed or this process ends.
   *
   * @example
   * const api = await Context.spawn("node", ["server.js", "--port={port}"], { ready: "health" });
   */
  static async spawn(command: string, args: readonly string[] = [], options: SpawnOptions = {}): Promise<Context> {
    const site = new CallSite(Context.spawn);
    const { spawnServer } = await loadSpawn();
    const server = await spawnServer({ command, args, options, site }, (origin, path) => ({
      context: new Context(origin).#state,
      request: requestState("GET", path),
    }));
    return Context.#forServer(server);
  }

  /** The URL that paths go under, with no trailing slash. */
  get baseUrl(): string {
    return this.#state.base.origin + this.#state.base.route;
  }

  /**
   * The last 64 KiB that the server from `Context.spawn` has printed, on both streams. It is empty for any other server.
   *
   * @example
   * const code = /sign-in code: (\d+)/.exec(api.output)?.[1];
   */
  get output(): string {
    return this.#state.lifecycle.server?.output ?? "";
  }

  /**
   * Changes the base URL's host. It may include a scheme and a port, as in `"https://staging.test:8443"`.
   *
   * @example
   * const staging = api.withHost("https://staging.test");
   */
  withHost(host: string): this {
    return this.#change(this.withHost, ({ base }) => ({ base: atHost(base, host) }));
  }

  /**
   * Changes the base URL's port.
   *
   * @example
   * const metrics = api.withPort(9090);
   */
  withPort(port: number | string): this {
    return this.#change(this.withPort, ({ base }) => ({ base: atPort(base, port) }));
  }

  /**
   * Replaces the base URL's path. `""` is the server's root.
   *
   * @example
   * const v2 = api.withBasePath("api/v2");
   */
  withBasePath(path: string): this {
    return this.#change(this.withBasePath, ({ base }) => ({ base: atPath(base, path) }));
  }

  /**
   * Keeps cookies in a fresh jar, which copies made from the result share. It starts with the given cookies, for every
   * path of this context's host. Their values are as for `withHeader`.
   *
   * @example
   * const browser = api.withCookies({ consent: "yes" });
   * await browser.post("login", ada).expect(204);
   * await browser.get("me").expect(200);
   */
  withCookies(cookies: Readonly<Record<string, unknown>> = {}): this {
    return this.#change(this.withCookies, ({ base }) => ({
      cookies: { initial: initialCookies(base.origin, cookies) },
    }));
  }

  /**
   * Follows up to `max` redirects, 20 by default. With 0, a redirect is returned as the response.
   *
   * @example
   * await api.withRedirects().get("old-page").expect(200);
   */
  withRedirects(max: number = DEFAULT_MAX_REDIRECTS): this {
    return this.#change(this.withRedirects, () => ({ maxRedirects: requireCount(max, "The number of redirects") }));
  }

  /**
   * Sets up TLS, HTTP/2, a Unix socket or a proxy. The options add to earlier ones, and replace a dispatcher.
   *
   * @example
   * const modern = api.withConnection({ http2: true });
   */
  withConnection(options: ConnectionOptions): this {
    return this.#change(this.withConnection, (state) => {
      const connection = mergeConnection(state.connection, options);
      return { connection, connectionKey: JSON.stringify(connection), dispatcher: undefined };
    });
  }

  /** Sends through an undici dispatcher, in place of the connection options. Closing it is left to its owner. */
  withDispatcher(dispatcher: Dispatcher): this {
    return this.#change(this.withDispatcher, () => {
      if (typeof dispatcher?.dispatch !== "function") throw badArgument("A dispatcher", "one of undici's", dispatcher);
      return { dispatcher, connection: {}, connectionKey: "" };
    });
  }

  /**
   * Limits a response's body after decompression, and each message of a stream. The default is 128 MiB.
   *
   * @example
   * const large = api.withBodyLimit(512 * 2 ** 20);
   */
  withBodyLimit(bytes: number): this {
    return this.#change(this.withBodyLimit, () => ({ bodyLimit: requireCount(bytes, "The body limit") }));
  }

  /**
   * Names more headers, fields and query keys for reports to redact. Such headers are dropped on a redirect to another
   * origin.
   *
   * @example
   * const tenant = api.withSecrets("x-tenant", "pin");
   */
  withSecrets(...names: string[]): this {
    return this.#change(this.withSecrets, ({ secretNames }) => ({
      secretNames: [...secretNames, ...names.map((name) => requireText(name, "A secret's name"))],
    }));
  }

  /**
   * Runs a function around each exchange and its redirects, within the one timeout. That includes polls, clean-ups and
   * the opening of streams. The first one added is outermost, and what it throws reaches the test unchanged.
   *
   * @example
   * const api = base.withMiddleware(async (request, next) => {
   *   const response = await next({ ...request, headers: { ...request.headers, "x-signature": sign(request) } });
   *   return response.status === 429 ? next(request) : response;
   * });
   */
  withMiddleware(middleware: Middleware): this {
    return this.#change(this.withMiddleware, (state) => {
      if (typeof middleware !== "function")
        throw badArgument("A middleware", "a function such as (request, next) => next(request)", middleware);
      if (middleware.length > 2) throw new TypeError(EXPRESS_MIDDLEWARE_ADVICE);
      return { middleware: [...state.middleware, middleware as MiddlewareOf<unknown>] };
    });
  }

  /**
   * Makes every `expect…` and `ensure…` also hold the response to an OpenAPI document: its operation, status, media
   * type, headers and body. A run that is only awaited is not checked.
   *
   * @example
   * import { loadContract } from "restest/openapi";
   * const api = base.withContract(loadContract("openapi.yaml"));
   */
  withContract(contract: AnyContract): this {
    return this.#change(this.withContract, () => ({ contract: checkerOf(contract) }));
  }

  /**
   * Turns off the checks of `withContract`, as for a request that the document leaves out on purpose.
   *
   * @example
   * await api.withoutContract().get("no-such-route").expect(404);
   */
  withoutContract(): this {
    return this.#with({ contract: null });
  }

  /**
   * Sends the request, as soon as the calling code yields.
   *
   * @example
   * await api.run(Request.post("users").withBody(ada)).expect(201);
   */
  run<Responses>(request: Request<Responses>): Run<Responses>;
  /** Sends the request. A subclass can override this signature alone. */
  run(request: Request): Run;
  run(request: Request): Run {
    const call = onBehalfOf(this.run, () => this.#callOf(request, "Request.get(path)"));
    return new Run(call, new CallSite(this.run));
  }

  /**
   * Sends a GET request.
   *
   * @example
   * await api.get(path`users/${id}`).expect(200, match`{ name: "Ada", .. }`);
   */
  get(path: string | URL): Run {
    return this.#send(new CallSite(this.get), "GET", path);
  }

  /**
   * Sends a POST request. The body is as for `Request.withBody`.
   *
   * @example
   * const { id } = await api.post("users", { name: "Ada" }).expect(201, match`{ id @ Uuid, .. }`);
   */
  post(path: string | URL, body?: unknown): Run {
    return this.#send(new CallSite(this.post), "POST", path, body);
  }

  /**
   * Sends a PUT request. The body is as for `Request.withBody`.
   *
   * @example
   * await api.put(path`users/${id}`, ada).expect(200);
   */
  put(path: string | URL, body?: unknown): Run {
    return this.#send(new CallSite(this.put), "PUT", path, body);
  }

  /**
   * Sends a PATCH request. The body is as for `Request.withBody`.
   *
   * @example
   * await api.patch(path`users/${id}`, { name: "Augusta" }).expect(200);
   */
  patch(path: string | URL, body?: unknown): Run {
    return this.#send(new CallSite(this.patch), "PATCH", path, body);
  }

  /**
   * Sends a DELETE request. The body is as for `Request.withBody`.
   *
   * @example
   * await api.delete(path`users/${id}`).expect(204);
   */
  delete(path: string | URL, body?: unknown): Run {
    return this.#send(new CallSite(this.delete), "DELETE", path, body);
  }

  /** Sends a HEAD request. */
  head(path: string | URL): Run {
    return this.#send(new CallSite(this.head), "HEAD", path);
  }

  /** Sends an OPTIONS request. */
  options(path: string | URL): Run {
    return this.#send(new CallSite(this.options), "OPTIONS", path);
  }

  /**
   * Repeats a request until the assertion called on the result passes. A network error counts as a failed try.
   *
   * @example
   * await api.poll(path`tasks/${id}`, { timeout: 5000 }).expect(200, match`{ state: "done", .. }`);
   */
  poll<Responses>(target: Request<Responses>, options?: PollOptions): Poll<Responses>;
  /** Repeats a request, or a GET of a path, until the assertion called on the result passes. */
  poll(target: Target, options?: PollOptions): Poll;
  poll(target: Target, options: PollOptions = {}): Poll {
    const site = new CallSite(this.poll);
    return site.guard(() => new Poll(this.#callTo(target), options, site));
  }

  /**
   * Waits until the target answers with a 2xx status, for a server that something else starts.
   *
   * @example
   * await api.ready("health", { timeout: 60_000 });
   */
  ready(target: Target = "", options: { readonly timeout?: number | undefined } = {}): Promise<void> {
    const site = new CallSite(this.ready);
    const call = site.guard(() => {
      requireOptions(options, ["timeout"], "ready()");
      if (options.timeout !== undefined) requireMilliseconds(options.timeout, "The timeout");
      return startCall(this.#callTo(target));
    });
    return withEngineInTurn((engine) => engine.waitUntilReady(call, options.timeout, site));
  }

  /**
   * Opens a stream of server-sent events.
   *
   * @example
   * const events = await api.events("exports/7");
   * const { file } = await events.until(match`{ event: "done", data: { file } }`);
   */
  events(target: Target): Promise<MessageStream<ServerEvent>> {
    const opening = this.#streamArguments(this.events, target);
    return loadEvents().then(({ openEvents }) => openEvents(...opening));
  }

  /**
   * Opens a stream of NDJSON records.
   *
   * @example
   * const log = await api.lines("log");
   * await log.until(match`{ level: "error", .. }`);
   */
  lines(target: Target): Promise<MessageStream> {
    const opening = this.#streamArguments(this.lines, target);
    return loadLines().then(({ openLines }) => openLines(...opening));
  }

  /**
   * Opens a WebSocket. Ask for subprotocols with the header `sec-websocket-protocol`.
   *
   * @example
   * const socket = await api.socket("chat");
   * socket.send({ say: "hello" });
   * await socket.expect(match`{ echo: { say: "hello" } }`);
   */
  socket(target: Target): Promise<MessageSocket> {
    const opening = this.#streamArguments(this.socket, target);
    return loadSockets().then(({ openSocket }) => openSocket(...opening));
  }

  /**
   * Adds a clean-up for `close` to run, the last one first. A request is sent by this context and fails on a status of
   * 400 or more, except 404 and 410, which mean that the resource is already gone.
   *
   * @example
   * api.defer(Request.delete(path`users/${id}`));
   */
  defer(cleanUp: Request | (() => unknown)): void {
    const { cleanUps } = this.#state.lifecycle;
    if (typeof cleanUp === "function") {
      cleanUps.push(cleanUp);
      return;
    }
    const call = onBehalfOf(this.defer, () => this.#callOf(cleanUp, "Request.delete(path), or a function"));
    const site = new CallSite(this.defer);
    cleanUps.push(() => withEngine((engine) => engine.runCleanUp(call, site)));
  }

  /**
   * Runs every clean-up, and then closes streams, sockets and any server that this context started. It rejects with a
   * clean-up's error, or with an `AggregateError` if several fail.
   *
   * @example
   * import { after } from "node:test";
   * after(() => api.close());
   */
  async close(): Promise<void> {
    const site = new CallSite(this.close);
    const failures = await this.#state.lifecycle.close();
    if (failures.length === 0) return;
    if (failures.length === 1) throw failures[0];
    const message = [`${failures.length} clean-ups failed`, ...failures.map(String)].join("\n\n");
    throw site.blame(new AggregateError(failures, message));
  }

  /** Closes the context at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  static stateOf(candidate: unknown): ContextState {
    if (typeof candidate === "object" && candidate !== null && #state in candidate) return candidate.#state;
    throw badArgument("The first argument", "restest's Context", candidate);
  }

  /** @internal */
  protected override withSettings(change: (settings: Settings) => Settings): this {
    return this.#with({ settings: change(this.#state.settings) });
  }

  /** @internal */
  [INSPECT](): string {
    return inspectContext(this.#state);
  }

  static #forServer(server: ManagedServer): Context {
    const context = new Context(server.origin);
    context.#state.lifecycle.server = server;
    return context;
  }

  #with(changes: Partial<ContextState>): this {
    const copy = new Context();
    copy.#state = { ...this.#state, ...changes };
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(this));
  }

  #change(entry: EntryPoint, change: (state: ContextState) => Partial<ContextState>): this {
    return onBehalfOf(entry, () => this.#with(change(this.#state)));
  }

  #send(site: CallSite, method: string, path: unknown, body?: unknown): Run {
    const request = site.guard(() => requestState(method, path, body));
    return new Run({ context: this.#state, request }, site);
  }

  #callOf(candidate: unknown, example: string): Call {
    const request = Request.stateOf(candidate);
    if (!request) throw badArgument("The argument", `restest's Request, such as ${example}`, candidate);
    return { context: this.#state, request };
  }

  #callTo(target: Target): Call {
    return { context: this.#state, request: Request.stateOf(target) ?? requestState("GET", target) };
  }

  #streamArguments(entry: EntryPoint, target: Target): [StartedCall, CallSite] {
    return [onBehalfOf(entry, () => startCall(this.#callTo(target))), new CallSite(entry)];
  }
}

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
