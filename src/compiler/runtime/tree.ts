// Questions about a tree of nodes. Some answers depend on what fills the holes, so those take the slots too.
import type { Check, CheckNode, Leaf, Node, SlotNode, Slots, ValueKind } from "../model.js";

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "any":
    case "absent":
    case "check":
    case "slot":
      return [];
    case "option":
      return node.inner ? [node.inner] : [];
    case "some":
    case "not":
    case "bind":
    case "view":
    case "each":
    case "parts":
      return [node.inner];
    case "conditional":
      return [node.condition, node.whenTrue, node.whenFalse];
    case "choice":
    case "or":
    case "and":
    case "unordered":
      return node.patterns;
    case "array":
      return [...node.before, ...(node.rest ? [node.rest] : []), ...node.after];
    case "struct":
      return [...node.fields.map((field) => field.pattern), ...(node.rest ? [node.rest] : [])];
    case "map":
      return [node.key, node.inner];
    case "convert":
      return [node.inner, node.type];
  }
}

/**
 * What the children of each kind of node are matched against: the node's own value, the parts of an array or an object,
 * or a new value that was worked out from it.
 */
export const CHILDREN_SEE: Readonly<Record<Node["kind"], "nothing" | "same value" | "parts" | "new value">> = {
  any: "nothing",
  absent: "nothing",
  check: "nothing",
  slot: "nothing",
  option: "same value",
  some: "same value",
  not: "same value",
  bind: "same value",
  convert: "same value",
  or: "same value",
  and: "same value",
  conditional: "same value",
  choice: "same value",
  view: "new value",
  array: "parts",
  each: "parts",
  unordered: "parts",
  struct: "parts",
  map: "parts",
  parts: "parts",
};

export function isCheckNode(node: Node): node is CheckNode | SlotNode {
  return node.kind === "check" || node.kind === "slot";
}

export function checkAt(node: CheckNode | SlotNode, slots: Slots): Check {
  return node.kind === "check" ? node.check : (slots[node.index] as Check);
}

/** Whether a field with this pattern may be left out. */
export function allowsAbsence(node: Node, slots: Slots): boolean {
  const [inner, innerSlots] = seeThrough(node, slots);
  switch (inner.kind) {
    case "absent":
    case "option":
      return true;
    case "convert":
      return allowsAbsence(inner.type, innerSlots);
    case "or":
      return inner.patterns.some((pattern) => allowsAbsence(pattern, innerSlots));
    case "and":
      return inner.patterns.every((pattern) => allowsAbsence(pattern, innerSlots));
    case "leaf":
    case "any":
    case "some":
    case "not":
    case "view":
    case "array":
    case "each":
    case "unordered":
    case "struct":
    case "map":
    case "conditional":
    case "choice":
    case "parts":
      return false;
  }
}

/** Whether the pattern plainly fails on `undefined`, so that its field needs no separate check for being there. */
export function rejectsAbsence(node: Node): boolean {
  if (node.kind === "bind") return rejectsAbsence(node.inner);
  return (node.kind === "check" && node.check.kind === "leaf") || demandsContainer(node);
}

/** Whether only an array or an object with fields can match. */
export function demandsContainer(node: Node): boolean {
  return node.kind === "or" ? node.patterns.every(demandsContainer) : CHILDREN_SEE[node.kind] === "parts";
}

/** Returns the kinds of value that can match the pattern's negation. An empty list means that any value can. */
export function demandedKinds(node: Node, slots: Slots): ValueKind[] {
  return testsOfValue(node, slots).flatMap(([test]) => demandOf(test) || []);
}

export function meetsDemand(node: Node, slots: Slots, value: unknown): boolean {
  const kinds = demandedKinds(node, slots);
  return kinds.length === 0 || kinds.some((kind) => kind.includes(value));
}

export function isAboutNumbers(node: Node, slots: Slots): boolean {
  return testsOfValue(node, slots).some(([test]) => test.kind === "leaf" && test.isNumeric);
}

/** A node after bindings, declared names and nested patterns have been unwrapped. */
type Core = Exclude<Node, { kind: "bind" | "check" | "slot" }> | Leaf;

/** A node or leaf that tests the value itself, rather than combining other tests. */
export type ValueTest = Exclude<Core, { kind: "or" | "and" | "not" | "some" | "option" | "convert" }>;

function demandOf(test: ValueTest): ValueKind | false | undefined {
  switch (test.kind) {
    case "leaf":
    case "each":
    case "unordered":
    case "map":
    case "array":
    case "struct":
      return test.demands;
    case "view":
      return test.view.demands;
    case "any":
    case "absent":
    case "conditional":
    case "choice":
    case "parts":
      return undefined;
  }
}

/** The forms in a pattern that look at the value itself, each with the slots of the pattern that it is written in. */
export function testsOfValue(node: Node, slots: Slots): [ValueTest, Slots][] {
  const [inner, innerSlots] = seeThrough(node, slots);
  switch (inner.kind) {
    case "or":
    case "and":
    case "not":
    case "some":
    case "option":
      return childrenOf(inner).flatMap((child) => testsOfValue(child, innerSlots));
    case "convert":
      return [
        ...testsOfValue(inner.type, innerSlots),
        // Of what follows a name, as in `User { … }`, only the fields are about the same value.
        ...(inner.inner.kind === "struct" ? testsOfValue(inner.inner, innerSlots) : []),
      ];
    case "leaf":
    case "any":
    case "absent":
    case "view":
    case "array":
    case "each":
    case "unordered":
    case "struct":
    case "map":
    case "conditional":
    case "choice":
    case "parts":
      return [[inner, innerSlots]];
  }
}

function seeThrough(node: Node, slots: Slots): [Core, Slots] {
  if (node.kind === "bind") return seeThrough(node.inner, slots);
  if (!isCheckNode(node)) return [node, slots];
  const check = resolveDeclared(checkAt(node, slots));
  return check.kind === "leaf" ? [check, slots] : seeThrough(check.root, check.slots);
}

/** Follows declared names to the check that they stand for. */
export function resolveDeclared(check: Check): Exclude<Check, { kind: "declared" }> {
  return check.kind === "declared" ? resolveDeclared(check.meaning) : check;
}
