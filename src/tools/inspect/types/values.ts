// The type of the values that a pattern matches. src/types/meaning/value-of.ts does the same for the call form.
import { builtInConstants } from "../../../compiler/analysis/vocabulary.js";
import { Equals } from "../../../compiler/checks/equality.js";
import type { CheckNode, Node, Slots, StructNode } from "../../../compiler/model.js";
import { allowsAbsence, demandedKinds } from "../../../compiler/runtime/tree.js";
import type { Atom, Syntax } from "../../../parser/ast.js";
import * as ts from "./index.js";

/** The context in which a node's type is worked out. */
export interface TypeContext {
  readonly slots: Slots;
  /** Whether a schema may have yielded the value. Its fields may then differ from those that the pattern saw. */
  readonly isYielded: boolean;
  /** Whether the value came from a view, whose type then also says what its fields and elements are. */
  readonly isDecoded?: boolean;
}

export function valueType(node: Node, context: TypeContext): ts.TsType {
  const of = (inner: Node): ts.TsType => valueType(inner, context);
  switch (node.kind) {
    case "any":
    case "conditional":
    case "choice":
    case "parts":
      return ts.UNKNOWN;
    case "absent":
      return context.isYielded ? ts.UNKNOWN : ts.UNDEFINED;
    case "check":
      return checkType(node);
    case "slot":
      return node.matches ?? (isText(node.syntax) ? ts.STRING : ts.UNKNOWN);
    case "option":
      return ts.union([node.inner ? of(node.inner) : [], ts.NULLISH]);
    case "some":
      return ts.withoutNullish(of(node.inner));
    case "not": {
      const kinds = demandedKinds(node.inner, context.slots);
      return kinds.length === 0 ? ts.UNKNOWN : ts.union(kinds.map((kind) => kind.type));
    }
    case "view":
      return node.view.demands.type;
    case "bind":
      return of(node.inner);
    case "convert":
      return of(node.type);
    case "or":
      return ts.union(node.patterns.map(of));
    case "and":
      return node.patterns.map(of).reduce(ts.both);
    case "array":
      if (node.rest && node.before.length + node.after.length === 0) return ts.ANY_ARRAY;
      return [{ kind: "tuple", before: node.before.map(of), rest: node.rest && ts.UNKNOWN, after: node.after.map(of) }];
    case "each":
      return ts.arrayOf(of(node.inner));
    case "unordered":
      return node.isExact ? ts.arrayOf(ts.union(node.patterns.map(of))) : ts.ANY_ARRAY;
    case "map":
      return ts.recordOf(of(node.inner));
    case "struct":
      return context.isYielded ? ts.recordOf(ts.UNKNOWN) : structType(node, context);
  }
}

/** Holes inside quotes make a string, whatever their values. */
function isText(syntax: Syntax): boolean {
  return syntax.kind === "interpolation" || (syntax.kind === "inequality" && isText(syntax.operand));
}

function structType(node: StructNode, context: TypeContext): ts.TsType {
  const fields = new Map<string, ts.Property>();
  for (const { key, pattern, presence } of node.fields) {
    if (typeof key !== "string") continue;
    const isOptional = presence === "optional" || (presence === "stated" && allowsAbsence(pattern, context.slots));
    fields.set(key, { type: valueType(pattern, context), isOptional });
  }
  const isOpen = node.rest !== undefined || fields.size < node.fields.length;
  return [{ kind: "object", fields, index: isOpen ? ts.UNKNOWN : undefined }];
}

function checkType({ check, matches, syntax }: CheckNode): ts.TsType {
  if (matches) return matches;
  if (check instanceof Equals) return constantType(check.value);
  const isSmallRange = syntax.kind === "range" && [syntax.from, syntax.to].map(boundOf).every(isSafe);
  if (isSmallRange) return ts.NUMBER;
  // Regexes and ranges match only the kind of value that they demand.
  return (check.kind === "leaf" && check.demands?.type) || ts.UNKNOWN;
}

function constantType(value: unknown): ts.TsType {
  if (value === null) return ts.NULL;
  return typeof value === "string" || typeof value === "boolean" || isSafe(value) ? ts.literal(value) : ts.NUMERIC;
}

function boundOf(end: Atom | undefined): unknown {
  if (end?.kind === "name") return builtInConstants(end.path.at(-2) ?? "")?.[end.path.at(-1) ?? ""];
  return end?.kind === "literal" ? end.value : undefined;
}

/** Whether it is below 2^53, where no response has a `bigint`. */
function isSafe(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}
