import { isUtf8 } from "node:buffer";
import { decodeText } from "../../json/decode-text.js";
import { parseJson, parseJsonLines, tryParseJson } from "../../json/parse.js";
import type { MediaType } from "../model/media-type.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells bytes from text.
const NEVER_IN_TEXT = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
const SNIFFED_LENGTH = 1024;

export const STARTS_LIKE_JSON = /^[ \t\r\n]*[[{]/;

/** The value of a response's `body`. Throws a `JsonError` where the bytes are not what the media type says. */
export function decodeBody(bytes: Buffer, { family, charset }: MediaType): unknown {
  if (bytes.length === 0) return undefined;
  switch (family) {
    case "json":
      return parseJson(decodeText(bytes, { charset }));
    case "json-lines":
      return parseJsonLines(decodeText(bytes, { charset }));
    case "text":
      // Text that declares no charset need not be UTF-8, so invalid bytes are replaced rather than refused.
      return jsonOrText(decodeText(bytes, { charset, lenient: charset === undefined }));
    case "unlabelled": {
      const text = sniffText(bytes);
      return text === undefined ? bytes : jsonOrText(text);
    }
    case "binary":
      return bytes;
  }
}

/** The text that unlabelled bytes hold, unless they look binary. */
function sniffText(bytes: Buffer): string | undefined {
  const text = decodeText(bytes, { lenient: true });
  // Almost any bytes are valid UTF-16, so they count as that only with a byte-order mark or if they start like JSON.
  const isUtf16 =
    (bytes[0] ?? 0) + (bytes[1] ?? 0) === 0xff + 0xfe || (bytes.includes(0) && STARTS_LIKE_JSON.test(text));
  const isText = isUtf16 || (isUtf8(bytes) && !bytes.includes(0));
  return isText && !NEVER_IN_TEXT.test(text.slice(0, SNIFFED_LENGTH)) ? text : undefined;
}

function jsonOrText(text: string): unknown {
  return (STARTS_LIKE_JSON.test(text) ? tryParseJson(text) : undefined) ?? text;
}
