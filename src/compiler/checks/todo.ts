// `todo!()`. A check that fails is not enough, since `!`, `|` or an empty array would get round it. So a pattern that
// holds one, however deeply, also has a refinement that refuses every value.
import type { Leaf, Node, Refinement, Slots } from "../model.js";
import { checkAt, childrenOf, isCheckNode } from "../runtime/tree.js";

export const TODO: Leaf = { kind: "leaf", hasTodo: true, test: () => false };

export const UNFINISHED: Refinement = { check: TODO };

export function isTodo(node: Node): boolean {
  return node.kind === "check" && node.check === TODO;
}

/** Whether there is a `todo!()` in the node, or in a nested pattern or a declared name that it uses. */
export function holdsTodo(node: Node, slots: Slots): boolean {
  if (isCheckNode(node)) return checkAt(node, slots).hasTodo === true;
  return childrenOf(node).some((child) => holdsTodo(child, slots));
}
