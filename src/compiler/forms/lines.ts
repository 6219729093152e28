import { arrayOf, STRING } from "../../utils/type-data/ts-type.js";
import { STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { asText } from "./as-text.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// A line costs tens of bytes, however short it is.
const MOST_LINES = 2_000_000;

export const LINES: ViewForm<string | Uint8Array, string[]> = {
  ...SIMPLE_VIEW,
  demands: STRINGS_OR_BYTES,
  yields: arrayOf(STRING),
  decoder: () => ({ decode: asText(splitLines) }),
  remark: () => "split into lines",
};

function splitLines(text: string): string[] | BadInput {
  const lines = text.split(/\r\n?|\n/, MOST_LINES + 2);
  // A line end closes its line, and does not open another.
  if (lines.at(-1) === "" && lines.length <= MOST_LINES + 1) lines.pop();
  return lines.length > MOST_LINES ? new BadInput("it is past the limit of 2,000,000 lines") : lines;
}
