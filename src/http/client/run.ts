import type { EntryPoint } from "../../utils/errors/stack.js";
import { INSPECT } from "../../utils/text/terminal.js";
import type { Ensured, Expectation } from "../assertions/expectation.js";
import { type CallSite, onBehalfOf } from "../caller/call-site.js";
import { limitArguments } from "../caller/extra-arguments.js";
import { RUN_METHODS } from "../caller/habit-advice.js";
import { adviseOnHabits } from "../caller/habits.js";
import { REQUEST_PARTS, SETTINGS } from "../caller/signatures.js";
import type { Exchange } from "../exchange/send.js";
import type { ContractChecker } from "../model/contract-checker.js";
import { type Call, contractOf, type StartedCall, startCall } from "../model/state.js";
import type { Response } from "../results/response.js";
import { Assertable } from "./assertable.js";
import { withEngine } from "./on-demand.js";
import { Request } from "./request.js";

/**
 * One sending of a request. Await it for the `Response`, whatever the status, or call an assertion on it. It leaves when
 * the calling code yields, awaited or not. Until then, each `with…` changes this same run and returns it.
 */
export class Run<Responses = unknown> extends Assertable<Responses> implements Promise<Response> {
  static {
    const onMisuse = (run: Run, error: TypeError): void => run.#cancel(error);
    adviseOnHabits(Run.prototype, "A run", { methods: RUN_METHODS, onMisuse });
    limitArguments(Run.prototype, { ...SETTINGS, ...REQUEST_PARTS }, onMisuse);
  }

  readonly #exchange: Promise<Exchange>;
  readonly #site: CallSite;
  readonly #contract: ContractChecker | undefined;
  /** The call, until it leaves. */
  #waiting: StartedCall | undefined;
  #reject: (error: unknown) => void = () => {};
  #response: Promise<Response> | undefined;

  /** @internal */
  constructor(call: Call, site: CallSite) {
    super();
    this.#waiting = startCall(call);
    this.#exchange = new Promise((resolve, reject) => {
      this.#reject = (error): void => {
        // What a middleware throws must not end the process when nobody awaits the run.
        this.#exchange.catch(() => {});
        reject(error);
      };
      call.context.lifecycle.departSoon(() => {
        const started = this.#waiting;
        this.#waiting = undefined;
        if (started) withEngine((engine) => engine.perform(started, site)).then(resolve, this.#reject);
      });
    });
    this.#site = site;
    this.#contract = contractOf(call);
  }

  get [Symbol.toStringTag](): string {
    return "Run";
  }

  /**
   * Sets a header of this run, as on a `Request`.
   *
   * @example
   * await api.get("report").withHeader("accept", "text/csv").expect(200);
   */
  withHeader(name: string, value: unknown): this {
    return this.#change(this.withHeader, (request) => request.withHeader(name, value));
  }

  /**
   * Sets several headers of this run.
   *
   * @example
   * await api.get("users").withHeaders({ "if-none-match": tag }).expect(304);
   */
  withHeaders(headers: Readonly<Record<string, unknown>> | Headers): this {
    return this.#change(this.withHeaders, (request) => request.withHeaders(headers));
  }

  /**
   * Sets query parameters of this run, as on a `Request`.
   *
   * @example
   * await api.get("users").withQuery({ filter: { role: "admin" } }).expect(200);
   */
  withQuery(parameters: Readonly<Record<string, unknown>> | URLSearchParams): this {
    return this.#change(this.withQuery, (request) => request.withQuery(parameters));
  }

  /**
   * Sets this run's bearer token, or the function that gives it. `undefined` sends none.
   *
   * @example
   * await api.get("me").withBearer(undefined).expect(401);
   */
  withBearer(token: unknown): this {
    return this.#change(this.withBearer, (request) => request.withBearer(token));
  }

  /**
   * Sends `authorization: Basic …` with this run.
   *
   * @example
   * await api.get("me").withBasicAuth("ada", password).expect(200);
   */
  withBasicAuth(user: string, password: string): this {
    return this.#change(this.withBasicAuth, (request) => request.withBasicAuth(user, password));
  }

  /**
   * Limits this run's whole exchange.
   *
   * @example
   * await api.get("report").withTimeout(60_000).expect(200);
   */
  withTimeout(milliseconds: number | undefined): this {
    return this.#change(this.withTimeout, (request) => request.withTimeout(milliseconds));
  }

  /**
   * Sets this run's body, as on a `Request`.
   *
   * @example
   * await api.get("search").withBody({ query: "ada" }).expect(200);
   */
  withBody(body: unknown): this {
    return this.#change(this.withBody, (request) => request.withBody(body));
  }

  /**
   * Sets a JSON body, even for a string.
   *
   * @example
   * await api.put("users/7/name").withJson("Ada").expect(204);
   */
  withJson(value: unknown): this {
    return this.#change(this.withJson, (request) => request.withJson(value));
  }

  /**
   * Sets a URL-encoded body, written as `withQuery` writes a query.
   *
   * @example
   * await api.post("login").withForm({ user: "ada", password }).expect(303);
   */
  withForm(fields: Readonly<Record<string, unknown>> | URLSearchParams): this {
    return this.#change(this.withForm, (request) => request.withForm(fields));
  }

  /**
   * Names this run in reports.
   *
   * @example
   * await api.post("users", ada).withContext("create a user").expect(201);
   */
  withContext(text: string): this {
    return this.#change(this.withContext, (request) => request.withContext(text));
  }

  /** Gives the response, or the `RequestError` if there is none. */
  // biome-ignore lint/suspicious/noThenProperty: a run is meant to be awaited.
  then<Fulfilled = Response, Rejected = never>(
    onResponse?: ((response: Response) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onError?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.#response ??= this.#exchange.then((exchange) =>
      withEngine((engine) => engine.responseOrThrow(exchange, this.#site)),
    );
    return this.#response.then(onResponse, onError);
  }

  /** As on a promise. */
  catch<Rejected = never>(
    onError?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Response | Rejected> {
    return this.then(undefined, onError);
  }

  /** As on a promise. */
  finally(onSettled?: (() => void) | null): Promise<Response> {
    return this.then().finally(onSettled);
  }

  /** @internal */
  static exchangeOf(run: Run): Promise<Exchange> {
    return run.#exchange;
  }

  /** @internal */
  [INSPECT](): string {
    return "Run (await it for the response)";
  }

  /** @internal */
  protected override ensureExpectation(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
    return this.#exchange.then((exchange) =>
      withEngine((engine) => engine.ensureExpectation(exchange, expectation, site, this.#contract)),
    );
  }

  #change(entry: EntryPoint, change: (request: Request) => Request): this {
    return onBehalfOf(entry, () => {
      const call = this.#waiting;
      if (!call) {
        throw new TypeError(
          `${entry.name}() came too late: the request has left. Call it before any \`await\`, as in api.get(path).${entry.name}(…). ` +
            "To send a request more than once, make a Request and give it to api.run().",
        );
      }
      try {
        this.#waiting = { ...call, request: Request.changedState(call.request, change) };
      } catch (error) {
        this.#cancel(error);
        throw error;
      }
      return this;
    });
  }

  /** A request that lacks part of what the test wrote must not leave: a DELETE without its filter would do harm. */
  #cancel(error: unknown): void {
    if (this.#waiting) this.#reject(error);
    this.#waiting = undefined;
  }
}
