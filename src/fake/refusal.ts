import type { Key } from "../compiler/failure.js";
import { PatternError } from "../lexer/pattern-error.js";
import { printPath } from "../parser/print.js";
import type { Goal } from "./goal.js";
import type { Term } from "./term.js";

export const MOST_VALUES = 100_000;
export const MOST_CHARACTERS = 1_000_000;
export const TOO_MANY_VALUES = "it is past the limit of 100,000 values";
export const TOO_MANY_CHARACTERS = "it is past the limit of 1,000,000 characters";

/** Why a goal has no value. It is no `Error`, since most are caught at once and need no stack. */
export class Refusal {
  constructor(
    readonly reason: string,
    readonly blamed: Term | undefined,
    readonly path: readonly Key[] = [],
  ) {}

  /** Blames the last thing that was said about the value, and what the user wrote before what a schema says. */
  static of(goal: Goal, reason: string): Refusal {
    const own = goal.all.filter(({ isHelper }) => !isHelper);
    const written = goal.terms.filter((term) => own.includes(term) && !term.place);
    return new Refusal(reason, written.at(-1) ?? own.findLast(({ place }) => place));
  }

  /** The same refusal, as the container of the value sees it. */
  under(key: Key | undefined, container: Goal): Refusal {
    const blamed = this.blamed ?? Refusal.of(container, this.reason).blamed;
    return new Refusal(this.reason, blamed, key === undefined ? this.path : [key, ...this.path]);
  }

  get message(): string {
    const path = this.path.length > 0 ? ` for ${printPath(this.path.slice(0, 12))}` : "";
    return `No value can be made${path}: ${this.reason}`;
  }

  toError(root: Goal): PatternError {
    const { node, owner, place } = this.blamed ?? (root.terms[0] as Term);
    if (!place) return new PatternError({ source: owner.template.source, span: node.syntax.span }, this.message);
    const text = owner.textOf(node.syntax)();
    const site = { source: { text }, span: { start: 0, end: text.length } };
    return new PatternError(site, this.message, `The schema is at ${place}.`);
  }
}
