import { RestestError } from "../../utils/errors/restest-error.js";

/**
 * A request got no usable answer. The message names the request and the cause.
 *
 * @example
 * const result = await api.get("health").ensure(200);
 * if (!result.ok && result.error instanceof RequestError) console.log(result.error.code);
 */
export class RequestError extends RestestError {
  static {
    RestestError.register(RequestError, "RequestError");
  }

  readonly #code: string;

  /** @internal */
  constructor(message: string, code: string) {
    super(message);
    this.#code = code;
  }

  /**
   * The system's code, such as `ECONNREFUSED` or `CERT_HAS_EXPIRED`, or one of `TIMEOUT`, `BODY_LIMIT`, `BAD_BODY`,
   * `TOO_MANY_REDIRECTS`, `STREAM_CLOSED`, `STREAM_REUSED`, `SERVER_EXITED` and `REPLY_FAILED`.
   */
  get code(): string {
    return this.#code;
  }
}
