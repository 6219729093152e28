import { INSPECT } from "../text/inspect.js";
import type { CallSite } from "./call-site.js";
import type { Exchange } from "./exchange/exchange.js";
import type { Expectation } from "./expectation.js";
import { type Ensured, Expecting } from "./expecting.js";
import { withEngine } from "./load-engine.js";
import type { Response } from "./response.js";
import { type Call, orderOf } from "./state.js";

/** A request that has been sent. Await it for the `Response`, whatever the status, or call one of its checks. */
export class Run extends Expecting implements Promise<Response> {
  // A failed exchange resolves too, so a run that nobody awaits cannot become an unhandled rejection.
  readonly #exchange: Promise<Exchange>;
  readonly #site: CallSite;
  #response: Promise<Response> | undefined;

  /** @internal */
  constructor(call: Call, site: CallSite) {
    super();
    const order = orderOf(call);
    this.#exchange = withEngine((engine) => engine.send(order));
    this.#site = site;
  }

  get [Symbol.toStringTag](): string {
    return "Run";
  }

  /** Gives the response, or the `RequestError` if there is none. */
  // biome-ignore lint/suspicious/noThenProperty: a run is meant to be awaited.
  then<Fulfilled = Response, Rejected = never>(
    onResponse?: ((response: Response) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onError?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.#response ??= this.#exchange.then((exchange) =>
      withEngine((engine) => engine.responseOf(exchange, this.#site)),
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
  [INSPECT](): string {
    return "Run (await it for the response)";
  }

  /** @internal */
  protected override settle(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
    return this.#exchange.then((exchange) => withEngine((engine) => engine.settle(exchange, expectation, site)));
  }
}
