// A copy of a value from which to write a pattern that has to hold in later runs too. It is plain JSON, so that it can
// pass between processes.
import { FORMS } from "../compiler/forms/table.js";
import { presentKeys } from "../compiler/runtime/fields.js";
import { hasFields, isBytes, isNumeric } from "../utils/values/kinds.js";

export type Sample =
  | null
  | boolean
  | number
  | string
  | { readonly kind: "absent" | "bytes" | "other" }
  | { readonly kind: "bigint" | "number"; readonly text: string }
  | { readonly kind: "array"; readonly elements: readonly Sample[] }
  | { readonly kind: "object"; readonly fields: readonly (readonly [string, Sample])[] }
  | { readonly kind: "withheld"; readonly sample: Sample };

/** Knows what is a credential at one place in a value. */
export interface Credentials {
  at(key: string | number): Credentials;
  atRoot(): Credentials;
  holdsCredential(text: string): boolean;
}

/** A scalar that a pattern must not spell out, or an object whose keys it must not. */
export class Withheld {
  constructor(readonly value: unknown) {}
}

const MOST_LEVELS = 64;
const MOST_CONTAINERS = 200_000;
const DAY = 24 * 60 * 60 * 1000;
const ID_OR_TIME = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d[T ]\d\d:\d\d/i;
// A signed token is a credential under any name.
const JWT = /(?<![\w-])eyJ[\w-]+\.[\w-]+\./;
const OTHER: Sample = { kind: "other" };

export function sampleOf(whole: unknown, credentials: Credentials): Sample {
  const ancestors = new Set<unknown>();
  let containers = 0;

  const copy = (value: unknown, here: Credentials): Sample => {
    if (value === undefined) return { kind: "absent" };
    if (value === null || typeof value === "boolean") return value;
    if (typeof value === "string" || isNumeric(value)) {
      const text = String(value);
      return withheldIf(isFleeting(value) || JWT.test(text) || here.holdsCredential(text), scalarSample(value));
    }
    if (ancestors.has(value) || ancestors.size >= MOST_LEVELS || containers++ >= MOST_CONTAINERS) return OTHER;
    ancestors.add(value);
    try {
      return copyContainer(value, here);
    } catch {
      // A getter threw.
      return OTHER;
    } finally {
      ancestors.delete(value);
    }
  };

  const copyContainer = (value: unknown, here: Credentials): Sample => {
    if (isBytes(value)) return { kind: "bytes" };
    if (Array.isArray(value)) {
      return { kind: "array", elements: Array.from(value, (element, index) => copy(element, here.at(index))) };
    }
    if (!hasFields(value)) return OTHER;
    const keys = presentKeys(value);
    const fields = keys.map((key) => [key, copy(value[key], here.at(key))] as const);
    const isKeyedByValues = keys.some((key) => isWithheldKey(key, here));
    return withheldIf(isKeyedByValues, { kind: "object", fields });
  };

  return copy(whole, credentials);
}

/** Whether the key is itself a credential or an id, and so no name of a field. */
export function isWithheldKey(key: string, object: Credentials): boolean {
  const mayBeToken = key.length > 15 && /\d/.test(key);
  return ID_OR_TIME.test(key) || (mayBeToken ? object : object.atRoot()).holdsCredential(key);
}

export function valueOfSample(sample: Sample): unknown {
  if (sample === null || typeof sample !== "object") return sample;
  switch (sample.kind) {
    case "absent":
      return undefined;
    case "bytes":
      return new Withheld(new Uint8Array());
    case "other":
      return Symbol();
    case "bigint":
      return BigInt(sample.text);
    case "number":
      return Number(sample.text);
    case "array":
      return sample.elements.map(valueOfSample);
    case "object":
      return Object.fromEntries(sample.fields.map(([key, field]) => [key, valueOfSample(field)]));
    case "withheld":
      return new Withheld(valueOfSample(sample.sample));
  }
}

function scalarSample(value: string | number | bigint): Sample {
  if (typeof value === "bigint") return { kind: "bigint", text: String(value) };
  return typeof value === "string" || Number.isFinite(value) ? value : { kind: "number", text: String(value) };
}

function withheldIf(isWithheld: boolean, sample: Sample): Sample {
  return isWithheld ? { kind: "withheld", sample } : sample;
}

/** Whether the value has an id or the time in it. Two runs in a row may share a second or a date, but later ones do not. */
function isFleeting(value: string | number | bigint): boolean {
  const isAboutNow = (milliseconds: number): boolean => Math.abs(milliseconds - Date.now()) < 2 * DAY;
  if (typeof value !== "string") return isAboutNow(Number(value)) || isAboutNow(Number(value) * 1000);
  if (FORMS.IsoDate.check.test(value)) return isAboutNow(Date.parse(value));
  return ID_OR_TIME.test(value) || FORMS.HttpDate.check.test(value);
}
