// Why a value failed, as a tree that follows the value. Texts are functions, since a report shows few of them.
import type { Redactor } from "../../parser/print.js";

export type Key = string | number;

/** Pattern text. */
export type Expected = (redactor?: Redactor) => string;

/** What is wrong with a value itself, apart from its fields and elements. */
export interface Reason {
  readonly kind: "different" | "missing" | "extra" | "length" | "key" | "rejected";
  /** Stands in for "expected …, got …". For `rejected` it is the schema's message. */
  readonly sentence?: Expected;
  readonly note?: (redactor?: Redactor) => string | undefined;
  /** The string that a literal asked for. */
  readonly wanted?: string;
  /** What the sentence is about, where that is not the value: the bindings that a guard refused. */
  readonly subject?: { readonly value: unknown };
}

/** The pattern around the parts that failed, for showing those that did not. */
export interface Listing {
  /** The pattern's `..`, if it has one. */
  readonly rest?: string;
  /** Whether a struct names the key. */
  names?(key: string): boolean;
  /** The pattern for a field, with its key, or for an element. Nothing where it has none. */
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
  /** How many problems there are, here and below. */
  readonly count: number;
  /** How much matched. It only ranks candidates. */
  readonly closeness: number;
}

/** A container is not searched further once it has this many, which bounds the memory that a failure takes. */
export const MOST_MISMATCHES = 250_000;

// Lower than any closeness that parts add up to, and unlike -Infinity it needs no memory of its own.
const OUTRIGHT = -(2 ** 30);
const DIFFERENT: Reason = { kind: "different" };
const NO_CHILDREN: ReadonlyMap<Key, Failure> = new Map();

/** What a walk gives when nobody asked why. */
export const UNEXPLAINED: Failure = wrong(undefined, () => "");

export function wrong(value: unknown, expected: Expected, reason = DIFFERENT): Failure {
  return { value, expected, reason, children: NO_CHILDREN, count: 1, closeness: OUTRIGHT };
}

/** A failure inside a value, or nothing if it has neither failed parts nor a problem of its own. */
export function within(
  value: unknown,
  expected: Expected,
  children: ReadonlyMap<Key, Failure>,
  details: Partial<Pick<Failure, "reason" | "listing" | "label" | "closeness">> = {},
): Failure | undefined {
  const { reason, listing, label, closeness = 0 } = details;
  let count = reason ? 1 : 0;
  for (const child of children.values()) count += child.count;
  count = Math.min(count, Number.MAX_SAFE_INTEGER);
  return count === 0 ? undefined : { value, expected, reason, children, listing, label, count, closeness };
}

/** Whether the value as a whole is not what was asked for, so that there is no nearer place to point at. */
export function isOutright(failure: Failure): boolean {
  return failure.closeness === OUTRIGHT;
}

/** Shows an outright failure of a part as one of the pattern around it: `Option<u8>` says more than `u8`. */
export function restated(failure: Failure | undefined, expected: Expected): Failure | undefined {
  return failure && isOutright(failure) ? { ...failure, expected } : failure;
}

const DEEPEST_MERGE = 16;

/** Two failures of one value, as one. */
export function merged(first: Failure | undefined, second: Failure | undefined, depth = 0): Failure | undefined {
  if (!first || !second || first === second || isOutright(first) || depth > DEEPEST_MERGE) return first ?? second;
  const children = new Map(first.children);
  for (const [key, child] of second.children) children.set(key, merged(children.get(key), child, depth + 1) as Failure);
  const { expected, reason } = second.reason && !first.reason ? second : first;
  return within(first.value, expected, children, {
    reason,
    listing: first.listing ?? second.listing,
    label: first.label ?? second.label,
    closeness: first.closeness,
  });
}

/** What a part adds to its container's closeness. A literal that matched counts most: it is often a type's tag. */
export function creditFor(outcome: Failure | undefined, isLiteral: boolean): number {
  if (!outcome) return isLiteral ? 4 : 2;
  if (outcome.reason?.kind === "missing" || outcome.reason?.kind === "extra") return -1;
  return isOutright(outcome) ? 0 : 1 + outcome.closeness / (1 + Math.abs(outcome.closeness));
}

/** The position of the failure that came nearest to matching; of equals, the first. */
export function closestOf(failures: readonly Failure[]): number {
  let best = 0;
  for (const [index, { closeness, count }] of failures.entries()) {
    const leader = failures[best] as Failure;
    if (closeness > leader.closeness || (closeness === leader.closeness && count < leader.count)) best = index;
  }
  return best;
}
