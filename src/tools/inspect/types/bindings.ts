// The type of each name that a pattern binds. src/types/meaning/bindings-of.ts does the same for the call form.

import type { Leaf, Node } from "../../../compiler/model.js";
import { allowsAbsence, childrenOf, isAboutNumbers } from "../../../compiler/runtime/tree.js";
import * as ts from "./index.js";
import { elementOf, fieldOf } from "./parts.js";
import { certainGroups } from "./regex-groups.js";
import { type TypeContext, valueType } from "./values.js";

type Entry = readonly [name: string, type: ts.TsType];

/** Stands in for a hole, whose value a tool cannot know. It is defined so that the widest types are inferred. */
const ANY_HOLE: Leaf = {
  kind: "leaf",
  test: () => true,
  isNumeric: true,
  demands: { noun: "any value", type: ts.UNKNOWN, includes: () => true },
};

/** `subject` is the type of the value that the pattern will match, where that is known. */
export function bindingTypes(root: Node, slotCount: number, subject?: ts.TsType): ReadonlyMap<string, ts.TsType> {
  const context = { slots: Array(slotCount).fill(ANY_HOLE), isYielded: false, isDecoded: subject !== undefined };
  return new Map(entriesOf(root, subject ?? ts.UNKNOWN, context));
}

/** `known` is the type that the enclosing patterns have already established for the value. */
function entriesOf(node: Node, known: ts.TsType, context: TypeContext): Entry[] {
  const of = (inner: Node | undefined, type = ts.UNKNOWN): Entry[] => (inner ? entriesOf(inner, type, context) : []);
  const narrowedBy = (inner: Node): ts.TsType => ts.both(known, valueType(inner, context));
  const container = context.isDecoded ? known : ts.UNKNOWN;
  const element = elementOf(container);
  switch (node.kind) {
    case "bind":
      return [[node.name, narrowedBy(node.inner)], ...of(node.inner, known)];
    case "check": {
      if (node.syntax.kind !== "regex") return [];
      const certain = certainGroups(node.syntax.body);
      return (node.check.names ?? []).map((name) => [
        name,
        ts.union([ts.STRING, certain.has(name) ? [] : ts.UNDEFINED]),
      ]);
    }
    case "option":
      return of(node.inner, ts.withoutNullish(known)).map(optional);
    case "some":
      return of(node.inner, ts.withoutNullish(known));
    case "view":
      return entriesOf(node.inner, node.view.yields, { slots: context.slots, isYielded: false, isDecoded: true });
    case "convert": {
      // A hole in the type may convert, and then nothing that was known still holds.
      const mayConvert = hasHole(node.type);
      const yielded = mayConvert ? valueType(node.type, context) : narrowedBy(node.type);
      const inside = { ...context, isYielded: context.isYielded || mayConvert };
      return [...entriesOf(node.inner, yielded, inside), ...of(node.type, known)];
    }
    case "or":
      return mergeAlternatives(node.patterns.map((pattern) => new Map(of(pattern, known))));
    case "and": {
      const type = narrowedBy(node);
      return node.patterns.flatMap((pattern) => of(pattern, type));
    }
    case "array":
      return childrenOf(node).flatMap((child) => of(child, child === node.rest ? ts.arrayOf(element) : element));
    case "struct":
      return [
        ...node.fields.flatMap(({ key, pattern, presence }) => {
          const type = fieldOf(container, typeof key === "string" ? key : undefined);
          const mayBeAbsent = presence === "stated" && allowsAbsence(pattern, context.slots);
          if (presence === "optional") return of(pattern, type).map(optional);
          return of(pattern, mayBeAbsent ? ts.union([type, ts.UNDEFINED]) : ts.withoutUndefined(type));
        }),
        ...of(node.rest, ts.recordOf(fieldOf(container))),
      ];
    case "each":
    case "unordered":
      return collectedBy(
        node,
        childrenOf(node).flatMap((child) => of(child, element)),
      );
    case "map": {
      const key = isAboutNumbers(node.key, context.slots) ? ts.either(ts.STRING, ts.NUMERIC) : ts.STRING;
      return collectedBy(node, [...of(node.key, key), ...of(node.inner, fieldOf(container))]);
    }
    case "any":
    case "absent":
    case "slot":
    case "not":
    case "conditional":
    case "choice":
    case "parts":
      return [];
  }
}

function hasHole(node: Node): boolean {
  return node.kind === "slot" || childrenOf(node).some(hasHole);
}

function optional([name, type]: Entry): Entry {
  return [name, ts.union([type, ts.UNDEFINED])];
}

function collectedBy({ collects }: { readonly collects: boolean }, entries: Entry[]): Entry[] {
  return collects ? entries.map(([name, type]) => [name, ts.arrayOf(type)]) : entries;
}

/** Merges the bindings of alternatives. If one seems to lack a name, it must get it from a hole. */
function mergeAlternatives(choices: readonly ReadonlyMap<string, ts.TsType>[]): Entry[] {
  const names = new Set(choices.flatMap((choice) => [...choice.keys()]));
  return Array.from(names, (name) => [name, ts.union(choices.map((choice) => choice.get(name) ?? ts.UNKNOWN))]);
}
