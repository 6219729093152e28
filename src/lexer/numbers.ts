import { INTEGER_TYPES, MOST_DIGITS, narrowInteger } from "../utils/values/integers.js";
import { lexicalError, matchAt, type Scanner } from "./scanner.js";

// As in Rust, `1.` is a float unless a range or a name follows.
const NUMBER =
  /-?\s*(?:(0x_*[\da-fA-F][\da-fA-F_]*|0o_*[0-7][0-7_]*|0b_*[01][01_]*)|(\d[\d_]*)((?:\.\d[\d_]*|\.(?![.\w]))?(?:[eE][+-]?_*\d[\d_]*)?))(\w*)/y;

/** A number with its sign and its type suffix. */
export const scanNumber: Scanner<number | bigint> = (source, start) => {
  const found = matchAt(NUMBER, source.text, start);
  if (!found) return undefined;
  const [written, withRadix, whole = "", fraction = "", suffix = ""] = found;
  const end = start + written.length;
  const refuse = (problem: string, fix?: string): never => {
    throw lexicalError(source, start, end, problem, fix);
  };
  if (written.length > MOST_DIGITS) refuse("This number is past the limit of 10,000 digits");
  const digits = (withRadix ?? whole + fraction).replaceAll("_", "");
  const isNegative = written.startsWith("-");
  const isFloatSuffix = (suffix === "f32" || suffix === "f64") && withRadix === undefined;
  const type = INTEGER_TYPES.get(suffix);
  if (suffix !== "" && !isFloatSuffix && !type) {
    const fix =
      suffix === "n"
        ? "Leave out the `n`: integers of any size are exact."
        : "Put text in quotes. A number can end only in a type such as `u8` or `f64`.";
    refuse(`\`${written}\` is not a number`, fix);
  }

  if (fraction !== "" || isFloatSuffix) {
    if (type) refuse(`\`${written}\` has an integer's suffix but is not an integer`);
    const float = Number(digits);
    if (!Number.isFinite(float)) refuse(`\`${written}\` is too large for a float`);
    return { end, payload: isNegative ? -float : float };
  }
  const integer = isNegative ? -BigInt(digits) : BigInt(digits);
  if (type && (integer < type.min || integer > type.max)) {
    refuse(`\`${written}\` does not fit in \`${suffix}\``, `\`${suffix}\` goes from ${type.min} to ${type.max}.`);
  }
  return { end, payload: narrowInteger(integer) };
};
