import { escapeControls } from "../../utils/text/escape.js";
import { hasFields } from "../../utils/values/kinds.js";
import { BOOLEAN, NUMBER, STRING } from "../forms/primitives.js";
import type { Leaf } from "../model.js";

type Constructor = (abstract new (...parameters: never[]) => unknown) & { readonly prototype: object };

const BY_BUILT_IN: ReadonlyMap<string, Leaf> = new Map(
  Object.entries({
    String: STRING.check,
    Number: NUMBER.check,
    Boolean: BOOLEAN.check,
    BigInt: { kind: "leaf", test: (value) => typeof value === "bigint" },
    Symbol: { kind: "leaf", test: (value) => typeof value === "symbol" },
    Function: { kind: "leaf", test: (value) => typeof value === "function" },
    Array: { kind: "leaf", test: Array.isArray },
    Object: { kind: "leaf", test: hasFields },
  } satisfies Record<string, Leaf>),
);

const checks = new WeakMap<object, Leaf | undefined>();

/** Returns the instance check for a class, or `undefined` if the function is a predicate. */
export function classCheck(candidate: object): Leaf | undefined {
  if (!("prototype" in candidate)) return undefined;
  const type = candidate as Constructor;
  if (!checks.has(type)) checks.set(type, isClass(type) ? instanceCheck(type) : undefined);
  return checks.get(type);
}

/** A plain `function` counts as a class if it has methods or a parent, as `Buffer` and transpiled classes do. */
function isClass(type: Constructor): boolean {
  if (type.prototype?.constructor !== type) return false;
  if (isBuiltIn(type) || /^class\b/.test(Function.prototype.toString.call(type))) return true;
  const parent = Object.getPrototypeOf(type.prototype);
  return Reflect.ownKeys(type.prototype).length > 1 || (parent !== null && Object.getPrototypeOf(parent) !== null);
}

function instanceCheck(type: Constructor): Leaf {
  const { name } = type;
  const print = (): string => `\${${escapeControls(String(name)) || "class"}}`;
  if (!isBuiltIn(type)) return { kind: "leaf", test: (value) => value instanceof type, print };
  const test = (value: unknown): boolean => value instanceof type || descendsFromBuiltIn(value, name);
  return { kind: "leaf", test, ...BY_BUILT_IN.get(name), print };
}

/** `instanceof` for another realm's copy of a built-in, as Jest's sandbox makes. */
function descendsFromBuiltIn(value: unknown, name: string): boolean {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  const type: unknown = prototype?.constructor;
  return (typeof type === "function" && type.name === name && isBuiltIn(type)) || descendsFromBuiltIn(prototype, name);
}

function isBuiltIn(type: object): boolean {
  return /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(type));
}
