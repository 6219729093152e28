import type { EntryPoint } from "../../errors/stack.js";
import { INSPECT } from "../../text/inspect.js";
import { FIELD_RULES, type FieldRules } from "../../values/field-rules.js";
import { onBehalfOf } from "../caller/call-site.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { unknownKeyMessage } from "../model/response-fields.js";
import type { ResponseHeaders } from "../model/wire.js";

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

/** What the server answered, read to its end. The body is decoded when it is first asked for. */
export class Response {
  static {
    Object.defineProperty(Response.prototype, FIELD_RULES, { value: RULES });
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
  [INSPECT](_depth: number, options?: { colors?: boolean }): string {
    return this.#source.inspect(options?.colors === true);
  }

  #read(form: "body" | "text" | "bytes"): unknown {
    const getter = Object.getOwnPropertyDescriptor(Response.prototype, form)?.get as EntryPoint;
    return onBehalfOf(getter, () => this.#source.read(form));
  }
}
