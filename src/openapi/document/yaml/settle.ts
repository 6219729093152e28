// Replaces each `Scalar` of a parsed document with its text where OpenAPI asks for text, and elsewhere with its value.
import { isPlainObject } from "../../../utils/values/kinds.js";
import { addNote } from "../notes.js";
import { trimOddSpaces } from "./odd-spaces.js";
import { Scalar } from "./scalars.js";

type Container = Record<string, unknown>;

const VALUE_KEYWORDS = ["enum", "const", "default", "example", "examples", "pattern"];
const TYPES_OF_SCALARS = ["number", "integer", "boolean"];

/** `containers` are all the document's mappings and lists. */
export function settleScalars(containers: readonly Container[]): void {
  // This comes first and makes copies, since an alias may put one list under a string's schema and an integer's.
  for (const container of containers) keepTexts(container);
  for (const container of containers) {
    for (const key in container) {
      const scalar = container[key];
      if (!(scalar instanceof Scalar)) continue;
      container[key] = scalar.value;
      if (scalar.note) addNote(container, key, scalar.note);
    }
  }
}

function keepTexts(mapping: Container): void {
  const { type, required, dependentRequired, variables } = mapping;
  if (isForStrings(type)) toTexts(mapping, VALUE_KEYWORDS);
  if (type === undefined && Array.isArray(mapping.enum)) mapping.enum = mapping.enum.flatMap(readingsOf);
  if (Array.isArray(required) && required.some((key) => key instanceof Scalar)) toTexts(mapping, ["required"]);
  if (isPlainObject(dependentRequired)) toTexts(dependentRequired, Object.keys(dependentRequired));
  // A server's variables, as in `default: 1.0`.
  if (isPlainObject(variables))
    for (const variable of Object.values(variables).filter(isPlainObject)) toTexts(variable, ["default", "enum"]);
}

function isForStrings(type: unknown): boolean {
  if (!Array.isArray(type)) return settled(type) === "string";
  return type.includes("string") && !type.some((name) => TYPES_OF_SCALARS.includes(name));
}

/** With no type to go by, `08` may be YAML 1.2's number, or the string that YAML 1.1 writes without quotes. */
function readingsOf(listed: unknown): unknown[] {
  const isPadded = listed instanceof Scalar && typeof listed.value === "number" && /^0\d+$/.test(listed.text);
  return isPadded ? [listed.text, listed.value] : [settled(listed)];
}

function toTexts(mapping: Container, keys: readonly string[]): void {
  for (const key of keys) {
    const value = mapping[key];
    if (Array.isArray(value)) mapping[key] = value.map(textOf);
    else if (value !== undefined && typeof settled(value) !== "string") mapping[key] = textOf(value);
  }
}

function textOf(written: unknown): unknown {
  const value = settled(written);
  if (typeof value === "object" || typeof value === "string") return value;
  return trimOddSpaces(String(written));
}

function settled(written: unknown): unknown {
  return written instanceof Scalar ? written.value : written;
}
