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

export const FORM_FIELDS: ts.TsType<FormFields> = ts.recordOf(ts.either(ts.STRING, ts.arrayOf(ts.STRING)));

export const FORM: ViewForm<string | Uint8Array, FormFields> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: FORM_FIELDS,
  decoder: () => ({ decode: asText((text) => decodeForm(text.replace(/^\?|\r?\n$/g, ""))) }),
};

/** Unlike `URLSearchParams`, it refuses a broken escape, where that would put U+FFFD in the value. */
export function decodeForm(text: string): FormFields | BadInput {
  if (text.length > MOST_CHARACTERS) return new BadInput("it is past the limit of 32,000,000 characters");
  const pairs = text.split("&", MOST_FIELDS + 1);
  if (pairs.length > MOST_FIELDS) return new BadInput("it is past the limit of 1,000,000 fields");
  // It has no prototype until it is filled, so that `__proto__` and `constructor` are names like any other.
  const fields: FormFields = Object.create(null);
  for (const [index, pair] of pairs.entries()) {
    if (pair === "") continue;
    const equals = pair.includes("=") ? pair.indexOf("=") : pair.length;
    const written = pair.slice(0, equals);
    if (NO_NAME.test(written))
      return new BadInput(`it is not URL-encoded: field ${index + 1} does not start with a name`);
    const [name, value] = [written, pair.slice(equals + 1)].map(percentDecoded);
    if (name === undefined || value === undefined) {
      return new BadInput(`it is not URL-encoded: ${quote(written.slice(0, 60))} has a \`%\` that is no UTF-8 escape`);
    }
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return Object.setPrototypeOf(fields, Object.prototype);
}

function percentDecoded(text: string): string | undefined {
  try {
    // `replaceAll` takes tens of bytes for each match.
    return decodeURIComponent(text.includes("+") ? text.split("+").join(" ") : text);
  } catch {
    return undefined;
  }
}
