// Lines up an array's elements with their patterns, so that one insertion is one mismatch and not one for all after it.
import { type Hunk, hunksOf, indexesIn } from "../../utils/text/hunks.js";
import { assign } from "../runtime/assignment.js";

/** The two sequences to line up. Patterns are counted by `position`, and elements by `index`. */
export interface Sequences {
  readonly patterns: number;
  readonly elements: number;
  /** Whether any elements may follow, as they may before a `..`. */
  readonly isOpen: boolean;
  fits(position: number, index: number): boolean;
  /** How nearly an element matches a pattern that it does not fit. */
  closeness(position: number, index: number): number;
  /** Gives each pattern an element that fits it, if there is a way that is quick to find. */
  reorder(positions: readonly number[]): ReadonlyMap<number, number> | undefined;
}

export type Difference =
  | { readonly kind: "changed" | "moved" | "missing"; readonly position: number; readonly index: number }
  | { readonly kind: "extra"; readonly index: number };

/** What tells the two apart. The patterns and elements that no difference names belong together, in order. */
export type Alignment = readonly Difference[];

const MOST_COMPARED_IN_PAIRS = 40_000;
const MOST_SCORED = 2000;
// How far the elements before a `..` may have been pushed along.
const MOST_INSERTED_BEFORE_REST = 20;

/** Returns `undefined` where comparing by position explains the array as well. */
export function align(sequences: Sequences): Alignment | undefined {
  const { patterns, isOpen, fits } = sequences;
  const elements = isOpen ? Math.min(sequences.elements, patterns + MOST_INSERTED_BEFORE_REST) : sequences.elements;
  const hunks = hunksOf(patterns, elements, fits);
  const missing = hunks.flatMap(({ expected }) => indexesIn(expected));
  const extra = hunks.flatMap(({ actual }) => indexesIn(actual));
  const isLarge = missing.length * extra.length > MOST_COMPARED_IN_PAIRS;
  if (isLarge && patterns === elements) {
    const order = sequences.reorder(missing);
    return order && movesOf(order);
  }

  const moves = isLarge ? new Map<number, number>() : movedAmong(missing, extra, sequences);
  const taken = new Set(moves.values());
  const differences = [...movesOf(moves), ...hunks.flatMap((hunk) => differencesIn(hunk, moves, taken, sequences))];
  if (!isOpen && differences.every(({ kind }) => kind === "moved"))
    return swapsFor(differences, sequences) ?? differences;
  if (!isOpen) return beats(differences, sequences) ? differences : undefined;

  // What follows the last pattern belongs to the `..`.
  const last = hunks.at(-1);
  const restStart = last?.actual.end === elements ? last.actual.start : elements;
  const kept = differences.filter(({ kind, index }) => kind !== "extra" || index < restStart);
  return beats(kept, sequences) ? kept : undefined;
}

/** Where elements have changed places, as in a reversed array, naming each of them says more than the fewest moves do. */
function swapsFor(moves: Alignment, sequences: Sequences): Alignment | undefined {
  if (moves.length < 2) return undefined;
  const misplaced: number[] = [];
  for (let index = 0; index < sequences.patterns; index++) {
    if (!sequences.fits(index, index) && misplaced.push(index) > moves.length + 1) return undefined;
  }
  const swaps = movedAmong(misplaced, misplaced, sequences);
  return swaps.size === misplaced.length ? movesOf(swaps) : undefined;
}

function movedAmong(missing: number[], extra: number[], { fits }: Sequences): Map<number, number> {
  const chosen = assign(missing.map((position) => extra.filter((index) => fits(position, index))));
  return new Map(chosen.flatMap((index, rank) => (index === undefined ? [] : [[missing[rank] as number, index]])));
}

function movesOf(moves: ReadonlyMap<number, number>): Difference[] {
  return Array.from(moves, ([position, index]) => ({ kind: "moved", position, index }));
}

/** Pairs what is left of a hunk in order. The longer side gives up those that are least like their counterparts. */
function differencesIn(
  hunk: Hunk,
  moves: ReadonlyMap<number, number>,
  taken: Set<number>,
  sequences: Sequences,
): Difference[] {
  const positions = indexesIn(hunk.expected).filter((position) => !moves.has(position));
  const indexes = indexesIn(hunk.actual).filter((index) => !taken.has(index));
  const lacksElements = positions.length > indexes.length;
  const [shorter, longer] = lacksElements ? [indexes, positions] : [positions, indexes];
  const pairOf = (short: number, long: number): [position: number, index: number] =>
    lacksElements ? [long, short] : [short, long];
  const isScored = shorter.length * (longer.length - shorter.length) <= MOST_SCORED;
  const differences: Difference[] = [];
  let next = 0;
  const skipTo = (end: number, nextIndex: number): void => {
    for (const long of longer.slice(next, end)) {
      differences.push(
        lacksElements ? { kind: "missing", position: long, index: nextIndex } : { kind: "extra", index: long },
      );
    }
  };
  for (const [rank, short] of shorter.entries()) {
    const choices = isScored ? longer.slice(next, longer.length - shorter.length + rank + 1) : [];
    const scores = choices.length > 1 ? choices.map((long) => sequences.closeness(...pairOf(short, long))) : [0];
    const chosen = next + scores.indexOf(Math.max(...scores));
    const [position, index] = pairOf(short, longer[chosen] as number);
    skipTo(chosen, index);
    differences.push({ kind: "changed", position, index });
    next = chosen + 1;
  }
  skipTo(longer.length, hunk.actual.end);
  return differences;
}

/** Whether the differences say less than comparing by position would. */
function beats(differences: Alignment, { patterns, elements, isOpen, fits }: Sequences): boolean {
  const shared = Math.min(patterns, elements);
  const isByPosition = (difference: Difference): boolean =>
    difference.kind === "changed"
      ? difference.position === difference.index
      : difference.kind !== "moved" && difference.index >= shared;
  if (differences.every(isByPosition)) return false;
  let cost = (isOpen ? patterns : Math.max(patterns, elements)) - shared;
  // On a tie, the differences have the merit of saying where a wrong length comes from.
  const enough = differences.length + (cost > 0 ? 0 : 1);
  for (let index = 0; index < shared && cost < enough; index++) if (!fits(index, index)) cost++;
  return cost >= enough;
}
