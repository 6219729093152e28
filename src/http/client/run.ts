import { INSPECT } from "../../text/inspect.js";
import type { Ensured, Expectation } from "../assertions/expectation.js";
import type { CallSite } from "../caller/call-site.js";
import type { Exchange } from "../exchange/send.js";
import { type Call, startCall } from "../model/state.js";
import type { Response } from "../results/response.js";
import { Assertable } from "./assertable.js";
import { withEngine } from "./on-demand.js";

/** A request that has been sent. Await it for the `Response`, whatever the status, or call an assertion on it. */
export class Run extends Assertable implements Promise<Response> {
  // A failed exchange resolves too, so a run that nobody awaits cannot become an unhandled rejection.
  readonly #exchange: Promise<Exchange>;
  readonly #site: CallSite;
  #response: Promise<Response> | undefined;

  /** @internal */
  constructor(call: Call, site: CallSite) {
    super();
    const started = startCall(call);
    this.#exchange = withEngine((engine) => engine.send(started));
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
  [INSPECT](): string {
    return "Run (await it for the response)";
  }

  /** @internal */
  protected override ensureExpectation(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
    return this.#exchange.then((exchange) =>
      withEngine((engine) => engine.ensureExpectation(exchange, expectation, site)),
    );
  }
}
