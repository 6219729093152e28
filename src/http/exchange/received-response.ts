import { JsonError } from "../../json/json-error.js";
import { badBodyProblem } from "../excerpts/bad-body.js";
import { type MediaType, parseMediaType } from "../model/media-type.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { ResponseHeaders } from "../model/wire.js";
import type { Head } from "../transport/head.js";
import { cookieEntry } from "./cookies.js";
import { decodeBody, lenientText } from "./decode-body.js";
import type { RequestChain } from "./redirect.js";

/** A complete response. Its headers, cookies, text and body are each decoded when they are first read. */
export class ReceivedResponse {
  readonly chain: RequestChain;
  readonly head: Head;
  readonly bytes: Buffer;
  /** Why the body could not be decompressed. */
  readonly undecodable: Problem | undefined;
  readonly url: string;
  readonly duration: number;
  #rawHeaders: readonly string[] | undefined;
  #headers: ResponseHeaders | undefined;
  #cookies: Record<string, string> | undefined;
  #text: string | undefined;
  #decoded: ValueOrProblem | undefined;

  constructor(
    chain: RequestChain,
    result: { head: Head; bytes: Buffer; undecodable?: Problem },
    url: string,
    took: number,
  ) {
    this.chain = chain;
    this.head = result.head;
    this.bytes = result.bytes;
    this.undecodable = result.undecodable;
    this.url = url;
    this.duration = Math.round(took * 1000) / 1000;
  }

  get status(): number {
    return this.head.status;
  }

  get rawHeaders(): readonly string[] {
    this.#rawHeaders ??= this.head.list();
    return this.#rawHeaders;
  }

  get headers(): ResponseHeaders {
    this.#headers ??= joinHeaders(this.rawHeaders);
    return this.#headers;
  }

  get cookies(): Readonly<Record<string, string>> {
    this.#cookies ??= Object.fromEntries(
      this.head
        .all("set-cookie")
        .map(cookieEntry)
        .filter((entry) => entry !== undefined),
    );
    return this.#cookies;
  }

  get mediaType(): MediaType {
    return parseMediaType(this.head.last("content-type"));
  }

  get text(): string {
    this.#text ??= lenientText(this.bytes, this.mediaType);
    return this.#text;
  }

  get decoded(): ValueOrProblem {
    this.#decoded ??= this.#decode();
    return this.#decoded;
  }

  #decode(): ValueOrProblem {
    if (this.undecodable) return { problem: this.undecodable };
    try {
      return { value: decodeBody(this.bytes, this.mediaType) };
    } catch (error) {
      if (error instanceof JsonError) return { problem: badBodyProblem(error, this.text, this.mediaType) };
      throw error;
    }
  }
}

function joinHeaders(raw: readonly string[]): ResponseHeaders {
  const joined = new Map<string, string | string[]>();
  for (let index = 0; index < raw.length; index += 2) {
    const name = (raw[index] as string).toLowerCase();
    const value = raw[index + 1] as string;
    const earlier = joined.get(name);
    if (name === "set-cookie") joined.set(name, [...(earlier ?? []), value]);
    else joined.set(name, earlier === undefined ? value : `${earlier}, ${value}`);
  }
  return Object.fromEntries(joined) as ResponseHeaders;
}
