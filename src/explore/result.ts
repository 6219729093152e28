import { RestestError } from "../utils/errors/restest-error.js";

/** From the worst to the least bad. */
export const FINDING_KINDS = ["unprotected", "no-response", "server-error", "lost", "breach", "accepted"] as const;

/** A fault of the service. */
export interface Finding {
  readonly kind: (typeof FINDING_KINDS)[number];
  /** As in `GET /users/{id}`. */
  readonly operation: string;
  /** The report, with a `curl` line. */
  readonly message: string;
  /** JavaScript statements that use `api`, `match` and `path`, and fail until the fault is mended. */
  readonly test: string;
}

/** Something worth knowing, which fails nothing. */
export interface Note {
  /** It is `null` for a note about no one operation. */
  readonly operation: string | null;
  readonly message: string;
}

/** What `explore` resolves to, and what an `ExploreError` holds. */
export interface ExploreResult {
  readonly seed: number;
  /** All that were sent, with those for set-up, shrinking and clean-up. */
  readonly requests: number;
  /** An operation is reached once it has answered with a 2xx. */
  readonly operations: { readonly total: number; readonly reached: number };
  /** The worst first. */
  readonly findings: readonly Finding[];
  readonly notes: readonly Note[];
}

/** `explore` has found a fault, has reached no operation, or could not go on. The message is the whole report. */
export class ExploreError extends RestestError {
  static {
    RestestError.register(ExploreError, "ExploreError");
  }

  readonly #result: ExploreResult;

  /** @internal */
  constructor(message: string, result: ExploreResult) {
    super(message);
    this.#result = result;
  }

  /** What was found up to then. */
  get result(): ExploreResult {
    return this.#result;
  }
}
