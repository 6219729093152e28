// Puts a request into HTTP/2's terms, so that whatever can be sent over HTTP/1.1 can be sent here too.

import type { ClientHttp2Stream, OutgoingHttpHeaders } from "node:http2";
import { tagOf } from "../../utils/values/kinds.js";
import { EXPECTS_BODY } from "../model/wire.js";
import { hasToken, isStreamed } from "./dispatch-options.js";
import { wrongBodyLength } from "./failures.js";
import type { DispatchOptions } from "./undici.js";

/** HTTP/2 forbids the headers that manage an HTTP/1.1 connection. The others here are written in another way. */
const NOT_COPIED = new Set(["connection", "proxy-connection", "http2-settings", "te", "host", "content-length"]);

// This follows undici, so that both versions refuse the same lengths.
const IGNORES_STATED_LENGTH = new Set(["GET", "HEAD", "OPTIONS", "TRACE"]);

/** Node counts unsent bytes against the session's memory, and refuses the response's headers once that is used up. */
const LARGEST_WRITE = 1024 * 1024;

interface Http2Request {
  readonly headers: OutgoingHttpHeaders;
  /** It is `undefined` if the headers end the request. */
  readonly body: Iterable<unknown> | AsyncIterable<unknown> | undefined;
  readonly length: number | undefined;
}

/** Throws if the body is known not to have the length that the `content-length` header states. */
export function http2RequestOf({ origin, method, path, headers: given, body: content }: DispatchOptions): Http2Request {
  const { protocol, host } = new URL(origin);
  const headers: OutgoingHttpHeaders = {
    ":method": method,
    ":scheme": protocol.slice(0, -1),
    ":path": path,
    ":authority": given.host ? fieldValue(given.host) : host,
  };
  for (const [name, value] of Object.entries(given)) {
    if (!NOT_COPIED.has(name)) headers[name] = fieldValue(value);
  }
  if (hasToken(given.te, "trailers")) headers.te = "trailers";

  const stated = given["content-length"] === undefined ? undefined : Number(given["content-length"]);
  const { chunks, size } = chunksOf(content);
  if (size && stated !== undefined && stated !== size && !IGNORES_STATED_LENGTH.has(method)) throw wrongBodyLength();
  const length = size ?? stated;
  if (length || (length === 0 && EXPECTS_BODY.has(method))) headers["content-length"] = length;
  return { headers, body: size === 0 ? undefined : chunks, length };
}

/** Writes the body as fast as the server takes it. It rejects, and leaves the stream unended, if the body fails. */
export async function upload(stream: ClientHttp2Stream, { body = [], length }: Http2Request): Promise<void> {
  let sent = 0;
  for await (const chunk of body) {
    if (stream.closed || stream.destroyed) return;
    sent += Buffer.byteLength(chunk as Buffer);
    if (length !== undefined && sent > length) throw wrongBodyLength();
    for (const slice of slicesOf(chunk as Buffer | string)) {
      if (!stream.write(slice)) await drained(stream);
      if (stream.closed || stream.destroyed) return;
    }
  }
  if (length !== undefined && sent < length) throw wrongBodyLength();
  stream.end();
}

/** Node refuses to repeat many headers, so repeats are joined. A space around a value would make it invalid. */
function fieldValue(value: string | readonly string[]): string {
  return [value]
    .flat()
    .join(", ")
    .replace(/^[\t ]+|(?<![\t ])[\t ]+$/g, "");
}

function chunksOf(content: unknown): { chunks: Http2Request["body"]; size: number | undefined } {
  if (content === undefined) return { chunks: undefined, size: 0 };
  if (isStreamed(content)) return { chunks: content as AsyncIterable<unknown>, size: undefined };
  if (tagOf(content) === "Blob" || tagOf(content) === "File") {
    return { chunks: (content as Blob).stream(), size: (content as Blob).size };
  }
  return { chunks: [content], size: Buffer.byteLength(content as Buffer | string) };
}

function* slicesOf(chunk: Buffer | string): Generator<Buffer> {
  const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  if (bytes.byteLength <= LARGEST_WRITE) yield bytes;
  else for (let at = 0; at < bytes.length; at += LARGEST_WRITE) yield bytes.subarray(at, at + LARGEST_WRITE);
}

function drained(stream: ClientHttp2Stream): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off("drain", done).off("close", done);
      resolve();
    };
    stream.on("drain", done).on("close", done);
  });
}
