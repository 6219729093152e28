import type { Surroundings } from "../inspect/inspect-pattern.js";
import type { Edit } from "./editing/replacement.js";
import { smallestEdit } from "./editing/smallest-edit.js";
import { type Fact, type Obstacle, type Origin, partsChangedBy, type Rewritten, textOfSource } from "./protocol.js";
import type { Location } from "./source/locate.js";
import { layoutOf } from "./source/rewrite.js";

/** Identifies a literal through all runs. An edit changes the inside of literals, and never their number. */
export function keyOfLocation({ file, literal }: Location): string {
  return `${file.calls.literals.indexOf(literal)} ${file.path}`;
}

/** One pattern as it was written before the command, with all that it has seen. */
export class Mending {
  /** The edit that is offered, or that the file has by now. */
  edit: Edit | undefined;
  readonly #facts = new Map<string, Fact>();
  readonly #surroundings: Surroundings;
  #changedParts: readonly string[] | undefined;

  constructor(
    readonly location: Location,
    { givenHoles, hasDeclarations }: Origin,
  ) {
    const names = { declared: [], isComplete: !hasDeclarations, requiresDeclarations: false };
    this.#surroundings = { givenHoles, names };
  }

  add(facts: readonly Fact[]): void {
    for (const fact of facts) {
      const key = JSON.stringify(fact);
      if (this.#facts.has(key)) continue;
      this.#facts.set(key, this.edit && fact.kind === "differs" ? { ...fact, isLate: true } : fact);
    }
  }

  /** The edit that fits all the facts so far. */
  workOut(): Edit | Obstacle {
    const facts = [...this.#facts.values()];
    this.#changedParts ??= [...new Set(facts.flatMap(partsChangedBy))];
    return smallestEdit(this.location.literal.source, facts, layoutOf(this.location), this.#surroundings);
  }

  get rewritten(): Rewritten {
    const { source } = this.location.literal;
    const text = textOfSource(this.edit?.source ?? source);
    return { text, original: textOfSource(source), changedParts: this.#changedParts ?? [] };
  }
}
