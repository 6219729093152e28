import { types } from "node:util";
import { bytesOf, hasFields, isBytes, kindOf } from "../../utils/values/kinds.js";
import { BadInput } from "./bad-input.js";
import { presentKeys } from "./fields.js";

const DEEPEST_ELEMENT = 500;

/** Text that is the same for two values exactly if they are equal, whatever the order of their keys. */
export function identityOf(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value);
  // `1e21` has to equal the bigint of the same value.
  if (typeof value === "number" && Math.abs(value) >= 2 ** 53 && Number.isFinite(value)) return String(BigInt(value));
  if (value === null || ["number", "bigint", "boolean", "undefined"].includes(typeof value)) return String(value);
  if (depth >= DEEPEST_ELEMENT) throw new BadInput(`it is nested past the limit of ${DEEPEST_ELEMENT} levels`);
  if (Array.isArray(value)) return `[${Array.from(value, (element) => identityOf(element, depth + 1))}]`;
  if (hasFields(value)) {
    const keys = presentKeys(value).sort();
    return `{${keys.map((key) => `${JSON.stringify(key)}:${identityOf(value[key], depth + 1)}`)}}`;
  }
  if (types.isDate(value)) return `Date(${value.getTime()})`;
  if (isBytes(value)) return `<${bytesOf(value).toString("hex")}>`;
  throw new BadInput(`${kindOf(value)} cannot be compared`);
}
