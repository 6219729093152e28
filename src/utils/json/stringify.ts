import { isThenable } from "../values/kinds.js";

type Key = string | number;

/** Sees each object that is about to be written, after its `toJSON`, and may throw. `path` gives the keys that lead to it. */
type ObjectCheck = (object: object, path: () => Key[]) => void;

/** `JSON.stringify`, but a bigint is written as a number. A value that has no JSON form is a `TypeError`. */
export function stringifyJson(value: unknown, indent?: number, check?: ObjectCheck): string {
  let marker: string | undefined;
  const open: { readonly object: object; readonly key: Key }[] = [];
  const path = (): Key[] => open.slice(1).map(({ key }) => key);

  function replace(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    if (check && typeof converted === "object" && converted !== null) {
      while (open.length > 0 && open.at(-1)?.object !== this) open.pop();
      open.push({ object: converted, key: Array.isArray(this) ? Number(key) : key });
      check(converted, path);
    }
    if (isThenable(converted)) throw new TypeError("JSON has no form for a promise. Is an `await` missing?");
    // Programs often give bigints a `toJSON` that makes strings, so look at the value as it was before that.
    const integer = typeof converted === "string" && typeof this[key] === "bigint" ? this[key] : converted;
    if (typeof integer !== "bigint") return converted;
    marker ??= `~${Math.random().toString(36).slice(2)}:`;
    return `${marker}${integer}`;
  }
  const text: string | undefined = JSON.stringify(value, replace, indent);
  if (text === undefined) throw new TypeError(`JSON has no form for a value of type ${typeof value}`);
  return marker === undefined ? text : text.replace(new RegExp(`"${marker}(-?\\d+)"`, "g"), "$1");
}
