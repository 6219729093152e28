import type { Surroundings } from "../inspect/inspect-pattern.js";
import type { Edit, TextStyle } from "./editing/replacement.js";
import { areStable, smallestEdit } from "./editing/smallest-edit.js";
import { type Fact, type Obstacle, type Origin, type Rewritten, textOfSource } from "./protocol.js";
import type { Location } from "./source/locate.js";
import { textStyleOf } from "./source/rewrite.js";

/** Identifies a literal through all runs. An edit changes the inside of literals, and never their number. */
export function keyOfLocation({ file, literal }: Location): string {
  return `${file.calls.literals.indexOf(literal)} ${file.path}`;
}

/** One pattern as it was written before the command, with all that it has seen. */
export class Mending {
  /** The edit that the file has by now. */
  edit: Edit | undefined;
  #facts: readonly Fact[];
  readonly #style: TextStyle;
  readonly #surroundings: Surroundings;

  constructor(
    readonly location: Location,
    { givenHoles, hasDeclarations }: Origin,
    facts: readonly Fact[],
  ) {
    const names = { declared: [], isComplete: !hasDeclarations, requiresDeclarations: false };
    this.#surroundings = { givenHoles, names };
    this.#style = textStyleOf(location);
    this.#facts = distinct(facts);
  }

  /** Adds the facts of another run, unless they show the pattern to be unstable. Returns whether it did. */
  add(facts: readonly Fact[]): boolean {
    const all = distinct([...this.#facts, ...facts]);
    const added = all.slice(this.#facts.length);
    if (added.length > 0 && !areStable(this.location.literal.source, this.#facts, added, this.#style)) return false;
    this.#facts = all;
    return true;
  }

  /** The edit that fits all the facts so far. */
  workOut(): Edit | Obstacle {
    return smallestEdit(this.location.literal.source, this.#facts, this.#style, this.#surroundings);
  }

  get rewritten(): Rewritten {
    const { source } = this.location.literal;
    return { text: textOfSource(this.edit?.source ?? source), original: textOfSource(source) };
  }
}

function distinct(facts: readonly Fact[]): Fact[] {
  return [...new Map(facts.map((fact) => [JSON.stringify(fact), fact])).values()];
}
