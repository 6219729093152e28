// Reads a request's headers and body as the server got them.
import { brotliDecompressSync, unzipSync } from "node:zlib";
import type { SentRequest } from "../../http/model/contract-checker.js";
import { EXPECTS_BODY } from "../../http/model/wire.js";
import { bytesOf } from "../../utils/values/kinds.js";
import { Malformed } from "./read-styles.js";

const NO_BYTES = Buffer.alloc(0);
const DECOMPRESSORS = new Map([
  ["gzip", unzipSync],
  ["deflate", unzipSync],
  ["br", brotliDecompressSync],
]);

/** The lines of a header as one text. */
export function headerText(request: SentRequest, name: string): string | undefined {
  const lines = Object.hasOwn(request.headers, name) ? request.headers[name] : addedByTransport(request, name);
  return typeof lines === "object" ? lines.join(", ") : lines;
}

/** Gives `undefined` for what was streamed, since those bytes are gone. */
export function bodyBytes({ body }: SentRequest): Buffer | undefined {
  if (!body) return NO_BYTES;
  if ("text" in body) return Buffer.from(body.text);
  if (body.kind === "bytes") return bytesOf(body.bytes);
  return body.kind === "stream" ? undefined : body.encoded;
}

/** Gives `undefined` for a coding that restest cannot undo. */
export function decompressed(bytes: Buffer, contentEncoding = "identity"): Buffer | Malformed | undefined {
  const coding = contentEncoding.toLowerCase();
  if (coding === "identity") return bytes;
  try {
    return DECOMPRESSORS.get(coding)?.(bytes);
  } catch {
    return new Malformed(bytes, `it is not valid ${coding}`);
  }
}

function addedByTransport(request: SentRequest, name: string): string | undefined {
  const { origin, method, body } = request;
  if (name === "host") return new URL(origin).host;
  if (name !== "content-length" || !(body || EXPECTS_BODY.has(method))) return undefined;
  const length = body?.kind === "blob" ? body.blob.size : bodyBytes(request)?.length;
  return length?.toString();
}
