// The type of the values that a pattern matches. src/types/meaning/value-of.ts does the same for the call form.
import { builtInConstants } from "../../../compiler/analysis/vocabulary.js";
import { Equals } from "../../../compiler/checks/equality.js";
import { BOOLEAN } from "../../../compiler/checks/primitives.js";
import { ARRAYS, NUMBERS, SIZED, STRINGS } from "../../../compiler/checks/value-kinds.js";
import type { CheckNode, Node, Slots, StructNode, ValueKind } from "../../../compiler/model.js";
import { demandedKinds, namesAbsence } from "../../../compiler/runtime/tree.js";
import { INTEGER_TYPES } from "../../../lexer/integers.js";
import type { Atom } from "../../../parser/ast.js";
import * as s from "./shape.js";

/** What encloses a node. */
export interface Setting {
  readonly slots: Slots;
  /** Whether a schema may have yielded the value. Its fields may then differ from those that the pattern saw. */
  readonly isYielded: boolean;
}

const ANY_ARRAY = s.arrayOf(s.UNKNOWN);
const ANY_SIZED = [...s.STRING, ...ANY_ARRAY];

const BY_KIND: ReadonlyMap<ValueKind, s.Shape> = new Map([
  [STRINGS, s.STRING],
  [NUMBERS, s.NUMERIC],
  [ARRAYS, ANY_ARRAY],
  [SIZED, ANY_SIZED],
]);

export function valueShape(node: Node, setting: Setting): s.Shape {
  const of = (inner: Node): s.Shape => valueShape(inner, setting);
  switch (node.kind) {
    case "any":
      return s.UNKNOWN;
    case "absent":
      return setting.isYielded ? s.UNKNOWN : s.UNDEFINED;
    case "check":
      return checkShape(node);
    case "slot":
      return node.syntax.kind === "interpolation" ? s.STRING : s.UNKNOWN;
    case "option":
      return s.union([node.inner ? of(node.inner) : [], s.NULLISH]);
    case "some":
      return s.withoutNullish(of(node.inner));
    case "not": {
      const kinds = demandedKinds(node.inner, setting.slots);
      return kinds.length === 0 ? s.UNKNOWN : s.union(kinds.map((kind) => BY_KIND.get(kind) ?? s.UNKNOWN));
    }
    case "len":
      return ANY_SIZED;
    case "bind":
      return of(node.inner);
    case "convert":
      return of(node.type);
    case "or":
      return s.union(node.patterns.map(of));
    case "and":
      return node.patterns.map(of).reduce(s.both);
    case "array":
      if (node.rest && node.before.length + node.after.length === 0) return ANY_ARRAY;
      return [{ kind: "tuple", before: node.before.map(of), rest: node.rest && s.UNKNOWN, after: node.after.map(of) }];
    case "each":
      return s.arrayOf(of(node.inner));
    case "unordered":
      return node.isExact ? s.arrayOf(s.union(node.patterns.map(of))) : ANY_ARRAY;
    case "map":
      return s.recordOf(of(node.inner));
    case "struct":
      return setting.isYielded ? s.recordOf(s.UNKNOWN) : structShape(node, setting);
  }
}

function structShape(node: StructNode, setting: Setting): s.Shape {
  const fields = new Map<string, s.Property>();
  for (const { key, pattern, presence } of node.fields) {
    if (typeof key !== "string") continue;
    const isOptional = presence === "optional" || (presence === "stated" && namesAbsence(pattern, setting.slots));
    fields.set(key, { shape: valueShape(pattern, setting), isOptional });
  }
  const isOpen = node.rest !== undefined || fields.size < node.fields.length;
  return [{ kind: "object", fields, index: isOpen ? s.UNKNOWN : undefined }];
}

function checkShape({ check, syntax }: CheckNode): s.Shape {
  if (check instanceof Equals) return constantShape(check.value);
  if (check === BOOLEAN) return s.keyword("boolean");
  if (check.kind !== "leaf" || !check.isNumeric) return s.STRING;
  const isWide =
    syntax.kind === "range"
      ? ![syntax.from, syntax.to].map(boundOf).every(isSafe)
      : syntax.kind === "name" && (INTEGER_TYPES.get(syntax.path.at(-1) ?? "")?.bits ?? 0) > 32;
  return isWide ? s.NUMERIC : s.NUMBER;
}

function constantShape(value: unknown): s.Shape {
  if (value === null) return s.keyword("null");
  return typeof value === "string" || typeof value === "boolean" || isSafe(value) ? s.literal(value) : s.NUMERIC;
}

function boundOf(end: Atom | undefined): unknown {
  if (end?.kind === "name") return builtInConstants(end.path.at(-2) ?? "")?.[end.path.at(-1) ?? ""];
  return end?.kind === "literal" ? end.value : undefined;
}

/** Whether it is below 2^53, where no response has a `bigint`. */
function isSafe(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}
