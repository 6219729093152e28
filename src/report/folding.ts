// Decides which fields or elements of a container get their own row, and which are folded into a "…" row.

import type { Key } from "../compiler/failure.js";
import { indexesIn } from "../utils/text/hunks.js";
import { nearest } from "../utils/text/nearest.js";
import type { Condensed } from "./repeats.js";
import type { Container } from "./value-text.js";

interface ShownPart {
  readonly key: Key;
  readonly failure?: Condensed;
  /** Whether it is an element that the array lacks. Its key is then the position of its pattern. */
  readonly isGap?: boolean;
  /** For a missing field, the most similar key that the object does have. */
  readonly nearestKey?: string;
  /** For a part that failed, how many of its mismatches may be shown. */
  readonly maxMismatches?: number;
}

export interface FoldedParts {
  readonly parts: number;
  readonly mismatches: number;
  /** How many of the parts only repeat a mismatch that is shown. */
  readonly repeats: number;
}

interface Budget {
  /** How many parts that matched may be shown. */
  readonly context: number;
  /** How many mismatches may still be shown. */
  readonly mismatches: number;
}

const MOST_COMPARED = 100;
const MOST_ELEMENTS_UNFOLDED = 5;
// An object's first fields usually say which one it is.
const LEADING_FIELDS = 3;

export function foldParts(failure: Condensed, container: Container, budget: Budget): (ShownPart | FoldedParts)[] {
  const partsOf = container.isArray ? elementsOf : fieldsOf;
  const { size, failed, extras, repeating, partAt } = partsOf(failure, container, budget);
  const countAt = (position: number): number => partAt(position).failure?.count ?? 0;
  const shown = new Map<number, number>(extras.map((position) => [position, 0]));
  // The parts with the fewest mismatches come first, so that one deep part cannot crowd out those beside it.
  const candidates = failed.slice(0, MOST_COMPARED).sort((first, second) => countAt(first) - countAt(second));
  let mismatches = 0;
  for (const position of candidates) {
    if (mismatches >= budget.mismatches) break;
    shown.set(position, budget.mismatches - mismatches);
    mismatches += countAt(position);
  }

  const entries: (ShownPart | FoldedParts)[] = [];
  const repeatsIn = (start: number, end: number): number => repeating.filter((at) => at >= start && at < end).length;
  let unlisted = failure.count - mismatches - Number(failure.reason !== undefined);
  let next = 0;
  let nextFailed = 0;
  for (const position of [...shown.keys()].sort((first, second) => first - second)) {
    let hidden = 0;
    for (; (failed[nextFailed] ?? size) < position; nextFailed++) {
      const at = failed[nextFailed] as number;
      if (!shown.has(at)) hidden += countAt(at);
    }
    if (position > next)
      entries.push({ parts: position - next, mismatches: hidden, repeats: repeatsIn(next, position) });
    entries.push({ ...partAt(position), maxMismatches: shown.get(position) });
    unlisted -= hidden;
    next = position + 1;
  }
  if (size > next) entries.push({ parts: size - next, mismatches: unlisted, repeats: repeatsIn(next, size) });
  return entries;
}

/** The parts in the order of the value, with missing ones last. */
interface Parts {
  readonly size: number;
  /** The positions that failed, in order. */
  readonly failed: readonly number[];
  /** The positions that matched but are shown anyway, to give context. */
  readonly extras: readonly number[];
  /** The positions whose mismatches all repeat an earlier one. */
  readonly repeating: readonly number[];
  partAt(position: number): ShownPart;
}

function elementsOf(failure: Condensed, container: Container, { context }: Budget): Parts {
  const { children, gaps = [], notable = [], listing } = failure;
  const ascending = (first: number, second: number): number => first - second;
  // A missing element takes a position too, which pushes along those after it.
  const gapAt = new Map(gaps.map((gap, rank) => [gap.before + rank, gap]));
  const positionOf = (index: number): number => index + countWhile(gaps, ({ before }) => before <= index);
  const positionsOf = (keys: Iterable<Key>): number[] =>
    [...keys].filter((key) => typeof key === "number").map(positionOf);
  const partAt = (position: number): ShownPart => {
    const gap = gapAt.get(position);
    if (gap) return { key: gap.position, failure: gap.failure, isGap: true };
    const key = position - countWhile(gaps, ({ before }, rank) => before + rank < position);
    return { key, failure: children.get(key) };
  };

  const failed = [...positionsOf(children.keys()), ...gapAt.keys()].sort(ascending);
  const repeating = positionsOf(failure.repeating ?? []);
  const always = positionsOf(notable);
  const lastShown = Math.max(failed.at(-1) ?? -1, ...always);
  const size = Math.max(container.size + gaps.length, lastShown + 1);
  const isAligned = listing?.positionOf !== undefined;
  const mostUnfolded = Math.max(1, isAligned ? context : Math.min(context, MOST_ELEMENTS_UNFOLDED));
  const isWhole = size - failed.length - always.length <= mostUnfolded && failed.length <= MOST_ELEMENTS_UNFOLDED * 2;
  let around: number[] = [];
  if (isWhole) around = indexesIn({ start: 0, end: size });
  else if (context > 0 && (isAligned || always.length > 0)) {
    // The elements on either side show where one was inserted or removed.
    const centres = isAligned
      ? failed.slice(0, MOST_ELEMENTS_UNFOLDED)
      : always.slice(0, Number(failure.reason !== undefined));
    around = centres
      .flatMap((position) => [position - 1, position + 1])
      .filter((position) => position >= 0 && position < size);
  }
  const isMatching = (position: number): boolean => {
    const part = partAt(position);
    return !part.failure && !failure.repeating?.has(part.key);
  };
  return { size, failed, repeating, extras: [...always, ...around].filter(isMatching), partAt };
}

/** The length of the list's start in which the condition holds. It has to hold nowhere after that. */
function countWhile<Item>(items: readonly Item[], holds: (item: Item, index: number) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle] as Item, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function fieldsOf(
  { children, listing, repeating: repeatingKeys }: Condensed,
  container: Container,
  budget: Budget,
): Parts {
  const present = Array.from({ length: container.size }, (_, position) => String(container.keyAt(position)));
  const known = new Set<Key>(present);
  const missing = [...children.keys()].filter((key) => !known.has(key));
  const keys = [...present, ...missing];
  const unnamed = missing.length > 0 ? present.filter((key) => !listing?.names?.(key)) : [];
  const lookalikes = new Map(missing.slice(0, budget.mismatches).map((key) => [key, nearest(String(key), unnamed)]));

  const failed: number[] = [];
  const matched: number[] = [];
  const repeating: number[] = [];
  for (const [position, key] of keys.entries()) {
    if (repeatingKeys?.has(key)) repeating.push(position);
    else if (children.has(key)) failed.push(position);
    else matched.push(position);
  }
  const suggested = new Set<Key | undefined>(lookalikes.values());
  const leading =
    matched.length <= Math.max(1, budget.context) ? matched.length : Math.min(budget.context, LEADING_FIELDS);
  const extras = matched.filter((position, rank) => rank < leading || suggested.has(keys[position]));
  const partAt = (position: number): ShownPart => ({
    key: keys[position] as Key,
    failure: children.get(keys[position] as Key),
    nearestKey: lookalikes.get(keys[position] as Key),
  });
  return { size: keys.length, failed, extras, repeating, partAt };
}
