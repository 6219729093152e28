// Finds the elements that are wrong in the same way, so that a report can show the first and count the others.

import { type Failure, type Key, MOST_MISMATCHES, partAt, type Reason } from "../compiler/failure.js";
import { elementsOf } from "../compiler/runtime/fields.js";

/** Stands in a path for any index. */
export const ANY_INDEX: unique symbol = Symbol("any index");

interface Occurrence {
  readonly path: readonly Key[];
  readonly failure: Failure;
}

/** One mismatch that recurs in several elements. */
interface Repeat {
  readonly path: readonly (Key | typeof ANY_INDEX)[];
  readonly count: number;
  /** How many elements the path stands for, where that can be told. */
  readonly total: number | undefined;
  /** Whether the search for mismatches stopped early, so that there may be more. */
  readonly isPartial: boolean;
  readonly firstFew: readonly Occurrence[];
}

/** A failure without the mismatches that repeat an earlier one. */
export interface Condensed extends Failure {
  readonly children: ReadonlyMap<Key, Condensed>;
  /** The parts that were taken out, since all their mismatches are repeats. */
  readonly repeating?: ReadonlySet<Key>;
  readonly repeat?: Repeat;
}

interface Group {
  readonly path: (Key | typeof ANY_INDEX)[];
  readonly firstFew: Occurrence[];
  /** The failures on the way to the first occurrence, from the root. */
  readonly ancestors: readonly Failure[];
  count: number;
}

/** The mismatches whose paths differ only in their indexes. */
interface Branch {
  readonly branches: Map<Key | typeof ANY_INDEX, Branch>;
  readonly groups: Map<string, Group>;
}

const FEWEST_REPEATS = 3;
// A few insertions or moves are each worth a row.
const FEWEST_REPEATED_EDITS = 9;
const SCALAR = /^(?:-?[\d.]+|true|false|null)$/;
const EXAMPLES = 3;
const DEEPEST = 24;
const MOST_WAYS = 1000;
// A cyclic value can fail along more paths than can be followed.
const MOST_VISITS = 2_000_000;

export function condense(root: Failure): Condensed {
  return root.count < FEWEST_REPEATS ? root : new Condenser(root).result();
}

class Condenser {
  readonly #top: Branch = { branches: new Map(), groups: new Map() };
  readonly #path: Key[] = [];
  readonly #ancestors: Failure[] = [];
  /** The group of each mismatch, in the order in which both passes meet them. */
  readonly #met: (Group | undefined)[] = [];
  readonly #shown = new Set<Group>();
  #next = 0;
  #visits = 0;

  constructor(private readonly root: Failure) {}

  result(): Condensed {
    this.#collect(this.root, this.#top);
    if (this.#visits > MOST_VISITS || !this.#met.some((group) => group && isRepeated(group))) return this.root;
    return this.#prune(this.root, 0) as Condensed;
  }

  #collect(failure: Failure, branch: Branch): void {
    if (++this.#visits > MOST_VISITS || isKeptWhole(failure, this.#path.length)) return;
    if (isSingle(failure)) this.#met.push(this.#join(failure, branch));
    this.#ancestors.push(failure);
    for (const [key, child] of failure.children)
      this.#descend(key, child, branch, typeof key === "number" ? ANY_INDEX : key);
    // Missing elements repeat only across arrays, since within one they cannot be counted against its length.
    for (const { position, failure: gap } of failure.gaps ?? []) this.#descend(position, gap, branch, position);
    this.#ancestors.pop();
  }

  #descend(key: Key, child: Failure, { branches }: Branch, step: Key | typeof ANY_INDEX): void {
    const inner = branches.get(step) ?? { branches: new Map(), groups: new Map() };
    branches.set(step, inner);
    this.#path.push(key);
    this.#collect(child, inner);
    this.#path.pop();
  }

