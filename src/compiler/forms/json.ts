import { decodeText } from "../../utils/json/decode-text.js";
import { JsonError } from "../../utils/json/json-error.js";
import { parseJson } from "../../utils/json/parse.js";
import { countCharacters } from "../../utils/text/characters.js";
import { UNKNOWN } from "../../utils/type-data/ts-type.js";
import { STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// An array or an object costs tens of bytes, even where it is written in two characters.
const MOST_VALUES = 3_000_000;

export const JSON_VIEW: ViewForm<string | Uint8Array, unknown> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: UNKNOWN,
  decoder: () => ({ decode: decodeJson }),
};

/** The value, or a `BadInput` that gives the line and the column. */
export function decodeJson(input: string | Uint8Array): unknown {
  try {
    const text = typeof input === "string" ? input : decodeText(input);
    return hasTooManyValues([text]) ? new BadInput("it is past the limit of 3,000,000 values") : parseJson(text);
  } catch (error) {
    if (error instanceof JsonError) return new BadInput(`it is not JSON: ${error.message}`);
    throw error;
  }
}

export function hasTooManyValues(texts: readonly string[]): boolean {
  const total = (count: (text: string) => number): number => texts.reduce((sum, text) => sum + count(text), 0);
  // The first two are quicker, and never too low.
  if (total((text) => text.length) <= MOST_VALUES) return false;
  if (total((text) => countCharacters(text, ",[{")) <= MOST_VALUES) return false;
  return total(countValues) > MOST_VALUES;
}

/** Every value but the outermost follows a comma or an opening bracket, so it counts those outside strings. */
function countValues(text: string): number {
  let values = 0;
  let isInString = false;
  for (let at = 0; at < text.length && values <= MOST_VALUES; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (character === "\\") at++;
    else if (!isInString && (character === "," || character === "[" || character === "{")) values++;
  }
  return values;
}
