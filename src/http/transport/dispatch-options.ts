import { type Problem, requestProblem } from "../model/problem.js";
import type { OutgoingRequest } from "../model/wire.js";
import type { DispatchOptions } from "./undici.js";

const sentStreams = new WeakSet<object>();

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

/** Converts a request to undici's options. The result is a promise only for a multipart form. */
export function dispatchOptionsOf(
  outgoing: OutgoingRequest,
  upgrade?: string,
): DispatchOptions | Promise<DispatchOptions> {
  const { origin, method, path, headers, body } = outgoing;
  const withBody = (content?: unknown): DispatchOptions => ({ origin, method, path, headers, upgrade, body: content });
  if (!body) return withBody();
  switch (body.kind) {
    case "bytes":
      return withBody(Buffer.from(body.bytes.buffer));
    case "blob":
      return withBody(body.blob);
    case "stream":
      return withBody(body.stream);
    case "multipart":
      return withForm(withBody(), body.fields);
    default:
      return withBody(body.text);
  }
}

/** undici's dispatchers cannot read the global `FormData`, but the global `Response` can write it out. */
async function withForm(
  options: DispatchOptions,
  fields: Iterable<readonly [string, string | File]>,
): Promise<DispatchOptions> {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  const written = new Response(form);
  const boundary = written.headers.get("content-type")?.split(";")[1];
  const mediaType = String(options.headers["content-type"] ?? "multipart/form-data").split(";")[0];
  const headers = { ...options.headers, "content-type": `${mediaType};${boundary}` };
  return { ...options, headers, body: Buffer.from(await written.arrayBuffer()) };
}
