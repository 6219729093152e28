import { type Problem, requestProblem } from "../model/problem.js";
import type { OutgoingRequest } from "../model/wire.js";

/** A larger `Blob` may be a file that does not fit in memory, so it is streamed unless a middleware needs its bytes. */
export const LARGEST_BLOB_HELD = 16 * 1024 * 1024;

type Encoded = { readonly outgoing: OutgoingRequest; readonly problem?: Problem };

/** Whether the body's bytes have yet to be read, which takes an `await`. */
export function needsEncoding({ body }: OutgoingRequest, largestBlob = Infinity): boolean {
  return (body?.kind === "multipart" || (body?.kind === "blob" && body.blob.size <= largestBlob)) && !body.encoded;
}

/** Gives a `Blob` or a multipart form its bytes, and a form its boundary. */
export async function encodeBody(outgoing: OutgoingRequest): Promise<Encoded> {
  const { body, headers } = outgoing;
  try {
    if (body?.kind === "blob") {
      return { outgoing: { ...outgoing, body: { ...body, encoded: Buffer.from(await body.blob.arrayBuffer()) } } };
    }
    if (body?.kind !== "multipart") return { outgoing };
    // undici's dispatchers cannot read the global `FormData`, but the global `Response` can write it out.
    const form = new FormData();
    for (const [name, value] of body.fields) form.append(name, value);
    const written = new Response(form);
    const boundary = written.headers.get("content-type")?.split(";")[1];
    const mediaType = String(headers["content-type"] ?? "multipart/form-data").split(";")[0];
    const encoded = Buffer.from(await written.arrayBuffer());
    const withBoundary = { ...headers, "content-type": `${mediaType};${boundary}` };
    return { outgoing: { ...outgoing, headers: withBoundary, body: { ...body, encoded } } };
  } catch (error) {
    const what = body?.kind === "blob" ? "the request's body" : "the form";
    return { outgoing, problem: requestProblem("EIO", `${what} cannot be read: ${(error as Error).message}`) };
  }
}
