import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { quote } from "../text/escape.js";
import { JsonError } from "./json-error.js";

const REPLACEMENT = "\ufffd";

export interface TextOptions {
  /** The declared encoding. A byte-order mark overrides it. */
  readonly charset?: string | undefined;
  /** Puts U+FFFD in place of what cannot be decoded, where the default is to throw a `JsonError`. */
  readonly lenient?: boolean;
}

/** Bytes as text, without any byte-order mark. UTF-16 is recognised, and the default is UTF-8. */
export function decodeText(bytes: Uint8Array, { charset, lenient = false }: TextOptions = {}): string {
  const encoding = encodingOf(bytes, charset);
  if (encoding === "utf-8" && isUtf8(bytes)) {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return buffer.toString("utf8", markedEncoding(bytes) ? 3 : 0);
  }
  if (!isKnown(encoding)) {
    if (lenient || isAscii(bytes)) return decodeAs("utf-8", bytes, false);
    throw new JsonError(`the charset ${quote(encoding)} is unknown`, "", 0);
  }
  try {
    return decodeAs(encoding, bytes, !lenient);
  } catch {
    const text = decodeAs(encoding, bytes, false);
    throw new JsonError(`a byte is not valid ${encoding.toUpperCase()}`, text, text.indexOf(REPLACEMENT));
  }
}

/** The encoding that `decodeText` would use, in lower case. */
function encodingOf(bytes: Uint8Array, charset: string | undefined): string {
  const declared = charset?.toLowerCase();
  const leavesOrderOpen = declared === undefined || declared === "utf-16";
  const sniffed = leavesOrderOpen ? unmarkedUtf16(bytes) : undefined;
  return markedEncoding(bytes) ?? sniffed ?? declared ?? "utf-8";
}

/** The encoding that a byte-order mark at the start names. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : undefined;
}

/** JSON starts with an ASCII character, so in UTF-16 one of its first two bytes is zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 === 1 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}

function isKnown(encoding: string): boolean {
  try {
    return Boolean(new TextDecoder(encoding));
  } catch {
    return false;
  }
}

function decodeAs(encoding: string, bytes: Uint8Array, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Without `stream`, some Node versions read windows-1252 as Latin-1, and lose the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
