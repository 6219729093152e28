// Finds the declared names that refer to themselves, directly or through others.
import { PatternError } from "../../lexer/pattern-error.js";
import type { Declared, Node } from "../model.js";
import { CHILDREN_SEE, childrenOf } from "../runtime/tree.js";
import type { DeclaredName } from "./declared-name.js";

type References = ReadonlyMap<Declared, readonly Declared[]>;

/** Marks the names that can recurse, and refuses those that would recurse on the very same value for ever. */
export function markRecursion(names: readonly DeclaredName[]): void {
  const recursive = leadingToCycles(referencesOf(names, () => true));
  for (const declared of names) declared.isRecursive = recursive.has(declared);

  const onSameValue = referencesOf(names, (node) => CHILDREN_SEE[node.kind] === "same value");
  const endless = [...leadingToCycles(onSameValue)].find((declared) => leadsBack(declared, onSameValue));
  if (endless) {
    const problem = `\`${endless.name}\` refers to itself without going into the value`;
    throw new PatternError(endless.site, problem, "A name can recur only inside a field or an element.");
  }
}

/** Finds the names that lead to a cycle, by repeatedly removing those that refer to no remaining name. */
function leadingToCycles(references: References): Set<Declared> {
  const left = new Map(
    Array.from(references, ([name, referred]) => [
      name,
      new Set(referred.filter((meaning) => references.has(meaning))),
    ]),
  );
  const referrers = new Map<Declared, Declared[]>(Array.from(left.keys(), (name) => [name, []]));
  for (const [name, referred] of left) for (const meaning of referred) referrers.get(meaning)?.push(name);
  const settled = [...left.keys()].filter((name) => left.get(name)?.size === 0);
  for (const name of settled) {
    left.delete(name);
    for (const referrer of referrers.get(name) ?? []) {
      const referred = left.get(referrer);
      if (referred?.delete(name) && referred.size === 0) settled.push(referrer);
    }
  }
  return new Set(left.keys());
}

function referencesOf(names: readonly Declared[], enters: (node: Node) => boolean): References {
  const namedIn = (node: Node): Declared[] => {
    if (node.kind === "check") return node.check.kind === "declared" ? [node.check] : [];
    return enters(node) ? childrenOf(node).flatMap(namedIn) : [];
  };
  return new Map(names.map((name) => [name, name.meaning.kind === "matcher" ? namedIn(name.meaning.root) : []]));
}

function leadsBack(start: Declared, references: References): boolean {
  const reached = new Set(references.get(start));
  for (const name of reached) for (const next of references.get(name) ?? []) reached.add(next);
  return reached.has(start);
}
