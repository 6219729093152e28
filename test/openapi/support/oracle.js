// Ajv, set up to say what restest should say.
import Ajv from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

const CLASSES = { "draft-07": Ajv, "2019-09": Ajv2019, "2020-12": Ajv2020 };
const FORMATS = ["uuid", "date-time", "date", "email", "uri", "int32", "int64"];

export function ajvFor(draft, { formats = false } = {}) {
  const ajv = new CLASSES[draft]({ strict: false, logger: false, validateSchema: false, validateFormats: formats });
  return formats ? addFormats(ajv, FORMATS) : ajv;
}

/** Spells `nullable` out, because Ajv takes it only beside `type`, and lets an `enum` overrule it. */
export function withoutNullable(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(withoutNullable);
  const entries = Object.entries(value).filter(([key, part]) => key !== "nullable" || typeof part !== "boolean");
  const copy = Object.fromEntries(entries.map(([key, part]) => [key, withoutNullable(part)]));
  return value.nullable === true ? { if: { type: "null" }, else: copy } : copy;
}

/** A linear congruential generator of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
