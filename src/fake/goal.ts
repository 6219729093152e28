// A goal is all that one value has to match. It splits into branches, first by alternative and then by type, until
// only constraints are left, which `shape.ts` merges.
import type { FilledTemplate } from "../compiler/matcher.js";
import type { ConditionalNode } from "../compiler/model.js";
import { impliedBy } from "./implied.js";
import { helper, type Term, termFor, termOf } from "./term.js";
import { guardedType, TYPES, typeOf, typesOf, type ValueType } from "./value-types.js";

export class Goal {
  readonly memory: unknown[] = [];
  readonly terms: readonly Term[];
  readonly type: ValueType | undefined;
  /** The terms, and all that they imply. */
  readonly all: readonly Term[];
  /** The alternatives and the conditions that are still open. */
  readonly choices: readonly Term[];
  readonly conditions: readonly Term<ConditionalNode>[];
  readonly #decided: readonly Term[];
  /** The goals of one pattern by their terms, so that a recursive pattern comes back to the same ones. */
  readonly #family: Map<string, Goal>;
  #branches: readonly Goal[] | undefined;

  constructor(family: Map<string, Goal>, terms: readonly Term[], decided: readonly Term[], type?: ValueType) {
    this.#family = family;
    this.#decided = decided;
    this.terms = terms;
    this.type = type;
    this.all = withImplied(terms, type);
    const open = this.all.filter((term) => !decided.includes(term));
    this.choices = open.filter((term) => term.is("or") || term.is("choice") || term.is("option"));
    this.conditions = open.filter((term) => term.is("conditional")).filter((term) => !guardedType(term));
  }

  /** Empty once every alternative and the type are decided, or if no type fits. */
  get branches(): readonly Goal[] {
    this.#branches ??= this.#split();
    return this.#branches;
  }

  get isDecided(): boolean {
    return this.type !== undefined && this.choices.length === 0;
  }

  /** The goal without its open alternatives. If that has no value, none of them needs a try. */
  get relaxed(): Goal {
    return this.#find(this.terms, [...this.#decided, ...this.choices], this.type);
  }

  test(value: unknown): boolean {
    return (!this.type || typeOf(value) === this.type) && this.terms.every((term) => term.test(value));
  }

  /** The goal for another value, such as a field of this one. */
  other(terms: readonly Term[]): Goal {
    return this.#find(terms, []);
  }

  and(terms: readonly Term[]): Goal {
    return this.#find([...this.terms, ...terms], this.#decided, this.type);
  }

  /** The goal in which a choice or a condition has come out as these terms. */
  deciding(open: Term, outcome: readonly Term[]): Goal {
    return this.#find([...this.terms, ...outcome], [...this.#decided, open], this.type);
  }

  #split(): Goal[] {
    const [choice] = this.choices;
    if (choice) return alternativesOf(choice).map((alternative) => this.deciding(choice, [alternative]));
    if (this.type) return [];
    const allowed = this.all.map(typesOf);
    const types = TYPES.filter((type) => allowed.every((list) => list.includes(type)));
    return types.map((type) => this.#find(this.terms, this.#decided, type));
  }

  #find(terms: readonly Term[], decided: readonly Term[], type?: ValueType): Goal {
    const distinct = [...new Set(terms)];
    const key = `${distinct.map(({ id }) => id)} ${decided.map(({ id }) => id)} ${type}`;
    const goal = this.#family.get(key) ?? new Goal(this.#family, distinct, decided, type);
    this.#family.set(key, goal);
    return goal;
  }
}

const goals = new WeakMap<FilledTemplate, Goal>();

export function goalOf(matcher: FilledTemplate): Goal {
  const goal = goals.get(matcher) ?? new Goal(new Map(), [termFor(matcher, termOf(matcher))], []);
  goals.set(matcher, goal);
  return goal;
}

function withImplied(terms: readonly Term[], type: ValueType | undefined): Term[] {
  const all = new Set<Term>();
  const add = (term: Term): void => {
    if (all.has(term)) return;
    all.add(term);
    impliedBy(term).forEach(add);
    if (!type || !term.is("conditional") || !guardedType(term)) return;
    add(term.child(guardedType(term) === type ? term.node.whenTrue : term.node.whenFalse));
  };
  terms.forEach(add);
  return [...all];
}

export function alternativesOf(term: Term): Term[] {
  const { node } = term;
  if (node.kind === "option") return node.inner ? [helper("null"), term.child(node.inner)] : [helper("null")];
  return "patterns" in node ? node.patterns.map((pattern) => term.child(pattern)) : [];
}
