import { isUtf8 } from "node:buffer";
import { countCharacters } from "../../utils/text/characters.js";
import { quote } from "../../utils/text/escape.js";
import { grouped } from "../../utils/text/plural.js";
import { STRINGS, STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// Line ends are allowed, since MIME, PEM and GitHub's API all break base64 into lines.
const NOT_A_DIGIT = /[^\w+/\r\n-]/;
const PADDING = /^={0,2}[\r\n]*$/;

export const BASE64: ViewForm<string, string | Uint8Array> = {
  ...SIMPLE_VIEW,
  demands: STRINGS,
  yields: STRINGS_OR_BYTES.type,
  decoder: () => ({ decode: decodeTextOrBytes }),
};

function decodeTextOrBytes(text: string): string | Uint8Array | BadInput {
  const bytes = decodeBase64(text);
  if (bytes instanceof BadInput) return bytes;
  // A small Buffer is a slice of a shared pool, so it is copied.
  return isUtf8(bytes) ? bytes.toString("utf8") : new Uint8Array(bytes);
}

/** Takes both alphabets, padded or not. `Buffer.from` alone would skip whatever it cannot read. */
export function decodeBase64(text: string): Buffer | BadInput {
  const stop = text.search(NOT_A_DIGIT);
  const end = stop < 0 ? text.length : stop;
  if (!PADDING.test(text.slice(end))) {
    const found = String.fromCodePoint(text.codePointAt(end) ?? 0);
    return new BadInput(`it is not base64: character ${grouped(end + 1)} is ${quote(found)}`);
  }
  const digits = end - countCharacters(text.slice(0, end), "\r\n");
  const padding = text.slice(end).trimEnd().length;
  if (digits % 4 === 1 || (padding > 0 && (digits + padding) % 4 !== 0)) {
    return new BadInput("it is not base64: it is cut off, or its padding is wrong");
  }
  return Buffer.from(text, "base64");
}
