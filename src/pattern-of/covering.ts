// Infers one pattern that matches several values, such as the same field in every element of an array.
import { presentKeys } from "../compiler/runtime/fields.js";
import { printKey } from "../parser/print.js";
import { type Fields, hasFields, isNumeric, isReadable } from "../utils/values/kinds.js";
import type { Outline } from "./outline.js";
import { literalOf, numberTypes, stringType } from "./scalars.js";

export interface Detail {
  /** Whether to spell values out, as opposed to naming their types. */
  readonly isLiteral: boolean;
  /** Whether a value is a credential, by its text or by the key above it. */
  isCredential?(value: unknown, key?: string): boolean;
  /** How many more levels to describe. */
  readonly levels: number;
  /** The enclosing containers, which are tracked to detect cycles. */
  readonly ancestors: Set<unknown>;
}

type Category = "object" | "array" | "string" | "number" | "bool" | "null" | "absent" | "other";

const CATEGORIES: readonly Category[] = ["object", "array", "string", "number", "bool", "null", "absent"];
export const LONGEST_LISTED_ARRAY = 5;
// An object with more keys than this is treated as a map.
export const MOST_LISTED_KEYS = 200;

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

function categoryOf(value: unknown, detail: Detail): Category {
  const { levels, ancestors } = detail;
  if (value === undefined) return "absent";
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (isNumeric(value)) return "number";
  if (levels === 0 || ancestors.has(value) || !isReadable(value)) return "other";
  if (Array.isArray(value)) return "array";
  return hasFields(value) ? "object" : "other";
}

function alternativesFor(kind: Category, values: readonly unknown[], detail: Detail): Outline[] {
  if (kind === "null" || kind === "absent") return [kind];
  if (kind === "object" || kind === "array") return [containerPattern(kind, values, detail)];
  const [first] = values;
  const isSpelt = detail.isLiteral && values.every((value) => value === first) && !detail.isCredential?.(first);
  const literal = isSpelt ? literalOf(first) : undefined;
  if (literal !== undefined) return [literal];
  if (kind === "number") return numberTypes(values);
  return [kind === "string" ? stringType(values) : "bool"];
}

function containerPattern(kind: "object" | "array", values: readonly unknown[], detail: Detail): Outline {
  const containers = [...new Set(values)];
  const inner = { ...detail, levels: detail.levels - 1 };
  for (const container of containers) detail.ancestors.add(container);
  try {
    return kind === "array"
      ? arrayPattern(containers as unknown[][], inner)
      : objectPattern(containers as Fields[], inner);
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

function objectPattern(objects: readonly Fields[], detail: Detail): Outline {
  const columns = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const key of presentKeys(object)) {
      const column = columns.get(key);
      if (column) column.push(object[key]);
      else columns.set(key, [object[key]]);
    }
  }
  if (columns.size > MOST_LISTED_KEYS) {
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
