// The type of each name that a pattern binds. src/types/meaning/bindings-of.ts does the same for the call form.
import type { Leaf, Node } from "../../../compiler/model.js";
import { childrenOf, isAboutNumbers } from "../../../compiler/runtime/tree.js";
import type { Reading } from "../reading/read-pattern.js";
import { certainGroups } from "./regex-groups.js";
import * as s from "./shape.js";
import { type Setting, valueShape } from "./value-shape.js";

type Entry = readonly [name: string, shape: s.Shape];

/** Stands for a hole, and answers each question in the way that promises least. */
const ANY_HOLE: Leaf = {
  kind: "leaf",
  test: () => true,
  isNumeric: true,
  demands: { noun: "any value", includes: () => true },
};

export function bindingShapes({ root, slotCount }: Reading): ReadonlyMap<string, s.Shape> {
  return new Map(entriesOf(root, s.UNKNOWN, { slots: Array(slotCount).fill(ANY_HOLE), isYielded: false }));
}

/** `known` is what the enclosing patterns have shown of the value. */
function entriesOf(node: Node, known: s.Shape, setting: Setting): Entry[] {
  const of = (inner: Node | undefined, shape = s.UNKNOWN): Entry[] => (inner ? entriesOf(inner, shape, setting) : []);
  const narrowedBy = (inner: Node): s.Shape => s.both(known, valueShape(inner, setting));
  switch (node.kind) {
    case "bind":
      return [[node.name, narrowedBy(node.inner)], ...of(node.inner, known)];
    case "check": {
      if (node.syntax.kind !== "regex") return [];
      const certain = certainGroups(node.syntax.body);
      return (node.check.names ?? []).map((name) => [name, s.union([s.STRING, certain.has(name) ? [] : s.UNDEFINED])]);
    }
    case "option":
      return of(node.inner, s.withoutNullish(known)).map(optional);
    case "some":
      return of(node.inner, s.withoutNullish(known));
    case "len":
      return of(node.inner, s.NUMBER);
    case "convert": {
      // A hole in the type may convert, and then nothing that was known still holds.
      const mayConvert = hasHole(node.type);
      const yielded = mayConvert ? valueShape(node.type, setting) : narrowedBy(node.type);
      const inside = { ...setting, isYielded: setting.isYielded || mayConvert };
      return [...entriesOf(node.inner, yielded, inside), ...of(node.type, known)];
    }
    case "or":
      return united(node.patterns.map((pattern) => new Map(of(pattern, known))));
    case "and": {
      const shape = narrowedBy(node);
      return node.patterns.flatMap((pattern) => of(pattern, shape));
    }
    case "array":
      return childrenOf(node).flatMap((child) => of(child, child === node.rest ? s.arrayOf(s.UNKNOWN) : s.UNKNOWN));
    case "struct":
      return [
        ...node.fields.flatMap(({ pattern, presence }) =>
          presence === "optional" ? of(pattern).map(optional) : of(pattern),
        ),
        ...of(node.rest, s.recordOf(s.UNKNOWN)),
      ];
    case "each":
      return of(node.inner).map(collected);
    case "map": {
      const key = isAboutNumbers(node.key, setting.slots) ? [...s.STRING, ...s.NUMERIC] : s.STRING;
      return [...of(node.key, key), ...of(node.inner)].map(collected);
    }
    default:
      return childrenOf(node).flatMap((child) => of(child));
  }
}

function hasHole(node: Node): boolean {
  return node.kind === "slot" || childrenOf(node).some(hasHole);
}

function optional([name, shape]: Entry): Entry {
  return [name, s.union([shape, s.UNDEFINED])];
}

function collected([name, shape]: Entry): Entry {
  return [name, s.arrayOf(shape)];
}

/** An alternative that seems not to bind a name has it from a hole. */
function united(choices: readonly ReadonlyMap<string, s.Shape>[]): Entry[] {
  const names = new Set(choices.flatMap((choice) => [...choice.keys()]));
  return Array.from(names, (name) => [name, s.union(choices.map((choice) => choice.get(name) ?? s.UNKNOWN))]);
}
