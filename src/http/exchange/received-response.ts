import { decodeBody, lenientText } from "../../utils/body/decode-body.js";
import { type MediaType, parseMediaType } from "../../utils/body/media-type.js";
import { JsonError } from "../../utils/json/json-error.js";
import type { SetCookie } from "../../utils/values/set-cookie.js";
import { badBodyProblem } from "../excerpts/bad-body.js";
import type { PlainRequest } from "../model/middleware.js";
import type { Problem, ValueOrProblem } from "../model/problem.js";
import type { FollowedRedirect, ResponseHeaders } from "../model/wire.js";
import type { Head, HeaderList } from "../transport/head.js";
import { cookieEntry } from "./cookies.js";
import { absoluteUrl, linksIn } from "./links.js";
import { plainRequest } from "./plain-request.js";
import { followedRedirects, lastRequestOf, type RequestChain } from "./request-chain.js";
import { setCookiesIn } from "./set-cookies.js";

/** A complete response. Its headers, cookies, text and body are each decoded when they are first read. */
export class ReceivedResponse {
  readonly chain: RequestChain;
  readonly head: Head;
  readonly bytes: Buffer;
  /** Why the body could not be decompressed. */
  readonly undecodable: Problem | undefined;
  readonly url: string;
  readonly duration: number;
  /** Whether it came through a proxy in plain form, and not through a tunnel. */
  readonly isPlainProxied: boolean;
  /** For a 5xx from a spawned server, what that printed during the request. */
  serverOutput = "";
  /** The `Response` that users see, once `results` has made it. */
  response: object | undefined;
  readonly #trailerList: HeaderList;
  #trailers: ResponseHeaders | undefined;
  #request: PlainRequest | undefined;
  #redirects: readonly FollowedRedirect[] | undefined;
  #links: Record<string, string> | undefined;
  #setCookies: Record<string, SetCookie> | undefined;
  #rawHeaders: readonly string[] | undefined;
  #headers: ResponseHeaders | undefined;
  #cookies: Record<string, string> | undefined;
  #mediaType: MediaType | undefined;
  #text: string | undefined;
  #decoded: ValueOrProblem | undefined;

  constructor(
    chain: RequestChain,
    result: { head: Head; bytes: Buffer; trailers: HeaderList; undecodable?: Problem; isPlainProxied?: boolean },
    url: string,
    took: number,
  ) {
    this.chain = chain;
    this.head = result.head;
    this.bytes = result.bytes;
    this.undecodable = result.undecodable;
    this.#trailerList = result.trailers;
    this.isPlainProxied = result.isPlainProxied === true;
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

  get setCookies(): Readonly<Record<string, SetCookie>> {
    this.#setCookies ??= setCookiesIn(this.head.all("set-cookie"));
    return this.#setCookies;
  }

  get trailers(): ResponseHeaders {
    this.#trailers ??= joinHeaders(this.#trailerList.list());
    return this.#trailers;
  }

  get request(): PlainRequest {
    this.#request ??= plainRequest(lastRequestOf(this.chain));
    return this.#request;
  }

  get redirects(): readonly FollowedRedirect[] {
    this.#redirects ??= followedRedirects(this.chain);
    return this.#redirects;
  }

  get location(): string | undefined {
    return absoluteUrl(this.head.last("location"), this.url);
  }

  get links(): Readonly<Record<string, string>> {
    this.#links ??= linksIn(this.head.all("link"), this.url);
    return this.#links;
  }

  get mediaType(): MediaType {
    this.#mediaType ??= parseMediaType(this.head.last("content-type"));
    return this.#mediaType;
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

export function joinHeaders(raw: readonly string[]): ResponseHeaders {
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
