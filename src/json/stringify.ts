import { isThenable } from "../values/kinds.js";

/** `JSON.stringify`, but a bigint is written as a number. A value that has no JSON form is a `TypeError`. */
export function stringifyJson(value: unknown, indent?: number): string {
  let marker: string | undefined;
  function markBigint(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    if (isThenable(converted)) {
      throw new TypeError("JSON has no form for a promise. Is an `await` missing?");
    }
    // Programs often give bigints a `toJSON` that makes strings, so look at the value as it was before that.
    const integer = typeof converted === "string" && typeof this[key] === "bigint" ? this[key] : converted;
    if (typeof integer !== "bigint") return converted;
    marker ??= `~${Math.random().toString(36).slice(2)}:`;
    return `${marker}${integer}`;
  }
  const text: string | undefined = JSON.stringify(value, markBigint, indent);
  if (text === undefined) throw new TypeError(`JSON has no form for a value of type ${typeof value}`);
  return marker === undefined ? text : text.replace(new RegExp(`"${marker}(-?\\d+)"`, "g"), "$1");
}
