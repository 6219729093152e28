import { declaredCharset } from "../../utils/body/declared-charset.js";
import { decodeText } from "../../utils/json/decode-text.js";
import { JsonError } from "../../utils/json/json-error.js";
import { bytesOf } from "../../utils/values/kinds.js";
import { LENGTH, requireWithin } from "./limits.js";
import { MarkupError } from "./markup-error.js";

const MOST_BYTES_PER_CHARACTER = 3;

/** A document as text. Bytes are read by their byte-order mark, then by their declaration, and otherwise as UTF-8. */
export function documentText(input: string | Uint8Array, mediaType: string): string {
  requireWithin(LENGTH, input.length / MOST_BYTES_PER_CHARACTER);
  const text = typeof input === "string" ? input.replace(/^\ufeff/, "") : decodeBytes(input, mediaType);
  requireWithin(LENGTH, text.length);
  return text;
}

function decodeBytes(input: Uint8Array, mediaType: string): string {
  const bytes = bytesOf(input);
  try {
    return decodeText(bytes, { charset: declaredCharset(bytes, mediaType) });
  } catch (error) {
    throw error instanceof JsonError ? new MarkupError(`it is not text: ${error.message}`) : error;
  }
}
