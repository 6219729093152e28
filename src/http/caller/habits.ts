// Errors for names that other HTTP clients have and this one lacks.
import { blameCaller } from "../../utils/errors/stack.js";
import { CHAINED_METHODS, HEADERS_OBJECT_ADVICE } from "./habit-advice.js";

/** What to write instead, by the foreign name. */
type Advice = Readonly<Record<string, string>>;

interface Habits<Instance> {
  /** Calling one of these throws. */
  readonly methods?: Advice;
  /** Reading one of these throws. */
  readonly fields?: Advice;
  readonly onMisuse?: (instance: Instance, error: TypeError) => void;
}

/**
 * Makes the foreign names throw on instances of a class. A proxy behind the prototype answers for them, so they are not
 * members: `in`, lists of keys and printing do not see them, and a subclass can define them.
 */
export function adviseOnHabits<Instance extends object>(
  prototype: Instance,
  subject: string,
  habits: Habits<Instance>,
): void {
  const { methods = {}, fields = {}, onMisuse } = habits;
  function get(parent: object, key: string | symbol, instance: Instance): unknown {
    if (typeof key === "symbol") return Reflect.get(parent, key, instance);
    if (Object.hasOwn(fields, key))
      throw blameCaller(new TypeError(`${subject} has no \`${key}\`. ${fields[key]}`), get);
    if (!Object.hasOwn(methods, key)) return Reflect.get(parent, key, instance);
    return function refuse(): never {
      const error = blameCaller(new TypeError(`${subject} has no ${key}(). ${methods[key]}`), refuse);
      onMisuse?.(instance, error);
      throw error;
    };
  }
  Object.setPrototypeOf(prototype, new Proxy(Object.create(Object.getPrototypeOf(prototype)), { get }));
}

const PROMISE = Promise.prototype;
const UNCHAINABLE_PROMISE: object = Object.create(PROMISE);
for (const [name, advice] of Object.entries(CHAINED_METHODS)) {
  function refuse(this: Promise<unknown>): never {
    // Nobody can await the assertion now, so its failure would be an unhandled rejection.
    this.catch(() => {});
    throw blameCaller(new TypeError(advice), refuse);
  }
  Object.defineProperty(UNCHAINABLE_PROMISE, name, { value: refuse, configurable: true, writable: true });
}

/** Makes supertest's `.expect(…).expect(…)` say what to write. The promise stays a native one. */
export function refusingChains<T>(assertion: Promise<T>): Promise<T> {
  // A library may have replaced the global `Promise` since this module loaded.
  if (Object.getPrototypeOf(assertion) !== PROMISE) return assertion;
  return Object.setPrototypeOf(assertion, UNCHAINABLE_PROMISE);
}

const HEADERS_METHOD_CALL = /\bheaders\??\.(?:get|set|has|append|delete|entries|forEach) is not a function/;

/**
 * Explains the runtime's error for a middleware that took its headers for fetch's `Headers`. The headers cannot have
 * methods that say so, because libraries tell the two kinds apart by `typeof headers.get`.
 */
export function headersHabitError(thrown: unknown): TypeError | undefined {
  const { name, message } = Object(thrown) as Partial<Error>;
  if (name !== "TypeError" || !HEADERS_METHOD_CALL.test(String(message))) return undefined;
  return new TypeError(`${message}. ${HEADERS_OBJECT_ADVICE}`, { cause: thrown });
}
