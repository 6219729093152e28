// Classifies values in ways that also work on objects from another realm.
import { types } from "node:util";

/** An object whose fields a struct pattern can match. */
export type Fields = Readonly<Record<string, unknown>>;

const BUILT_IN_TAG = /Iterator$|Generator$|^(?:Intl|WebAssembly|Temporal)\./;

/**
 * Whether a struct pattern can match the value. Plain objects, class instances and errors from any realm qualify.
 * Arrays, promises and other built-in objects do not.
 */
export function hasFields(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  if (isPlainObject(value)) return true;
  if (isThenable(value)) return false;
  const tag = tagOf(value);
  if (tag === "Object" || tag === "Error" || tag === "DOMException") return true;
  // Any class may give itself a tag. Built-ins are told apart by their internal slots or their global name.
  return !(tag in globalThis || BUILT_IN_TAG.test(tag) || isBytes(value) || types.isMap(value) || types.isSet(value));
}

/** Whether the value was made by `{}` or `Object.create(null)`, in any realm. */
export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || isRootPrototype(prototype);
}

/** Whether it is the `Object.prototype` of some realm. */
export function isRootPrototype(object: object): boolean {
  return (
    object === Object.prototype || (Object.getPrototypeOf(object) === null && Object.hasOwn(object, "isPrototypeOf"))
  );
}

export function isBytes(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);
}

export function bytesOf(value: ArrayBufferView | ArrayBuffer): Buffer {
  return ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : Buffer.from(value);
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Returns false for a proxy that throws as soon as it is inspected, such as a revoked one. */
export function isReadable(value: unknown): boolean {
  try {
    isThenable(value);
    isPlainObject(value);
    return true;
  } catch {
    return false;
  }
}

/** Returns `Map` for `[object Map]`. Unlike `instanceof`, this works across realms, such as Jest's sandbox. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Describes the value's type for an error message: `a string`, `an array`, `null`. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value)) return "an array";
  if (isBytes(value)) return "bytes";
  if (isPlainObject(value)) return "an object";
  const name = classNameOf(value);
  return `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

export function classNameOf(value: object): string {
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name !== "" && name !== "Object" ? name : tagOf(value);
}

/** What was thrown, on one line. */
export function describeThrown(thrown: unknown): string {
  try {
    return String(thrown).split("\n", 1)[0] ?? "";
  } catch {
    return "a value that cannot be printed";
  }
}
