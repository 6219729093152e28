// Picks several changes for one request, so that as many pairs as possible meet in few requests.
import type { Random } from "../../fake/random.js";
import { type Change, conflict, placeOf } from "./draft.js";

const CANDIDATES = 6;
const MOST_AT_ONCE = 16;

export class Combinations {
  readonly #random: Random;
  /** The changes of each place. */
  readonly #groups: readonly (readonly Change[])[];
  readonly #met = new Map<Change, Set<Change>>();
  /** The pairs that have not met, as far as they have been listed. */
  readonly #pairs: Iterator<readonly [Change, Change]>;

  constructor(changes: readonly Change[], random: Random) {
    const groups = new Map<string, Change[]>();
    for (const change of changes) {
      groups.set(placeOf(change.at), [...(groups.get(placeOf(change.at)) ?? []), change]);
      this.#met.set(change, new Set());
    }
    this.#random = random;
    this.#groups = [...groups.values()];
    this.#pairs = this.#unmetPairs(shuffled(changes, random));
  }

  /** Changes among which at least two have not met, or `undefined` once all have. */
  next(): Change[] | undefined {
    const { value: pair, done } = this.#pairs.next();
    if (done) return undefined;
    const candidates = Array.from({ length: CANDIDATES }, () => this.#around(pair));
    const scores = candidates.map((changes) => changes.reduce((sum, one) => sum + this.#newPairs(one, changes), 0));
    return candidates[scores.indexOf(Math.max(...scores))];
  }

  /** Notes that the server has taken these changes together. */
  cover(changes: readonly Change[]): void {
    for (const one of changes) for (const other of changes) this.#met.get(one)?.add(other);
  }

  /** A few changes, with no regard to what has met. */
  any(): Change[] {
    const groups = shuffled(this.#groups, this.#random).slice(0, 1 + this.#random.below(4));
    return compatible(groups.map((group) => this.#random.pick(group)));
  }

  *#unmetPairs(changes: readonly Change[]): Iterator<readonly [Change, Change]> {
    for (let distance = 1; distance < changes.length; distance++) {
      for (const [index, one] of changes.entries()) {
        const other = changes[index + distance];
        if (other && !this.#met.get(one)?.has(other) && !conflict(one, other)) yield [one, other];
      }
    }
  }

  #around(pair: readonly Change[]): Change[] {
    const chosen = [...pair];
    for (const group of shuffled(this.#groups, this.#random).slice(0, MOST_AT_ONCE)) {
      const open = shuffled(group, this.#random).filter(
        (one) => !chosen.some((other) => one === other || conflict(one, other)),
      );
      const scores = open.map((one) => this.#newPairs(one, chosen));
      const best = Math.max(...scores);
      if (best > 0) chosen.push(open[scores.indexOf(best)] as Change);
    }
    return chosen;
  }

  #newPairs(change: Change, others: readonly Change[]): number {
    return others.filter((other) => other !== change && !this.#met.get(change)?.has(other)).length;
  }
}

/** The changes, without each that would undo an earlier one. */
export function compatible(changes: readonly Change[], most = Infinity): Change[] {
  const kept: Change[] = [];
  for (const change of changes) {
    if (kept.length < most && !kept.some((other) => conflict(change, other))) kept.push(change);
  }
  return kept;
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const left = [...items];
  return items.map(() => left.splice(random.below(left.length), 1)[0] as Item);
}
