import { NUMERIC } from "../../utils/type-data/ts-type.js";
import { isDecimal, NOT_A_DECIMAL } from "../../utils/values/decimals.js";
import { MOST_DIGITS, narrowInteger } from "../../utils/values/integers.js";
import { STRINGS } from "../checks/value-kinds.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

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
  if (!isDecimal(text)) return new BadInput(NOT_A_DECIMAL);
  return Number.isFinite(Number(text)) ? Number(text) : new BadInput("it is too large for an `f64`");
}
