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
  const secrets = new Secrets();
  const isCredential = (part: unknown, key?: string): boolean => {
    if (key === undefined) return typeof part === "string" && secrets.scrub(part) !== part;
    const isScalar = typeof part === "string" || typeof part === "number";
    return secrets.isSecret(key) && (!isScalar || secrets.at(key).credentialsIn(String(part)).length > 0);
  };
  return patternText([value], { isLiteral: true, isCredential });
}
