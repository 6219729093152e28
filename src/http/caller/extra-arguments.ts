// JavaScript drops an argument too many. Where other clients take a body or options there, a test would pass without them.
import { blameCaller } from "../../utils/errors/stack.js";
import { tagOf } from "../../utils/values/kinds.js";
import { describeArgument } from "./arguments.js";

export interface Signature {
  /** How many arguments are read. */
  readonly takes: number;
  /** What the error shows between the brackets. */
  readonly parameters?: string;
  /** What to write in place of a further one. */
  readonly advice?: string;
  /** Whether a number may follow, as the index does in `Array.from(paths, Request.get)`. */
  readonly allowsIndex?: boolean;
}

export type Signatures = Readonly<Record<string, Signature>>;

type Method = (this: unknown, ...given: unknown[]) => unknown;

/** Makes methods of a class or of its prototype refuse an argument too many. */
export function limitArguments<Owner extends object>(
  owner: Owner,
  signatures: Signatures,
  onMisuse?: (instance: Owner, error: TypeError) => void,
): void {
  const methods = owner as Record<string, Method>;
  const prefix = typeof owner === "function" ? `${(owner as Method).name}.` : "";
  for (const [name, signature] of Object.entries(signatures)) {
    const method = methods[name] as Method;
    function limited(this: unknown, ...given: unknown[]): unknown {
      const error = given.length > signature.takes ? extraArgumentError(prefix + name, signature, given) : undefined;
      if (error) {
        blameCaller(error, limited);
        onMisuse?.(this as Owner, error);
        if (tagOf(method) === "AsyncFunction") return Promise.reject(error);
        throw error;
      }
      // Errors find the user's line by this function's frame, which Bun would drop in a tail call.
      const result = method.apply(this, given);
      return result;
    }
    methods[name] = Object.defineProperties(limited, { name: { value: name }, length: { value: method.length } });
  }
}

/** For a constructor, which cannot be wrapped. */
export function refuseExtraArguments(caller: string, signature: Signature, given: readonly unknown[]): void {
  const error = extraArgumentError(caller, signature, given);
  if (error) throw error;
}

function extraArgumentError(
  caller: string,
  { takes, parameters = "", advice, allowsIndex }: Signature,
  given: readonly unknown[],
): TypeError | undefined {
  const extra = given.slice(takes).find((argument) => argument !== undefined);
  if (extra === undefined || (allowsIndex && typeof extra === "number")) return undefined;
  if (takes === 1 && isCalledByLoop(given)) return undefined;
  const fault = `${caller}(${parameters}) takes no ${takes === 0 ? "" : "further "}argument, but got ${describeArgument(extra)}.`;
  return new TypeError(advice === undefined ? fault : `${fault} ${advice}`);
}

/** `map` and `forEach` pass an element, its key and the collection. */
function isCalledByLoop([element, key, collection]: readonly unknown[]): boolean {
  if (Array.isArray(collection)) return typeof key === "number" && Object.is(collection[key], element);
  const tag = tagOf(collection);
  return (tag === "Set" || tag === "Map") && (collection as Set<unknown>).has(key);
}
