// Decides which fields or elements of a container get their own row, and which are folded into a "…" row.
import type { Failure, Key } from "../compiler/walk/failure.js";
import { nearest } from "../text/nearest.js";
import type { Container } from "./value-text.js";

export interface ShownPart {
  readonly key: Key;
  /** For a missing field, the most similar key that the object does have. */
  readonly nearestKey?: string;
  /** For a part that failed, how many of its mismatches may be shown. */
  readonly maxMismatches?: number;
}

export interface FoldedParts {
  readonly parts: number;
  readonly mismatches: number;
}

export interface Budget {
  /** How many parts that matched may be shown. */
  readonly context: number;
  /** How many mismatches may still be shown. */
  readonly mismatches: number;
}

const MOST_COMPARED = 100;
const MOST_ELEMENTS_UNFOLDED = 5;
// An object's first fields usually say which one it is.
const LEADING_FIELDS = 3;

export function foldParts(failure: Failure, container: Container, budget: Budget): (ShownPart | FoldedParts)[] {
  const { size, failed, keyAt, extras } = (container.isArray ? elementsOf : fieldsOf)(failure, container, budget);
  const countAt = (position: number): number => failure.children.get(keyAt(position).key)?.count ?? 0;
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
  let unlisted = failure.count - mismatches - Number(failure.reason !== undefined);
  let [next, nextFailed] = [0, 0];
  for (const position of [...shown.keys()].sort((first, second) => first - second)) {
    let hidden = 0;
    for (; (failed[nextFailed] ?? size) < position; nextFailed++) {
      const at = failed[nextFailed] as number;
      if (!shown.has(at)) hidden += countAt(at);
    }
    if (position > next) entries.push({ parts: position - next, mismatches: hidden });
    entries.push({ ...keyAt(position), maxMismatches: shown.get(position) });
    unlisted -= hidden;
    next = position + 1;
  }
  if (size > next) entries.push({ parts: size - next, mismatches: unlisted });
  return entries;
}

/** The parts in the order of the value, with missing ones last. */
interface Parts {
  readonly size: number;
  /** The positions that failed, in order. */
  readonly failed: readonly number[];
  /** The positions that matched but are shown anyway, to give context. */
  readonly extras: readonly number[];
  keyAt(position: number): ShownPart;
}

function elementsOf({ children }: Failure, container: Container, { context }: Budget): Parts {
  const failed = [...children.keys()].filter((key) => typeof key === "number").sort((first, second) => first - second);
  const size = Math.max(container.size, (failed.at(-1) ?? -1) + 1);
  const isShort = size - failed.length <= Math.max(1, Math.min(context, MOST_ELEMENTS_UNFOLDED));
  const isWhole = isShort && failed.length <= MOST_ELEMENTS_UNFOLDED * 2;
  const extras = isWhole
    ? Array.from({ length: size }, (_, index) => index).filter((index) => !children.has(index))
    : [];
  return { size, failed, extras, keyAt: (key) => ({ key }) };
}

function fieldsOf({ children, listing }: Failure, container: Container, budget: Budget): Parts {
  const present = Array.from({ length: container.size }, (_, position) => String(container.keyAt(position)));
  const known = new Set<Key>(present);
  const missing = [...children.keys()].filter((key) => !known.has(key));
  const keys = [...present, ...missing];
  const unnamed = missing.length > 0 ? present.filter((key) => !listing?.names?.(key)) : [];
  const lookalikes = new Map(missing.slice(0, budget.mismatches).map((key) => [key, nearest(String(key), unnamed)]));

  const [failed, matched]: [number[], number[]] = [[], []];
  for (const [position, key] of keys.entries()) (children.has(key) ? failed : matched).push(position);
  const suggested = new Set<Key | undefined>(lookalikes.values());
  const leading =
    matched.length <= Math.max(1, budget.context) ? matched.length : Math.min(budget.context, LEADING_FIELDS);
  const extras = matched.filter((position, rank) => rank < leading || suggested.has(keys[position]));
  const keyAt = (position: number): ShownPart => ({
    key: keys[position] as Key,
    nearestKey: lookalikes.get(keys[position] as Key),
  });
  return { size: keys.length, failed, extras, keyAt };
}
