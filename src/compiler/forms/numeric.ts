import { NUMERIC } from "../../utils/type-data/ts-type.js";
import { MOST_DIGITS, narrowInteger } from "../../utils/values/integers.js";
import { STRINGS } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// `Number()` would also take an empty string, spaces, `0x10` and `Infinity`.
const DECIMAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;
// A decimal column writes an integer as `7.00`.
const INTEGER = /^([+-]?\d+)(?:\.0+)?$/;

export const NUMERIC_VIEW: ViewForm<string, number | bigint> = {
  ...SIMPLE_VIEW,
  demands: STRINGS,
  yields: NUMERIC,
  decoder: () => ({ decode: decodeNumber }),
};

function decodeNumber(text: string): number | bigint | BadInput {
  if (text.length > MOST_DIGITS) return new BadInput("it is past the limit of 10,000 digits");
  const integer = INTEGER.exec(text)?.[1];
  if (integer !== undefined) return narrowInteger(BigInt(integer));
  if (!DECIMAL.test(text)) return new BadInput('it is not a decimal number, such as "42" or "19.90"');
  return Number.isFinite(Number(text)) ? Number(text) : new BadInput("it is too large for an `f64`");
}
