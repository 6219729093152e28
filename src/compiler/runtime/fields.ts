// Reads the fields and elements of a value. Under a schema there are two values: the schema's output, and the `raw` one
// that arrived.

import { type FieldRules, fieldRulesOf } from "../../utils/values/field-rules.js";
import { narrowInteger } from "../../utils/values/integers.js";
import { bytesOf, type Fields, hasFields, isBytes, isRootPrototype } from "../../utils/values/kinds.js";
import type { Equals } from "../checks/equality.js";
import type { FieldNode, Slots, StructNode } from "../model.js";

const INTEGER_KEY = /^(?:0|-?[1-9]\d{0,39})$/;

export function keyOf({ key }: FieldNode, slots: Slots): string {
  return typeof key === "string" ? key : String((slots[key] as Equals).value);
}

/** The key as the object spells it. */
export function keyIn(object: Fields, key: string): string {
  return fieldRulesOf(object)?.spell?.(key) ?? key;
}

/** Reads a field. A property inherited from `Object.prototype` counts as absent. */
export function readField(object: Fields, written: string): unknown {
  const key = keyIn(object, written);
  if (!(key in Object.prototype)) return object[key];
  let owner: object | null = object;
  while (owner && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  if (!owner) return undefined;
  const isBuiltIn = owner !== object && isRootPrototype(owner);
  return isBuiltIn ? undefined : object[key];
}

/** Reads a field of a schema's output, and falls back to the raw field if the schema stripped it. */
export function readYieldedField(object: Fields, key: string, rawField: unknown): unknown {
  const field = readField(object, key);
  return field === undefined && !Object.hasOwn(object, key) ? rawField : field;
}

/** Reads one field from both the schema's output and the object that arrived. */
export function readBoth(object: Fields, rawObject: Fields, key: string): { value: unknown; raw: unknown } {
  const raw = readField(rawObject, key);
  return { value: object === rawObject ? raw : readYieldedField(object, key, raw), raw };
}

export function rawFields(object: Fields, raw: unknown): Fields {
  return raw === object || !hasFields(raw) ? object : raw;
}

/** What an array pattern matches against: an array, or bytes as numbers. */
export function elementsOf(value: unknown, takesBytes = true): ArrayLike<unknown> | undefined {
  if (Array.isArray(value)) return value;
  return takesBytes && isBytes(value) ? bytesOf(value) : undefined;
}

export function rawElements(array: ArrayLike<unknown>, raw: unknown): ArrayLike<unknown> {
  return Array.isArray(raw) && raw.length === array.length ? raw : array;
}

/** The keys of the fields that are there. */
export function presentKeys(object: Fields): string[] {
  return Object.keys(object).filter((key) => object[key] !== undefined);
}

export function entryKeys(object: Fields, raw: Fields): string[] {
  return object === raw ? presentKeys(object) : [...new Set([...presentKeys(raw), ...presentKeys(object)])];
}

function namedKeys(node: StructNode, slots: Slots, object: Fields): ReadonlySet<string> {
  const isAsWritten = node.keys.size === node.fields.length && !fieldRulesOf(object)?.spell;
  return isAsWritten ? node.keys : new Set(node.fields.map((field) => keyIn(object, keyOf(field, slots))));
}

/** Returns the keys that a struct does not list, which are errors unless it has `..`. */
export function extraKeys(node: StructNode, slots: Slots, raw: Fields): string[] {
  if (impliesRest(node, fieldRulesOf(raw))) return [];
  const named = namedKeys(node, slots, raw);
  return Object.keys(raw).filter((key) => !named.has(key) && raw[key] !== undefined);
}

/** What `rest @ ..` binds. */
export function otherFields(node: StructNode, slots: Slots, object: Fields, raw: Fields): Fields {
  const named = namedKeys(node, slots, raw);
  const others = entryKeys(object, raw).filter((key) => !named.has(key));
  return Object.fromEntries(others.map((key) => [key, readYieldedField(object, key, readField(raw, key))]));
}

/** Reads a map's key as a number. Only the spelling that serde writes is converted, so `01` and `+1` stay strings. */
export function numericKey(key: string): string | number | bigint {
  return INTEGER_KEY.test(key) ? narrowInteger(BigInt(key)) : key;
}

/** Whether the object's own rules stand in for a `..` that the struct lacks. */
export function impliesRest({ fields }: StructNode, rules: FieldRules | undefined): boolean {
  return rules?.allowsOthers === true && !(rules.emptyMeansNone && fields.length === 0);
}
