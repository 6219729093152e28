import { PLAIN_SCOPE } from "../compiler/analysis/scope.js";
import type { Expected } from "../compiler/failure.js";
import { fill } from "../compiler/fill.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import { type Check, type Leaf, NESTED, type Node, type Tester } from "../compiler/model.js";
import { PassedOn } from "../compiler/runtime/exceptions.js";
import { checkAt, isCheckNode, resolveDeclared } from "../compiler/runtime/tree.js";
import { compile } from "../compiler/template.js";
import type { Place } from "../openapi/document/place.js";
import { placeOf } from "../openapi/lowering/description.js";
import { type Constraint, constraintsOf } from "./forms.js";

let count = 0;

/** A node, with the pattern or the schema that it stands in. There is one term for each such pair. */
export class Term<Kind extends Node = Node> {
  readonly id: number = count++;
  readonly memory: unknown[] = [];
  readonly node: Kind;
  readonly owner: FilledTemplate;
  /** What the node refers to, past any declared names. */
  readonly check: Exclude<Check, { kind: "declared" }> | undefined;
  readonly constraints: readonly Constraint[];
  #tester: Tester | undefined;

  constructor(node: Kind, owner: FilledTemplate) {
    this.node = node;
    this.owner = owner;
    this.check = isCheckNode(node) ? resolveDeclared(checkAt(node, owner.slots)) : undefined;
    this.constraints = this.leaf ? constraintsOf(this.leaf) : [];
  }

  get leaf(): Leaf | undefined {
    return this.check?.kind === "leaf" ? this.check : undefined;
  }

  /** Where it stands in a document, if it comes from a schema. */
  get place(): Place | undefined {
    const { text } = this.node.syntax as { text?: Expected };
    return typeof text === "function" ? placeOf({ expected: text }) : undefined;
  }

  /** Whether the generator added it, so that it means nothing to the user. */
  get isHelper(): boolean {
    return helperOwners.has(this.owner);
  }

  is<Name extends Node["kind"]>(kind: Name): this is Term<Node & { kind: Name }> {
    return this.node.kind === kind;
  }

  child(node: Node): Term {
    return termOf(this.owner, node);
  }

  test(value: unknown): boolean {
    try {
      if (this.check) return this.check.test(value);
      this.#tester ??= this.owner.testerFor(this.node);
      return this.#tester(value, NESTED);
    } catch (thrown) {
      // A user's function threw under `!`, so this value will not do.
      if (thrown instanceof PassedOn) return false;
      throw thrown;
    }
  }
}

const terms = new WeakMap<FilledTemplate, Map<Node, Term>>();

export function termOf(owner: FilledTemplate, node: Node = owner.root): Term {
  const known = terms.get(owner) ?? new Map<Node, Term>();
  if (known.size === 0) terms.set(owner, known);
  if (!known.has(node)) known.set(node, new Term(node, owner));
  return known.get(node) as Term;
}

const helpers = new Map<string, Term>();
const helperOwners = new WeakSet<FilledTemplate>();

/** A term that the generator adds of its own, written as a pattern. */
export function helper(text: string): Term {
  const term = helpers.get(text) ?? termOf(fill(compile({ text }, PLAIN_SCOPE), []));
  helpers.set(text, term);
  helperOwners.add(term.owner);
  return term;
}

/** A term for a check that is no node of the pattern, and is blamed on `origin`. */
export function termFor(check: Check, { node, owner }: Term): Term {
  return new Term({ kind: "check", syntax: node.syntax, check }, owner);
}
