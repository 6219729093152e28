// Questions about a checked tree whose answers can depend on what fills its holes.
import { ARRAYS, SIZED } from "../checks/value-kinds.js";
import type { Check, CheckNode, Leaf, Node, SlotNode, Slots, ValueKind } from "../model.js";

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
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
    default:
      return "inner" in node && node.inner ? [node.inner] : [];
  }
}

export function isCheckNode(node: Node): node is CheckNode | SlotNode {
  return node.kind === "check" || node.kind === "slot";
}

export function checkAt(node: CheckNode | SlotNode, slots: Slots): Check {
  return node.kind === "check" ? node.check : (slots[node.index] as Check);
}

/** Whether a field with this pattern may be left out. */
export function namesAbsence(node: Node, slots: Slots): boolean {
  const [inner, innerSlots] = seeThrough(node, slots);
  switch (inner.kind) {
    case "absent":
    case "option":
      return true;
    case "convert":
      return namesAbsence(inner.type, innerSlots);
    case "or":
      return inner.patterns.some((pattern) => namesAbsence(pattern, innerSlots));
    case "and":
      return inner.patterns.every((pattern) => namesAbsence(pattern, innerSlots));
    default:
      return false;
  }
}

/** Whether the pattern plainly fails on `undefined`, so that its field needs no check of its own for being there. */
export function rejectsAbsence(node: Node): boolean {
  if (node.kind === "bind") return rejectsAbsence(node.inner);
  return (node.kind === "check" && node.check.kind === "leaf") || demandsContainer(node);
}

/** Whether only an array or an object with fields can match. */
export function demandsContainer(node: Node): boolean {
  if (node.kind === "or") return node.patterns.every(demandsContainer);
  return ["struct", "map", "array", "each", "unordered"].includes(node.kind);
}

/** The kinds, one of which a value has to be for the negation of this pattern to hold. None means any value. */
export function demandedKinds(node: Node, slots: Slots): ValueKind[] {
  return partsOf(node, slots).flatMap((part) => {
    if (part.kind === "leaf") return part.demands ?? [];
    if (part.kind === "len") return SIZED;
    return part.kind === "unordered" || (part.kind === "each" && !part.allowsEmpty) ? ARRAYS : [];
  });
}

export function meetsDemand(node: Node, slots: Slots, value: unknown): boolean {
  const kinds = demandedKinds(node, slots);
  return kinds.length === 0 || kinds.some((kind) => kind.includes(value));
}

export function isAboutNumbers(node: Node, slots: Slots): boolean {
  return partsOf(node, slots).some((part) => part.kind === "leaf" && part.isNumeric);
}

/** The forms that look at the value itself, found under `|`, `&`, `!`, bindings, holes and names. */
function partsOf(node: Node, slots: Slots): (Node | Leaf)[] {
  const [inner, innerSlots] = seeThrough(node, slots);
  switch (inner.kind) {
    case "or":
    case "and":
    case "not":
    case "some":
    case "option":
      return childrenOf(inner).flatMap((child) => partsOf(child, innerSlots));
    case "convert":
      return partsOf(inner.type, innerSlots);
    default:
      return [inner];
  }
}

/** What stands behind bindings, declared names and nested patterns. */
function seeThrough(node: Node, slots: Slots): [Node | Leaf, Slots] {
  if (node.kind === "bind") return seeThrough(node.inner, slots);
  if (!isCheckNode(node)) return [node, slots];
  const check = undeclared(checkAt(node, slots));
  return check.kind === "leaf" ? [check, slots] : seeThrough(check.root, check.slots);
}

export function undeclared(check: Check): Exclude<Check, { kind: "declared" }> {
  return check.kind === "declared" ? undeclared(check.meaning) : check;
}
