import { unescape as unescapeLeniently } from "node:querystring";
import { quote } from "../../utils/text/escape.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { asText } from "./as-text.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

type FormFields = Record<string, string | string[]>;

const MOST_FIELDS = 1_000_000;
const MOST_CHARACTERS = 32_000_000;
// Any text reads as a form with one odd name, and `form({ error: absent, .. })` would then pass for an error page.
const NO_NAME = /^[[{<]|\s/;
// This is how ASP.NET names the fields of a list, as in `[0].id=1`.
const STARTS_WITH_INDEX = /^\[[\w-]*\][^\s=]*=/;

type Field = readonly [name: string, value: string];

export const FORM_FIELDS: ts.TsType<FormFields> = ts.recordOf(ts.either(ts.STRING, ts.arrayOf(ts.STRING)));

export const FORM: ViewForm<string | Uint8Array, FormFields> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: FORM_FIELDS,
  decoder: () => ({ decode: asText((text) => decodeForm(text.replace(/^\?|\r?\n$/g, ""))) }),
};

/** Unlike `URLSearchParams`, it refuses a broken escape, where that would put U+FFFD in the value. */
function decodeForm(text: string): FormFields | BadInput {
  return decodeFields(text, (pair, index) => {
    const written = splitPair(pair);
    if (NO_NAME.test(written[0]) && !STARTS_WITH_INDEX.test(pair)) {
      return new BadInput(`it is not URL-encoded: field ${index + 1} does not start with a name`);
    }
    const [name, value] = written.map(strictlyDecoded);
    if (name !== undefined && value !== undefined) return [name, value];
    return new BadInput(`it is not URL-encoded: ${quote(written[0].slice(0, 60))} has a \`%\` that is no UTF-8 escape`);
  });
}

/** Reads a URL's query as a browser does, which takes any text. */
export function decodeQuery(text: string): FormFields | BadInput {
  return decodeFields(text, (pair) => {
    const [name, value] = splitPair(pair);
    return [lenientlyDecoded(name), lenientlyDecoded(value)];
  });
}

function decodeFields(
  text: string,
  decodePair: (pair: string, index: number) => Field | BadInput,
): FormFields | BadInput {
  if (text.length > MOST_CHARACTERS) return new BadInput("it is past the limit of 32,000,000 characters");
  const pairs = text.split("&", MOST_FIELDS + 1);
  if (pairs.length > MOST_FIELDS) return new BadInput("it is past the limit of 1,000,000 fields");
  // It has no prototype until it is filled, so that `__proto__` and `constructor` are names like any other.
  const fields: FormFields = Object.create(null);
  for (const [index, pair] of pairs.entries()) {
    if (pair === "") continue;
    const field = decodePair(pair, index);
    if (field instanceof BadInput) return field;
    const [name, value] = field;
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return Object.setPrototypeOf(fields, Object.prototype);
}

function splitPair(pair: string): Field {
  const equals = pair.indexOf("=");
  return equals < 0 ? [pair, ""] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

function strictlyDecoded(text: string): string | undefined {
  try {
    return decodeURIComponent(withSpaces(text));
  } catch {
    return undefined;
  }
}

function lenientlyDecoded(text: string): string {
  // Beside a broken escape, Node takes each character for one byte, so it is given the bytes.
  return strictlyDecoded(text) ?? unescapeLeniently(Buffer.from(withSpaces(text)).toString("latin1"));
}

function withSpaces(text: string): string {
  // `replaceAll` takes tens of bytes for each match.
  return text.includes("+") ? text.split("+").join(" ") : text;
}
