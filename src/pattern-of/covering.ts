// Infers one pattern that matches several values, such as the same field in every element of an array.
import { presentKeys } from "../compiler/runtime/fields.js";
import { printKey } from "../parser/print.js";
import { type Fields, hasFields, isBytes, isNumeric, isReadable } from "../utils/values/kinds.js";
import type { Outline } from "./outline.js";
import { Withheld } from "./sample.js";
import { literalOf, numberTypes, stringType } from "./scalars.js";

export interface Detail {
  /** Whether to spell values out, as opposed to naming their types. */
  readonly isLiteral: boolean;
  /** Whether the values are samples of what later runs will bring, so that the pattern should leave room for those. */
  readonly isLasting?: boolean;
  /** Whether a value is a credential, by its text or by the key above it. A sample has its credentials withheld already. */
  isCredential?(value: unknown, key?: string): boolean;
  /** How many more levels to describe. */
  readonly levels: number;
  /** The enclosing containers, which are tracked to detect cycles. */
  readonly ancestors: Set<unknown>;
}

type Category = "object" | "array" | "bytes" | "string" | "number" | "bool" | "null" | "absent" | "other";

const CATEGORIES: readonly Category[] = ["object", "array", "bytes", "string", "number", "bool", "null", "absent"];
const LONGEST_LISTED_ARRAY = 5;
// An object with more keys than this is treated as a map.
const MOST_LISTED_KEYS = 200;

export function patternCovering(values: readonly unknown[], detail: Detail): Outline {
  const byKind = new Map<Category, unknown[]>();
  for (const value of values) {
    const kind = categoryOf(value, detail);
    if (kind === "other") return "_";
    const group = byKind.get(kind);
    if (group) group.push(value);
    else byKind.set(kind, [value]);
  }
  const alternatives = CATEGORIES.flatMap((kind) => {
    const group = byKind.get(kind);
    return group ? alternativesFor(kind, group, detail) : [];
  });
  return alternatives.length === 0 ? "_" : alternatives.map((outline, index) => [index > 0 ? " | " : "", outline]);
}

function isWithheld(value: unknown): value is Withheld {
  return isReadable(value) && value instanceof Withheld;
}

function categoryOf(value: unknown, detail: Detail): Category {
  const { levels, ancestors } = detail;
  if (isWithheld(value)) return isBytes(value.value) ? "bytes" : categoryOf(value.value, detail);
  if (value === undefined) return "absent";
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (isNumeric(value)) return "number";
  if (levels === 0 || ancestors.has(value) || !isReadable(value)) return "other";
  if (Array.isArray(value)) return "array";
  return hasFields(value) ? "object" : "other";
}

function alternativesFor(kind: Category, given: readonly unknown[], detail: Detail): Outline[] {
  if (kind === "null" || kind === "absent") return [kind];
  if (kind === "bytes") return ["Vec<u8>"];
  const values = given.map((value) => (isWithheld(value) ? value.value : value));
  const withholds = given.some(isWithheld);
  if (kind === "object" || kind === "array") return [containerPattern(withholds ? "map" : kind, values, detail)];
  const [first] = values;
  const isSpelt =
    detail.isLiteral && !withholds && values.every((value) => value === first) && !detail.isCredential?.(first);
  const literal = isSpelt ? literalOf(first) : undefined;
  if (literal !== undefined) return [literal];
  if (kind === "number") return numberTypes(values, detail.isLasting);
  return [kind === "string" ? stringType(values, detail.isLasting) : "bool"];
}

function containerPattern(kind: "object" | "map" | "array", values: readonly unknown[], detail: Detail): Outline {
  const containers = [...new Set(values)];
  const inner = { ...detail, levels: detail.levels - 1 };
  for (const container of containers) detail.ancestors.add(container);
  try {
    return kind === "array"
      ? arrayPattern(containers as unknown[][], inner)
      : objectPattern(containers as Fields[], kind === "map", inner);
  } catch {
    // A getter threw, so the only pattern that can match is one that reads no fields.
    return "_";
  } finally {
    for (const container of containers) detail.ancestors.delete(container);
  }
}

function arrayPattern(arrays: readonly (readonly unknown[])[], detail: Detail): Outline {
  const [first = []] = arrays;
  if (
    detail.isLiteral &&
    first.length <= LONGEST_LISTED_ARRAY &&
    arrays.every(({ length }) => length === first.length)
  ) {
    const column = (index: number): unknown[] => arrays.map((array) => array[index]);
    return { opening: "[", items: Array.from(first, (_, index) => patternCovering(column(index), detail)) };
  }
  const elements = arrays.flat();
  // `flat` skips the holes of a sparse array, which a pattern reads as absent.
  if (elements.length < arrays.reduce((total, { length }) => total + length, 0)) elements.push(undefined);
  return ["Vec<", patternCovering(elements, { ...detail, isLiteral: false }), ">"];
}

/** Whether the keys change from one object to the next as ids do: none repeats, or all have digits. */
function hasChangingKeys(columns: ReadonlyMap<string, readonly unknown[]>, objects: readonly Fields[]): boolean {
  const sizes = Array.from(columns.values(), ({ length }) => length);
  if (sizes.every((size) => size === objects.length)) return false;
  const areDisjoint = sizes.every((size) => size === 1) && objects.every((object) => presentKeys(object).length > 0);
  return areDisjoint || [...columns.keys()].every((key) => /\d/.test(key));
}

function objectPattern(objects: readonly Fields[], isMap: boolean, detail: Detail): Outline {
  const columns = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const key of presentKeys(object)) {
      const column = columns.get(key);
      if (column) column.push(object[key]);
      else columns.set(key, [object[key]]);
    }
  }
  if (isMap || columns.size > MOST_LISTED_KEYS || (detail.isLasting && hasChangingKeys(columns, objects))) {
    return ["HashMap<String, ", patternCovering([...columns.values()].flat(), { ...detail, isLiteral: false }), ">"];
  }
  const items = Array.from(columns, ([key, column]): Outline => {
    // A credential changes from run to run, and does not belong in a test's source.
    const isLiteral = detail.isLiteral && !column.some((value) => detail.isCredential?.(value, key));
    return [
      `${printKey(key)}${column.length < objects.length ? "?" : ""}: `,
      patternCovering(column, { ...detail, isLiteral }),
    ];
  });
  return { opening: "{", items };
}
