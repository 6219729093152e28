// Replaces each `Scalar` of a parsed document with its text where OpenAPI asks for text, and elsewhere with its value.
import { isPlainObject } from "../../../utils/values/kinds.js";
import { addNote } from "../notes.js";
import { Scalar, withoutOddSpaces } from "./scalars.js";
import { type Container, DATA_KEYWORDS, structureOf } from "./structure.js";

const TYPES_OF_SCALARS = ["number", "integer", "boolean"];

/** `containers` are all the mappings and lists under `root`. */
export function settleScalars(root: unknown, containers: readonly Container[]): void {
  const { withKeywords, withNames } = structureOf(root, { withExtensions: true });
  // This comes first and makes copies, since an alias may put one list under a string's schema and an integer's.
  for (const mapping of withKeywords) keepTexts(mapping);
  for (const container of containers) {
    for (const key in container) {
      const scalar = container[key];
      if (!(scalar instanceof Scalar)) continue;
      const isData = withKeywords.has(container) ? DATA_KEYWORDS.includes(key) : !withNames.has(container);
      container[key] = isData ? scalar.value : withoutOddSpaces(scalar);
      if (scalar.note) addNote(container, key, scalar.note);
    }
  }
}

function keepTexts(mapping: Container): void {
  const { required, dependentRequired, url, variables } = mapping;
  if (isForStrings(mapping.type)) toTexts(mapping, DATA_KEYWORDS);
  if (mapping.type === undefined && Array.isArray(mapping.enum)) mapping.enum = mapping.enum.flatMap(readingsOf);
  if (Array.isArray(required) && required.some((key) => key instanceof Scalar)) toTexts(mapping, ["required"]);
  if (isPlainObject(dependentRequired)) toTexts(dependentRequired, Object.keys(dependentRequired));
  // A server's variables, as in `default: 1.0`.
  if (typeof url === "string" && isPlainObject(variables))
    for (const variable of Object.values(variables).filter(isPlainObject)) toTexts(variable, ["default", "enum"]);
}

function isForStrings(type: unknown): boolean {
  const names = [type].flat().map((name) => (name instanceof Scalar ? withoutOddSpaces(name) : name));
  return names.includes("string") && !names.some((name) => TYPES_OF_SCALARS.includes(name as string));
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
  return typeof value === "object" ? value : String(written);
}

function settled(written: unknown): unknown {
  return written instanceof Scalar ? written.value : written;
}
