// Looks through a pattern's nodes for slips. Only `restest/strict` and tools ask, so other patterns pay nothing.
import type { PatternSource } from "../../lexer/source.js";
import { UNKNOWN } from "../../utils/type-data/ts-type.js";
import type { Node } from "../model.js";
import { CHILDREN_SEE, childrenOf } from "../runtime/tree.js";
import { matchesAnything } from "./anything.js";
import { doubtfulLiterals } from "./literals.js";
import { looseNegation } from "./negations.js";
import type { NodeInPlace, Warning } from "./warning.js";

const DETECTORS: readonly ((at: NodeInPlace) => Warning[])[] = [matchesAnything, looseNegation, doubtfulLiterals];

/** The warnings in the order of the text. Those with `appliesTo` count only where it says so. */
export function findWarnings(root: Node, source: PatternSource): Warning[] {
  const warnings: Warning[] = [];
  const visit = (at: NodeInPlace): void => {
    const { node } = at;
    for (const detect of DETECTORS) warnings.push(...detect(at));
    const isNegated = at.isNegated || node.kind === "not";
    const hasType = node.kind === "and" && node.patterns.some(fixesKind);
    for (const child of childrenOf(node)) {
      visit({ node: child, parent: node, isTyped: hasType || inheritsKind(child, at), isNegated, source });
    }
  };
  visit({ node: root, parent: undefined, isTyped: false, isNegated: false, source });
  return warnings.sort((first, second) => first.span.start - second.span.start);
}

/** Whether the kind of a child's value is already fixed by its parent, or by what encloses that. */
function inheritsKind(child: Node, { node, isTyped }: NodeInPlace): boolean {
  if (node.kind === "view") return node.view.yields !== UNKNOWN;
  if (node.kind === "map") return child === node.key;
  return node.kind === "convert" || (isTyped && CHILDREN_SEE[node.kind] === "same value");
}

function fixesKind(node: Node): boolean {
  if (node.kind === "bind" || node.kind === "some") return fixesKind(node.inner);
  if (node.kind === "and") return node.patterns.some(fixesKind);
  if (node.kind === "or") return node.patterns.every(fixesKind);
  return node.kind !== "any" && node.kind !== "not";
}
