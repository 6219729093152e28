// A failure says why a value did not match, as a tree with the same shape as the value. Its texts are computed lazily,
// because a report shows only a few of them.
import type { Redactor } from "../utils/text/redactor.js";

export type Key = string | number;

/** Returns the text of the pattern that was expected. */
export type Expected = (redactor?: Redactor) => string;

/** A text that a string has to have, and where. */
export interface Substring {
  readonly text: string;
  readonly position: "start" | "end" | "anywhere";
}

/** What was looked for in a string and not found, or under `!` was found. */
export interface TextSearch {
  readonly target: RegExp | Substring;
  readonly isNegated: boolean;
}

/** What is wrong with a value itself, apart from its fields and elements. */
export interface Reason {
  readonly kind: "different" | "missing" | "extra" | "moved" | "length" | "key" | "rejected";
  /** Replaces the usual "expected …, got …". For `rejected`, it is the schema's message. */
  readonly sentence?: Expected;
  readonly note?: (redactor?: Redactor) => string | undefined;
  /** Whether the note tells nothing of the value's content, so that it can be shown beside a hidden one. */
  readonly quotesNothing?: boolean;
  /** Whether the pattern here holds a `todo!()`, so that a report should show one that matches. */
  readonly isTodo?: boolean;
  /** Whether any value would do for the missing field, so that another pattern for it has more to say. */
  readonly takesAnything?: boolean;
  /** The expected string, when the pattern is a string literal. */
  readonly wanted?: string;
  /** Of several string literals, the one that the value may be a misspelling of. */
  readonly closest?: () => string | undefined;
  /** What to show instead of the value, such as the bindings that a guard rejected. */
  readonly subject?: { readonly value: unknown };
  /** For an element that has moved, the position of its pattern. */
  readonly belongsAt?: number;
  readonly textSearch?: TextSearch;
  /** The place that the note compares this one with, counted from the array that holds both. */
  readonly neighbour?: { readonly path: readonly Key[]; readonly value: unknown };
}

/** An element that an array lacks. */
export interface Gap {
  /** The index of the element that it should come before. */
  readonly before: number;
  /** The position of its pattern. */
  readonly position: number;
  readonly failure: Failure;
}

/** Says that a pattern is right about a value, but is applied at the wrong level. */
export interface Hint {
  /** The place where the pattern failed. */
  readonly at: readonly Key[];
  /** Which of the two has the extra levels. */
  readonly deeper: "value" | "pattern";
  /** Those levels. */
  readonly path: readonly Key[];
  /** The fields that would match there, if the whole pattern would not. */
  readonly fields?: readonly string[];
}

/** Describes a container's pattern, so that a report can also show the fields or elements that matched. */
export interface Listing {
  /** The pattern's `..`, if it has one. */
  readonly rest?: string;
  /** Whether the struct pattern has a field with this key. */
  names?(key: string): boolean;
  /** For an array whose elements were lined up with their patterns, the position of an element's pattern. */
  positionOf?(index: number): number | undefined;
  /** Returns the text of the pattern for an element, or for a field with its key, if there is one. */
  textAt(key: Key, redactor?: Redactor): string | undefined;
}

export interface Failure {
  readonly value: unknown;
  readonly expected: Expected;
  readonly reason?: Reason;
  readonly children: ReadonlyMap<Key, Failure>;
  readonly listing?: Listing;
  /** The name to show before an object's brace. */
  readonly label?: string;
  /** Why this pattern is the one shown, such as "closest of 3 alternatives". */
  readonly remark?: Expected;
  /** If `value` is not what stands at this place, how a view made it from that: "decoded by json". */
  readonly decoding?: () => string;
  /** The elements that are missing between the others, in order. */
  readonly gaps?: readonly Gap[];
  /** What the mismatches inside add up to, such as "only the order differs". It is no mismatch itself. */
  readonly finding?: Expected;
  /** Elements that have no mismatch of their own, but explain one, and so are always shown. */
  readonly notable?: readonly number[];
  /** Whether this element is only the nearest to a pattern that no element matches. */
  readonly isCandidate?: boolean;
  /** Only the failure of the whole value has these. */
  readonly hints?: readonly Hint[];
  /** The number of mismatches in this failure and all its descendants. */
  readonly count: number;
  /** A score for how much of the value matched, used to pick the closest of several candidates. */
  readonly closeness: number;
}

/** The walk leaves a container once it has found this many mismatches, to limit the memory that a failure takes. */
export const MOST_MISMATCHES = 250_000;

