import { decodeText } from "../../utils/json/decode-text.js";
import { JsonError } from "../../utils/json/json-error.js";
import { BadInput } from "../runtime/bad-input.js";

/** Lets a decoder of text take bytes too, such as a request's body or a download. */
export function asText<Output>(
  decode: (text: string) => Output | BadInput,
): (input: string | Uint8Array) => Output | BadInput {
  return (input) => {
    try {
      return decode(typeof input === "string" ? input : decodeText(input));
    } catch (error) {
      if (error instanceof JsonError) return new BadInput(`it is not text: ${error.message}`);
      throw error;
    }
  };
}
