// Validates what users pass. An error says that a value is a string but never quotes it, since it may be a credential.
import { didYouMean } from "../../utils/text/nearest.js";
import { tagOf } from "../../utils/values/kinds.js";

/** Describes a value for an error message, as in `undefined`, `-1`, `a string` or `a Promise`. */
export function describeArgument(value: unknown): string {
  if (value === "") return "an empty string";
  if (typeof value === "string" || typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  const tag = tagOf(value);
  if (tag === "Object" || tag === "Array") return `an ${tag.toLowerCase()}`;
  return `${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`;
}

export function badArgument(subject: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${subject} must be ${wanted}, but is ${describeArgument(value)}`);
}

export function requireText(value: unknown, subject: string): string {
  if (typeof value !== "string" || value === "") throw badArgument(subject, "a string that is not empty", value);
  return value;
}

/** Converts a value to text for a URL or a header. */
export function requireScalar(value: unknown, subject: string): string {
  if (typeof value === "string" || typeof value === "bigint" || typeof value === "boolean" || Number.isFinite(value)) {
    return String(value);
  }
  throw badArgument(subject, "a string, a number, a bigint or a boolean", value);
}

export function requireMilliseconds(value: unknown, subject: string): number {
  if (typeof value !== "number" || !(value > 0)) throw badArgument(subject, "a positive number of milliseconds", value);
  return value;
}

export function requireCount(value: unknown, subject: string): number {
  if (value === Infinity || (Number.isInteger(value) && (value as number) >= 0)) return value as number;
  throw badArgument(subject, "a whole number, 0 or more", value);
}

/** Refuses a misspelt option, which would otherwise be ignored in silence. */
export function requireOptions(options: unknown, known: readonly string[], caller: string): void {
  if (tagOf(options) !== "Object") throw badArgument(`The options of ${caller}`, "an object", options);
  const unknown = Object.keys(options as object).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const advice = didYouMean(unknown, known) ?? `Its options are ${known.join(", ")}.`;
  throw new TypeError(`${caller} has no option \`${unknown}\`. ${advice}`);
}
