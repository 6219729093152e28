import { decodeText } from "../../json/decode-text.js";
import { JsonError } from "../../json/json-error.js";
import type { Checked, Problem } from "../problem.js";
import { badBodyProblem } from "../report/bad-body.js";
import { inspectResponse } from "../report/inspect-response.js";
import { errorFor } from "../report/report.js";
import { Response, type ResponseHeaders, type ResponseSource } from "../response.js";
import type { Head } from "../transport/head.js";
import { decodeBody } from "./decode-body.js";
import type { Trail } from "./exchange.js";
import { type MediaType, parseMediaType } from "./media-type.js";

/** A whole response. Each view of it is worked out when it is first asked for. */
export class Received implements ResponseSource {
  readonly trail: Trail;
  readonly head: Head;
  readonly bytes: Buffer;
  /** Why the body could not be decompressed. */
  readonly undecodable: Problem | undefined;
  readonly url: string;
  readonly duration: number;
  #response: Response | undefined;
  #rawHeaders: readonly string[] | undefined;
  #headers: ResponseHeaders | undefined;
  #cookies: Record<string, string> | undefined;
  #text: string | undefined;
  #decoded: Checked | undefined;

  constructor(trail: Trail, arrival: { head: Head; bytes: Buffer; undecodable?: Problem }, url: string, took: number) {
    this.trail = trail;
    this.head = arrival.head;
    this.bytes = arrival.bytes;
    this.undecodable = arrival.undecodable;
    this.url = url;
    this.duration = Math.round(took * 1000) / 1000;
  }

  get status(): number {
    return this.head.status;
  }

  get response(): Response {
    this.#response ??= new Response(this);
    return this.#response;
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
    this.#cookies ??= Object.fromEntries(this.head.all("set-cookie").flatMap(cookieEntry));
    return this.#cookies;
  }

  get mediaType(): MediaType {
    return parseMediaType(this.head.last("content-type"));
  }

  get text(): string {
    this.#text ??= decodeText(this.bytes, { charset: this.mediaType.charset, lenient: true });
    return this.#text;
  }

  get decoded(): Checked {
    this.#decoded ??= this.#decode();
    return this.#decoded;
  }

  read(form: "body" | "text" | "bytes"): unknown {
    const problem = form === "body" ? this.decoded.problem : this.undecodable;
    if (problem) throw errorFor({ trail: this.trail, received: this }, problem);
    return form === "body" ? (this.decoded as { value: unknown }).value : this[form];
  }

  inspect(coloured: boolean): string {
    return inspectResponse(this, coloured);
  }

  #decode(): Checked {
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

function cookieEntry(setCookie: string): [name: string, value: string][] {
  const pair = setCookie.split(";", 1)[0] as string;
  const equals = pair.indexOf("=");
  return equals > 0 ? [[pair.slice(0, equals).trim(), pair.slice(equals + 1).trim()]] : [];
}
