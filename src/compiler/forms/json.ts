import { decodeText } from "../../json/decode-text.js";
import { JsonError } from "../../json/json-error.js";
import { parseJson } from "../../json/parse.js";
import { UNKNOWN } from "../../values/ts-type.js";
import { STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

export const JSON_VIEW: ViewForm<string | Uint8Array, unknown> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: UNKNOWN,
  decoder: () => ({ decode: decodeJson }),
};

/** The value, or a `BadInput` that gives the line and the column. */
export function decodeJson(input: string | Uint8Array): unknown {
  try {
    return parseJson(typeof input === "string" ? input : decodeText(input));
  } catch (error) {
    if (error instanceof JsonError) return new BadInput(`it is not JSON: ${error.message}`);
    throw error;
  }
}