  #join(failure: Failure, { groups }: Branch): Group | undefined {
    if (groups.size > MOST_WAYS) return undefined;
    const way = wayOf(failure);
    const path = this.#path;
    const group = groups.get(way) ?? { path: [...path], firstFew: [], ancestors: [...this.#ancestors], count: 0 };
    groups.set(way, group);
    // From here on nothing is counted at this place, so the counts so far would be wrong.
    if (groups.size > MOST_WAYS) for (const abandoned of groups.values()) abandoned.count = 0;
    if (group.count++ < EXAMPLES) group.firstFew.push({ path: [...path], failure });
    for (let depth = 0; depth < path.length; depth++)
      if (group.path[depth] !== path[depth]) group.path[depth] = ANY_INDEX;
    return group;
  }

  #prune(failure: Failure, depth: number): Condensed | undefined {
    if (isKeptWhole(failure, depth)) return failure;
    if (isSingle(failure)) {
      const group = this.#met[this.#next++];
      if (!group || !isRepeated(group)) return failure;
      if (this.#shown.has(group)) return undefined;
      this.#shown.add(group);
      return { ...failure, repeat: repeatOf(group, this.root) };
    }
    const children = new Map<Key, Condensed>();
    const repeating: Key[] = [];
    let { count } = failure;
    for (const [key, child] of failure.children) {
      const kept = this.#prune(child, depth + 1);
      if (kept) children.set(key, kept);
      else repeating.push(key);
      count -= child.count - (kept?.count ?? 0);
    }
    const gaps = failure.gaps?.flatMap((gap) => {
      const kept = this.#prune(gap.failure, depth + 1);
      if (!kept) count--;
      return kept ? [{ ...gap, failure: kept }] : [];
    });
    return count === 0 ? undefined : { ...failure, children, gaps, repeating: new Set(repeating), count };
  }
}

function isKeptWhole({ isCandidate }: Failure, depth: number): boolean {
  return isCandidate === true || depth > DEEPEST;
}

/** Whether the failure is one mismatch with nothing below it. */
function isSingle({ count, reason }: Failure): boolean {
  return count === 1 && reason !== undefined;
}

function isRepeated({ count, path, firstFew: [first] }: Group): boolean {
  const kind = first?.failure.reason?.kind;
  const isEdit = path.at(-1) === ANY_INDEX && (kind === "extra" || kind === "moved");
  return count >= (isEdit ? FEWEST_REPEATED_EDITS : FEWEST_REPEATS);
}

/** Text that is the same for two mismatches if they are wrong in the same way. It is never printed. */
function wayOf({ reason, value, expected }: Failure): string {
  const { kind, wanted, sentence } = reason as Reason;
  if (kind === "missing" || kind === "extra" || kind === "moved") return kind;
  const type = value === null ? "null" : typeof value;
  if (sentence) return `${kind} ${type} ${sentence()}`;
  // "7" for 7 and "8" for 8 are the same slip, although the patterns differ.
  if (typeof value === "string" && SCALAR.test(value) && value === expected()) return type;
  const isOtherPrimitive = typeof value !== "string" && Object(value) !== value;
  if (isOtherPrimitive && String(value) === wanted) return type;
  return `${type} ${expected()}`;
}

function repeatOf({ path, count, firstFew, ancestors }: Group, root: Failure): Repeat {
  const first = path.indexOf(ANY_INDEX);
  const last = path.lastIndexOf(ANY_INDEX);
  let values = [ancestors[first]?.value];
  for (const step of path.slice(first, last)) {
    values = values.flatMap((value) =>
      step === ANY_INDEX ? Array.prototype.slice.call(elementsOf(value) ?? [], 0, MOST_VISITS) : [partAt(value, step)],
    );
  }
  // Where a view stands between two arrays, the inner ones that matched are still encoded, and cannot be counted.
  const total = values.reduce((sum: number, value) => sum + (elementsOf(value)?.length ?? 0), 0);
  const isPartial = root.count >= MOST_MISMATCHES && count < total;
  return { path, count, total: total >= count ? total : undefined, isPartial, firstFew };
}
