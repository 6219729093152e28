import { requireCount, requireMilliseconds, requireOptions } from "./arguments.js";
import type { CallSite } from "./call-site.js";
import type { Expectation } from "./expectation.js";
import { type Ensured, Expecting } from "./expecting.js";
import { withEngine } from "./load-engine.js";
import { type Call, orderOf } from "./state.js";

/** How long and how often to poll, in milliseconds. */
export interface PollOptions {
  /** For all tries together. The default is the request's timeout. */
  readonly timeout?: number | undefined;
  /** The pause after each try. The default is 100. */
  readonly interval?: number | undefined;
}

/** A request that is repeated until a check holds. Nothing is sent before one of the checks is called. */
export class Poll extends Expecting {
  readonly #call: Call;
  readonly #options: PollOptions;
  readonly #site: CallSite;

  /** @internal */
  constructor(call: Call, options: PollOptions, site: CallSite) {
    super();
    requireOptions(options, ["timeout", "interval"], "poll()");
    if (options.timeout !== undefined) requireMilliseconds(options.timeout, "The timeout");
    if (options.interval !== undefined) requireCount(options.interval, "The interval");
    this.#call = call;
    this.#options = { ...options };
    this.#site = site;
  }

  /** @internal */
  // biome-ignore lint/suspicious/noThenProperty: awaiting a bare poll would check nothing, and pass.
  then(_onValue: unknown, onError: (error: Error) => void): void {
    onError(this.#site.blame(new TypeError("A poll needs something to wait for, as in api.poll(request).expect(200)")));
  }

  /** @internal */
  protected override settle(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
    const order = orderOf(this.#call);
    return withEngine((engine) => engine.poll(order, expectation, this.#options, site));
  }
}
