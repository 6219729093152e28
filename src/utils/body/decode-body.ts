import { isUtf8 } from "node:buffer";
import { decodeText, markedEncoding } from "../json/decode-text.js";
import { parseJson, parseJsonLines, tryParseJson } from "../json/parse.js";
import { declaredCharset } from "./declared-charset.js";
import { EVENT_STREAM, type MediaType } from "./media-type.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells bytes from text.
const NEVER_IN_TEXT = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
const SNIFFED_LENGTH = 1024;
/** Types such as `application/json-rpc`, but not those of a sequence of values, such as `application/json-seq`. */
const SUGGESTS_JSON = /^(?!.*(?:seq|stream)).*json|\/csp-report$/;

export const STARTS_LIKE_JSON = /^[ \t\r\n]*[[{]/;

/** The value of a response's `body`. Throws a `JsonError` where the bytes are not what the media type says. */
export function decodeBody(bytes: Buffer, mediaType: MediaType): unknown {
  const { essence, family, charset } = mediaType;
  if (bytes.length === 0) return undefined;
  switch (family) {
    case "json":
      return parseJson(decodeText(bytes, { charset }));
    case "json-lines":
      return parseJsonLines(decodeText(bytes, { charset }));
    case "text": {
      // Only a charset in the header is binding. Without one, and in events, invalid bytes are replaced, not refused.
      const isLenient = charset === undefined || essence === EVENT_STREAM;
      return jsonOrText(isLenient ? lenientText(bytes, mediaType) : decodeText(bytes, { charset }));
    }
    case "unlabelled": {
      const text = sniffText(bytes, mediaType);
      return text === undefined ? bytes : jsonOrText(text);
    }
    case "binary": {
      const text = SUGGESTS_JSON.test(essence) ? sniffText(bytes, mediaType) : undefined;
      const value = text === undefined ? undefined : tryParseJson(text);
      return value === undefined ? bytes : value;
    }
  }
}

/**
 * The body as text, with U+FFFD for bad bytes. A byte-order mark overrides the header's charset, which overrides one
 * that the document declares.
 */
export function lenientText(bytes: Buffer, mediaType: MediaType): string {
  return decodeText(bytes, { charset: mediaType.charset ?? charsetInBody(bytes, mediaType), lenient: true });
}

/** The text in bytes that are not labelled as text, unless they look binary. */
export function sniffText(bytes: Buffer, mediaType: MediaType): string | undefined {
  const charset = charsetInBody(bytes, mediaType);
  const text = decodeText(bytes, { charset, lenient: true });
  // Almost any bytes are valid UTF-16, so they count as that only with a byte-order mark or if they start like JSON.
  const hasZeroByte = bytes.includes(0);
  const isUtf16 = markedEncoding(bytes)?.startsWith("utf-16") || (hasZeroByte && STARTS_LIKE_JSON.test(text));
  const hasKnownEncoding = charset !== undefined || isUtf8(bytes);
  const isText = isUtf16 || (hasKnownEncoding && !hasZeroByte);
  return isText && !NEVER_IN_TEXT.test(text.slice(0, SNIFFED_LENGTH)) ? text : undefined;
}

function charsetInBody(bytes: Buffer, { essence, family }: MediaType): string | undefined {
  return family === "json" || family === "json-lines" ? undefined : declaredCharset(bytes, essence);
}

function jsonOrText(text: string): unknown {
  return (STARTS_LIKE_JSON.test(text) ? tryParseJson(text) : undefined) ?? text;
}
