// Which declared names lead back to themselves.
import { PatternError } from "../lexer/pattern-error.js";
import type { DeclaredName } from "./declared.js";
import type { Declared, Node } from "./model.js";
import { childrenOf } from "./runtime/tree.js";

type References = ReadonlyMap<Declared, readonly Declared[]>;

const KEEPS_THE_VALUE: readonly Node["kind"][] = ["or", "and", "not", "bind", "convert", "option", "some"];

/** Marks the recursive names, and refuses those that would recurse on the very same value for ever. */
export function markRecursion(names: readonly DeclaredName[]): void {
  const all = referencesOf(names, () => true);
  const onSameValue = referencesOf(names, (node) => KEEPS_THE_VALUE.includes(node.kind));
  for (const declared of names) {
    declared.isRecursive = leadsBack(declared, all);
    if (declared.isRecursive && leadsBack(declared, onSameValue)) {
      const problem = `\`${declared.name}\` refers to itself without going into the value`;
      throw new PatternError(declared.site, problem, "A name can recur only inside a field or an element.");
    }
  }
}

function referencesOf(names: readonly Declared[], enters: (node: Node) => boolean): References {
  const namedIn = (node: Node): Declared[] => {
    if (node.kind === "check") return node.check.kind === "declared" ? [node.check] : [];
    return enters(node) ? childrenOf(node).flatMap(namedIn) : [];
  };
  return new Map(names.map((name) => [name, name.target.kind === "matcher" ? namedIn(name.target.root) : []]));
}

function leadsBack(start: Declared, references: References): boolean {
  const reached = new Set(references.get(start));
  for (const name of reached) for (const next of references.get(name) ?? []) reached.add(next);
  return reached.has(start);
}
