// Picks several changes for one request, so that as many pairs as possible meet in few requests.
import type { Random } from "../../fake/random.js";
import { type Change, conflict, Generated, lineOf, placeOf } from "./draft.js";

const CANDIDATES = 3;
const MOST_AT_ONCE = 16;
const MOST_CHANGES = 150;

/** Code branches on choices more often than on bounds, and on those more often than on other values. */
function weightOf({ label }: Change): number {
  if (/^(?:with|without|null|alternative|value .*)$/.test(label)) return 8;
  return /^(?:lowest|highest|zero|empty|longest|\w+ elements)$/.test(label) ? 3 : 1;
}

export class Combinations {
  readonly #random: Random;
  /** The changes of each place. */
  readonly #groups = new Map<string, Change[]>();
  /** For each change, the weight of every other that it has yet to meet. */
  readonly #unmet = new Map<Change, Map<Change, number>>();
  /** The pairs that the next requests are built around, the weightiest last. */
  readonly #pairs: [Change, Change][] = [];

  constructor(changes: readonly Change[], random: Random) {
    this.#random = random;
    const weighed = shuffled(changes, random).map((change) => ({ change, weight: weightOf(change) }));
    const kept = weighed.sort((one, other) => other.weight - one.weight).slice(0, MOST_CHANGES);
    for (const { change, weight } of kept) {
      const unmet = new Map<Change, number>();
      for (const [other, ofOther] of this.#unmet) {
        if (conflict(change, other) || lineOf(change).includes(other) || lineOf(other).includes(change)) continue;
        unmet.set(other, weight * weightOf(other));
        ofOther.set(change, weight * weightOf(other));
        this.#pairs.push([change, other]);
      }
      this.#unmet.set(change, unmet);
      this.#groups.set(placeOf(change.at), [...(this.#groups.get(placeOf(change.at)) ?? []), change]);
    }
    this.#pairs.reverse();
  }

  /** Changes among which at least two have not met, or `undefined` once all have. `most` limits how many. */
  next(most = MOST_AT_ONCE): Change[] | undefined {
    for (let pair = this.#pairs.pop(); pair; pair = this.#pairs.pop()) {
      if (!this.#unmet.get(pair[0])?.has(pair[1])) continue;
      const candidates = Array.from({ length: CANDIDATES }, () => this.#around(pair, most));
      const scores = candidates.map((changes) => changes.reduce((sum, one) => sum + this.#gain(one, changes), 0));
      return candidates[scores.indexOf(Math.max(...scores))];
    }
    return undefined;
  }

  /** Notes that the server has taken these changes together. */
  cover(changes: readonly Change[]): void {
    // Any value at a place also shows what its mere presence does.
    const presences = changes.flatMap(({ at, value }) => {
      const group = value === null || value === undefined ? [] : (this.#groups.get(placeOf(at)) ?? []);
      return group.filter((other) => other.label === "with" && other.value instanceof Generated);
    });
    const all = [...changes.flatMap(lineOf), ...presences];
    for (const one of all) for (const other of all) this.#unmet.get(one)?.delete(other);
  }

  /** A few changes, with no regard to what has met. */
  any(): Change[] {
    const groups = shuffled([...this.#groups.values()], this.#random).slice(0, 1 + this.#random.below(4));
    return compatible(groups.map((group) => this.#random.pick(group)));
  }

  #around(pair: readonly Change[], most: number): Change[] {
    const chosen = [...pair];
    for (const group of shuffled([...this.#groups.values()], this.#random)) {
      if (chosen.length >= most) break;
      const ranked = group.map((change) => ({ change, gain: this.#gain(change, chosen) }));
      const best = shuffled(ranked, this.#random)
        .sort((one, other) => other.gain - one.gain)
        .find(({ change, gain }) => gain > 0 && !chosen.some((other) => other === change || conflict(change, other)));
      if (best) chosen.push(best.change);
    }
    return chosen;
  }

  #gain(change: Change, others: readonly Change[]): number {
    const unmet = this.#unmet.get(change);
    return others.reduce((sum, other) => sum + (unmet?.get(other) ?? 0), 0);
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

/** The changes in as few requests as they fit, the weightiest first. */
export function packed(changes: readonly Change[]): Change[][] {
  const packs: Change[][] = [];
  let left = changes.toSorted((one, other) => weightOf(other) - weightOf(one));
  while (left.length > 0) {
    const pack = compatible(left, MOST_AT_ONCE);
    packs.push(pack);
    left = left.filter((change) => !pack.includes(change));
  }
  return packs;
}

function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const left = [...items];
  return items.map(() => left.splice(random.below(left.length), 1)[0] as Item);
}
