import type { EntryPoint } from "../../utils/errors/stack.js";
import { INSPECT } from "../../utils/text/terminal.js";
import { FIELD_RULES, type FieldRules } from "../../utils/values/field-rules.js";
import type { SetCookie } from "../../utils/values/set-cookie.js";
import { onBehalfOf } from "../caller/call-site.js";
import { adviseOnHabits } from "../caller/habits.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import type { PlainRequest } from "../model/middleware.js";
import { unknownKeyMessage } from "../model/response-fields.js";
import type { FollowedRedirect, ResponseHeaders } from "../model/wire.js";

/**
 * What a `Response` reads from. It is passed in so that importing this class loads no decoding or reporting code.
 * @internal
 */
export interface ResponseSource {
  readonly received: ReceivedResponse;
  read(form: "body" | "text" | "bytes"): unknown;
  inspect(coloured: boolean): string;
}

const RULES: FieldRules = {
  allowsOthers: false,
  unknownKeyMessage: (key) => unknownKeyMessage(key, "To match the body, write pattern(response.body)."),
};

/**
 * What the server answered, read to its end. The body is decoded when it is first asked for.
 *
 * @example
 * const response = await api.get("users");
 * console.log(response.status, response.headers.etag, response.body);
 */
export class Response {
  static {
    Object.defineProperty(Response.prototype, FIELD_RULES, { value: RULES });
    adviseOnHabits(Response.prototype, "A response", {
      // These count as fields, or a pattern such as `{ json, .. }` would find a function and pass. Other clients' plain
      // fields are left alone, because working code may probe for them, as in `response.statusCode ?? response.status`.
      fields: {
        json: "Write response.body, which is decoded already.",
        arrayBuffer: "Write response.bytes.",
      },
    });
  }

  /** The status code. */
  readonly status: number;
  /** Milliseconds from sending the request to the body's last byte, redirects included. */
  readonly duration: number;
  readonly #source: ResponseSource;

  /** @internal */
  constructor(source: ResponseSource) {
    if (typeof source?.read !== "function") {
      throw new TypeError("restest's Response comes from running a request. For fetch's, use globalThis.Response.");
    }
    this.status = source.received.status;
    this.duration = source.received.duration;
    this.#source = source;
  }

  /** The URL that answered, after any redirects. */
  get url(): string {
    return this.#source.received.url;
  }

  /**
   * The redirects that were followed on the way here, in order.
   *
   * @example
   * await api.withRedirects().get("old").expectResponse(match`{ redirects: [{ status: 301 }] }`);
   */
  get redirects(): readonly FollowedRedirect[] {
    return this.#source.received.redirects;
  }

  /** The headers as the server sent them, even where the body has been decompressed. */
  get headers(): ResponseHeaders {
    return this.#source.received.headers;
  }

  /** Alternating names and values, in the server's order and letter case. */
  get rawHeaders(): readonly string[] {
    return this.#source.received.rawHeaders;
  }

  /** The value of each cookie that this response sets, by name. */
  get cookies(): Readonly<Record<string, string>> {
    return this.#source.received.cookies;
  }

  /**
   * Each cookie that this response sets, by name, with its attributes.
   *
   * @example
   * const { httpOnly, maxAge } = response.setCookies.sid;
   */
  get setCookies(): Readonly<Record<string, SetCookie>> {
    return this.#source.received.setCookies;
  }

  /**
   * The `location` header as an absolute URL, or `undefined` if there is none or it is no URL.
   *
   * @example
   * const { location } = await api.post("users", ada).expectResponse(match("{ status: 201, location }"));
   * await api.delete(location).expect(204);
   */
  get location(): string | undefined {
    return this.#source.received.location;
  }

  /**
   * The `link` header as absolute URLs, by lower-case relation. Of several links with one relation, it has the first.
   *
   * @example
   * if (response.links.next) await api.get(response.links.next).expect(200);
   */
  get links(): Readonly<Record<string, string | undefined>> {
    return this.#source.received.links;
  }

  /**
   * The headers that came after the body, in the form of `headers`.
   *
   * @example
   * await api.get("export").expectResponse(match`{ trailers: { "x-rows": "100" } }`);
   */
  get trailers(): ResponseHeaders {
    return this.#source.received.trailers;
  }

  /**
   * The last request that was really sent: after any middleware and redirects, and with its cookies.
   *
   * @example
   * const { method, url, headers, body } = response.request;
   */
  get request(): PlainRequest {
    return this.#source.received.request;
  }

  /**
   * The decoded body: `undefined` if it is empty, a value for JSON, an array for NDJSON, a string for other text, and
   * otherwise bytes. Integers past 2^53 are bigints.
   *
   * @throws RequestError `BAD_BODY` if it is not what its headers say
   */
  get body(): unknown {
    return this.#read("body");
  }

  /** The body as text, in its declared charset. */
  get text(): string {
    return this.#read("text") as string;
  }

  /** The body's bytes, after decompression. */
  get bytes(): Uint8Array {
    return this.#read("bytes") as Uint8Array;
  }

  /** @internal */
  static is(candidate: unknown): candidate is Response {
    return typeof candidate === "object" && candidate !== null && #source in candidate;
  }

  /** @internal */
  static receivedOf(response: Response): ReceivedResponse {
    return response.#source.received;
  }

  /** @internal */
  [INSPECT](_depth: number, options?: { colors?: boolean }): string {
    return this.#source.inspect(options?.colors === true);
  }

  #read(form: "body" | "text" | "bytes"): unknown {
    const getter = Object.getOwnPropertyDescriptor(Response.prototype, form)?.get as EntryPoint;
    return onBehalfOf(getter, () => this.#source.read(form));
  }
}
