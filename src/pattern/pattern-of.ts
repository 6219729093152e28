import { patternText } from "../pattern-of/pattern-text.js";
import { Secrets } from "../report/secrets.js";
import { blameCaller } from "../utils/errors/stack.js";
import { isPlainObject, isReadable, isThenable } from "../utils/values/kinds.js";

/**
 * Pattern text that matches the value, to paste between backticks. UUIDs, timestamps and credentials become types,
 * and the elements of a long array are merged into one shape under `Vec<…>`.
 *
 * @example
 * patternOf({ id: crypto.randomUUID(), name: "Ada" }); // { id: Uuid, name: "Ada" }
 */
export function patternOf(value: unknown): string {
  if (isReadable(value) && isThenable(value) && !isPlainObject(value)) {
    throw blameCaller(new TypeError("patternOf was given a promise. Put `await` before the value."), patternOf);
  }
  const secrets = new Secrets().knowing(value);
  const isCredential = (part: unknown, key?: string): boolean => {
    const here = key === undefined ? secrets : secrets.at(key);
    const isScalar = typeof part === "string" || typeof part === "number";
    return isScalar ? here.holdsCredential(String(part)) : key !== undefined && secrets.isSecret(key);
  };
  return patternText([value], { isLiteral: true, isCredential });
}
