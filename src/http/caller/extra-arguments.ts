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
  /** The only types to refuse, for a method that reads nothing and so may be given to a promise's `then`. */
  readonly refuses?: readonly ("string" | "number" | "function")[];
}

export type Signatures = Readonly<Record<string, Signature>>;

type Method = (this: unknown, ...given: unknown[]) => unknown;

/** Makes methods of a class or of its prototype refuse an argument too many, unless a loop such as `map` passes it. */
export function limitArguments<Owner extends object>(
  owner: Owner,
  signatures: Signatures,
  onMisuse?: (instance: Owner, error: TypeError) => void,
): void {
  const methods = owner as Record<string, Method>;
  const prefix = typeof owner === "function" ? `${(owner as Method).name}.` : "";
  for (const [name, signature] of Object.entries(signatures)) {
    const method = methods[name] as Method;
    const isFromLoop = loopDetector();
    function limited(this: unknown, ...given: unknown[]): unknown {
      // A second parameter would take the loop's index for a body or a value.
      const isFine = given.length <= signature.takes || (signature.takes < 2 && isFromLoop(given));
      const error = isFine ? undefined : extraArgumentError(prefix + name, signature, given);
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

function extraArgumentError(caller: string, signature: Signature, given: readonly unknown[]): TypeError | undefined {
  const { takes, parameters = "", advice, refuses } = signature;
  const extra = given.slice(takes).find((argument) => argument !== undefined && argument !== null);
  if (extra === undefined) return undefined;
  if (refuses && !refuses.some((type) => typeof extra === type)) return undefined;
  const limit = takes === 0 ? "no argument" : "no further argument";
  const fault = `${caller}(${parameters}) takes ${limit}, but got ${describeArgument(extra)}.`;
  return new TypeError(advice === undefined ? fault : `${fault} ${advice}`);
}

/**
 * `map` and `forEach` pass an element, its key and the collection. `Array.from` and iterators pass no collection, but
 * their index counts up from 0, which a status, a port or a timeout does not.
 */
function loopDetector(): (given: readonly unknown[]) => boolean {
  let nextIndex = 0;
  return ([element, key, collection]) => {
    if (collection !== undefined) return holds(collection, key, element);
    if (key === nextIndex) nextIndex++;
    return typeof key === "number" && key < nextIndex;
  };
}

function holds(collection: unknown, key: unknown, element: unknown): boolean {
  const tag = tagOf(collection);
  if (tag === "Set" || tag === "Map") return (collection as Set<unknown>).has(key);
  if (typeof key !== "number" && typeof key !== "string") return false;
  return Object.is(Object(collection)[key], element);
}
