import { RestestError } from "../utils/errors/restest-error.js";
import type { SetCookie } from "../utils/values/set-cookie.js";
import type { Mismatch } from "./mismatch.js";

/** The `Response` that the pattern was matched against. */
export interface MatchedResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly rawHeaders: readonly string[];
  readonly cookies: Readonly<Record<string, string>>;
  readonly body: unknown;
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly url: string;
  readonly duration: number;
  readonly request: {
    readonly method: string;
    readonly url: string;
    readonly headers: Readonly<Record<string, string>>;
    readonly body: Uint8Array | AsyncIterable<unknown> | undefined;
  };
  readonly location: string | undefined;
  readonly links: Readonly<Record<string, string | undefined>>;
  readonly setCookies: Readonly<Record<string, SetCookie>>;
  readonly trailers: Readonly<Record<string, string | string[] | undefined>>;
  readonly redirects: readonly { readonly status: number; readonly url: string; readonly location: string }[];
}

/**
 * A value or a response that does not match. The message is the whole report.
 *
 * @example
 * const result = match`{ id: u32 }`.ensure({ id: "7" });
 * if (!result.ok) console.log(result.error.mismatches); // [{ path: ["id"], expected: "u32", actual: "7" }]
 */
export class MatchError extends RestestError {
  static {
    RestestError.register(MatchError, "MatchError");
  }

  #mismatches: readonly Mismatch[] | (() => readonly Mismatch[]);
  readonly #response: MatchedResponse | undefined;

  /** @internal */
  constructor(message: string, mismatches: () => readonly Mismatch[], response?: MatchedResponse) {
    super(message);
    this.#mismatches = mismatches;
    this.#response = response;
  }

  /** Every mismatch, including those that the report leaves out. */
  get mismatches(): readonly Mismatch[] {
    if (typeof this.#mismatches === "function") this.#mismatches = this.#mismatches();
    return this.#mismatches;
  }

  /** The response, if the value came from one. */
  get response(): MatchedResponse | undefined {
    return this.#response;
  }
}
