import { type Problem, requestProblem } from "../model/problem.js";
import { HTTP_TOKEN } from "../model/sendable.js";
import type { OutgoingRequest } from "../model/wire.js";
import type { DispatchOptions } from "./undici.js";

const sentStreams = new WeakSet<object>();

/** Says why the headers that frame a request cannot be sent, in either version of HTTP. */
export function headerProblem({ headers }: OutgoingRequest): Problem | undefined {
  const { host, connection, "content-length": length } = headers;
  const refuse = (name: string, rule: string): Problem => requestProblem("EINVAL", `the header ${name} must ${rule}`);
  if (host !== undefined && (typeof host !== "string" || /^\[[^\]]*$/.test(host))) {
    return refuse("host", 'be one host, as in "example.com:8080"');
  }
  if (length !== undefined && (typeof length !== "string" || !/^\d+$/.test(length))) {
    return refuse("content-length", "be one whole number");
  }
  if (connection !== undefined && (typeof connection !== "string" || !isTokenList(connection))) {
    return refuse("connection", 'be one list of names, as in "close"');
  }
  return undefined;
}

function isTokenList(value: string): boolean {
  return value.split(",").every((token) => HTTP_TOKEN.test(token.trim()));
}

/** Whether a header that is a list, such as `connection`, has this lower-case member. */
export function hasToken(value: string | readonly string[] | undefined, token: string): boolean {
  if (value === undefined) return false;
  const list = String(value).toLowerCase();
  return list.split(/[\t ,;]+/).includes(token);
}

/** A stream can be read only once, whereas bytes, text and blobs can be sent again. */
export function isStreamed(content: unknown): boolean {
  return typeof content === "object" && content !== null && Symbol.asyncIterator in content;
}

/** Marks a stream body as sent, or says why it cannot be. */
export function claimBody({ body }: OutgoingRequest): Problem | undefined {
  if (body?.kind !== "stream") return undefined;
  const { stream } = body;
  const state = stream as { errored?: NodeJS.ErrnoException; destroyed?: boolean; locked?: boolean };
  if (state.errored && !sentStreams.has(stream)) {
    return requestProblem(state.errored.code ?? "EIO", `the request's body failed: ${state.errored.message}`);
  }
  if (sentStreams.has(stream) || state.destroyed || state.locked) {
    const advice = "A stream can be sent once. To send a body again, give it as bytes, text or a Blob.";
    return requestProblem("STREAM_REUSED", "the request's body is a stream that has been read already", advice);
  }
  sentStreams.add(stream);
  return undefined;
}

/** Converts a request to undici's options. A multipart form has been encoded by now. */
export function dispatchOptionsOf(outgoing: OutgoingRequest, upgrade?: string): DispatchOptions {
  const { origin, method, path, headers, body } = outgoing;
  const reset = !upgrade && hasToken(headers.connection, "keep-alive") ? false : undefined;
  const withBody = (content?: unknown): DispatchOptions => ({
    origin,
    method,
    path,
    headers,
    upgrade,
    reset,
    body: content,
  });
  if (!body) return withBody();
  switch (body.kind) {
    case "bytes":
      return withBody(Buffer.from(body.bytes.buffer));
    case "blob":
      return withBody(body.encoded ?? body.blob);
    case "stream":
      return withBody("pipe" in body.stream ? body.stream : failingWithErrors(body.stream));
    case "multipart":
      return withBody(body.encoded);
    default:
      return withBody(body.text);
  }
}

/** A generator can throw anything, and undici takes a thrown `undefined` for the end of its work and waits for ever. */
async function* failingWithErrors(chunks: AsyncIterable<unknown>): AsyncGenerator<unknown> {
  try {
    yield* chunks;
  } catch (thrown) {
    throw typeof thrown === "object" && thrown !== null ? thrown : new Error(String(thrown));
  }
}