// The closeness of a value that is wrong as a whole. It is lower than any real score, and unlike -Infinity it is a
// small integer, which V8 stores without allocating.
const OUTRIGHT = -(2 ** 30);
const DIFFERENT: Reason = { kind: "different" };
const NO_CHILDREN: ReadonlyMap<Key, Failure> = new Map();

/** The failure that the walk returns when only a verdict is needed. */
export const UNEXPLAINED: Failure = outrightFailure(undefined, () => "");

export function outrightFailure(value: unknown, expected: Expected, reason = DIFFERENT): Failure {
  return { value, expected, reason, children: NO_CHILDREN, count: 1, closeness: OUTRIGHT };
}

/** Builds a container's failure from those of its children. Returns `undefined` if there is nothing wrong. */
export function containerFailure(
  value: unknown,
  expected: Expected,
  children: ReadonlyMap<Key, Failure>,
  details: Partial<Pick<Failure, "reason" | "listing" | "label" | "closeness" | "gaps" | "finding" | "notable">> = {},
): Failure | undefined {
  const { reason, listing, label, closeness = 0, gaps, finding, notable } = details;
  let count = (reason ? 1 : 0) + (gaps?.length ?? 0);
  for (const child of children.values()) count += child.count;
  count = Math.min(count, Number.MAX_SAFE_INTEGER);
  if (count === 0) return undefined;
  return {
    value,
    expected,
    reason,
    children,
    listing,
    label,
    count,
    closeness,
    gaps,
    finding,
    notable,
  };
}

/** The failures inside a container, with the elements that it lacks in their places. */
export function partsOf({ children, gaps }: Failure): IterableIterator<[Key, Failure]> {
  if (!gaps?.length) return children.entries();
  const placed = [
    ...gaps.map(({ before, position, failure }) => ({ at: before, key: position, failure })),
    ...Array.from(children, ([key, failure]) => ({ at: Number(key), key, failure })),
  ].sort((first, second) => first.at - second.at);
  return placed.map(({ key, failure }): [Key, Failure] => [key, failure]).values();
}

/** Reads a field or an element of what may be no container. A getter that throws gives `undefined`. */
export function partAt(container: unknown, key: Key): unknown {
  try {
    return (container as Record<Key, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/** Whether the value is wrong as a whole, rather than in one of its fields or elements. */
export function isOutright(failure: Failure): boolean {
  return failure.closeness === OUTRIGHT;
}

/** If a value is wrong as a whole, reports the enclosing pattern, because `Option<u8>` says more than `u8`. */
export function restated(failure: Failure | undefined, expected: Expected): Failure | undefined {
  return failure && isOutright(failure) && !failure.decoding ? { ...failure, expected } : failure;
}

const DEEPEST_MERGE = 16;

/** Combines two failures of the same value. */
export function merged(first: Failure | undefined, second: Failure | undefined, depth = 0): Failure | undefined {
  if (first?.reason?.takesAnything && second?.reason?.kind === "missing" && !second.reason.takesAnything) return second;
  if (!first || !second || first === second || depth > DEEPEST_MERGE) return first ?? second;
  // The parts of a decoded value are not those of the value itself, so only one of the two can be shown.
  if (first.decoding || second.decoding) return first;
  if (isOutright(first)) return second.children.size > 0 && !isOutright(second) ? merged(second, first, depth) : first;
  const children = new Map(first.children);
  for (const [key, child] of second.children) children.set(key, merged(children.get(key), child, depth + 1) as Failure);
  const { expected, reason } = second.reason && !first.reason ? second : first;
  return containerFailure(first.value, expected, children, {
    reason,
    listing: first.listing ?? second.listing,
    label: first.label ?? second.label,
    closeness: first.closeness,
    gaps: first.gaps ?? second.gaps,
    finding: first.finding ?? second.finding,
    notable: first.notable ?? second.notable,
  });
}

/**
 * Scores one field or element towards its container's closeness. A matching literal counts most, because it is often
 * the tag of a union. A partial match scores between 0 and 2, so it never outweighs a full match.
 */
export function creditFor(outcome: Failure | undefined, isLiteral: boolean): number {
  if (!outcome) return isLiteral ? 4 : 2;
  if (outcome.reason?.kind === "missing" || outcome.reason?.kind === "extra") return -1;
  return isOutright(outcome) ? 0 : 1 + outcome.closeness / (1 + Math.abs(outcome.closeness));
}

/** Returns the index of the closest failure. Ties go to the one with fewer mismatches, and then to the first. */
export function closestOf(failures: readonly Failure[]): number {
  let best = 0;
  for (const [index, { closeness, count }] of failures.entries()) {
    const leader = failures[best] as Failure;
    if (closeness > leader.closeness || (closeness === leader.closeness && count < leader.count)) best = index;
  }
  return best;
}
