import type { Ensured, Expectation, PollOptions } from "../assertions/expectation.js";
import { requireCount, requireMilliseconds, requireOptions } from "../caller/arguments.js";
import type { CallSite } from "../caller/call-site.js";
import { POLL_METHODS } from "../caller/habit-advice.js";
import { adviseOnHabits } from "../caller/habits.js";
import { type Call, startCall } from "../model/state.js";
import { Assertable } from "./assertable.js";
import { withEngineInTurn } from "./on-demand.js";

/** A request that is repeated until an assertion passes. Nothing is sent until an assertion is called. */
export class Poll<Responses = unknown> extends Assertable<Responses> {
  static {
    adviseOnHabits(Poll.prototype, "A poll", { methods: POLL_METHODS });
  }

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
  protected override ensureExpectation(expectation: Expectation, site: CallSite): Promise<Ensured<unknown>> {
    const started = startCall(this.#call);
    return withEngineInTurn((engine) => engine.poll(started, expectation, this.#options, site));
  }
}
