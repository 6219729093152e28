// Walks `contains` and `unordered`, which give each pattern an element of its own, in any order.

import { nearest } from "../../utils/text/nearest.js";
import { grouped } from "../../utils/text/plural.js";
import type { Redactor } from "../../utils/text/redactor.js";
import {
  closestOf,
  containerFailure,
  type Expected,
  type Failure,
  isOutright,
  type Key,
  type Listing,
  type Reason,
  UNEXPLAINED,
} from "../failure.js";
import type { Node, UnorderedNode } from "../model.js";
import { assign } from "../runtime/assignment.js";
import { elementsOf, rawElements } from "../runtime/fields.js";
import { bindersOf } from "../runtime/records.js";
import { MOST_NOTABLE, wrongLengthReason } from "./arrays.js";
import { expectedOf, mismatch, type Step, type Visit, verdictOnly, type WalkState } from "./visit.js";

type ElementVisit = (pattern: Node, index: number, state: WalkState) => Visit;

interface Candidate {
  readonly index: number;
  readonly failure: Failure;
}

// The closest candidates only improve the report, so the search for them stops after this many comparisons.
const MOST_COMPARISONS = 250_000;
const MOST_LISTED = 3;
export const INCLUDES_ADVICE = "`contains` is for arrays; for a part of a string, write `includes(…)`";
const CONTAINS_ON_TEXT: Reason = { kind: "different", note: () => INCLUDES_ADVICE };

export function* visitUnordered(node: UnorderedNode, visit: Visit): Step {
  const { state } = visit;
  const value = elementsOf(visit.value);
  if (!value) return mismatch(visit, typeof visit.value === "string" && !node.isExact ? CONTAINS_ON_TEXT : undefined);
  const { patterns, isExact } = node;
  const wrongLength = wrongLengthReason(patterns.length, isExact, value.length);
  if (wrongLength && !state.explaining) return UNEXPLAINED;
  const raw = rawElements(value, visit.raw);
  const at: ElementVisit = (pattern, index, elementState) => ({
    node: pattern,
    value: value[index],
    raw: raw[index],
    state: elementState,
  });

  const trial = verdictOnly(state);
  const accepted: number[][] = [];
  for (const pattern of patterns) {
    const elements: number[] = [];
    for (let index = 0; index < value.length && elements.length < patterns.length; index++) {
      if (!(yield at(pattern, index, trial))) elements.push(index);
    }
    if (elements.length === 0 && !state.explaining) return UNEXPLAINED;
    accepted.push(elements);
  }
  const chosen = assign(accepted);
  if (wrongLength || chosen.includes(undefined)) {
    return state.explaining ? yield* explainUnordered(node, value, chosen, at, state) : UNEXPLAINED;
  }

  for (const [position, pattern] of patterns.entries()) {
    const { names, slots } = bindersOf(pattern);
    if (!(state.record || state.refinement) || names.length + slots.length === 0) continue;
    const index = chosen[position] as number;
    const failure = yield at(pattern, index, state);
    if (failure) return containerFailure(value, expectedOf(node, state), new Map([[index, failure]]));
  }
  return undefined;
}

/** Explains a failure by pairing each unmatched pattern with the closest element that is still free. */
function* explainUnordered(
  node: UnorderedNode,
  array: ArrayLike<unknown>,
  chosen: readonly (number | undefined)[],
  at: ElementVisit,
  outer: WalkState,
): Step {
  const state: WalkState = { ...outer, record: undefined, refinement: undefined };
  const patternOf = new Map(chosen.map((index, position) => [index, node.patterns[position] as Node]));
  const unplaced = node.patterns.filter((_, position) => chosen[position] === undefined);
  const free = Array.from(array, (_, index) => index).filter((index) => !patternOf.has(index));
  const children = new Map<Key, Failure>();
  const unmatched: Node[] = [];
  const remark = (): string => `closest candidate for ${node.isExact ? "unordered" : "contains"}`;

  const ties: { pattern: Node; leader: Failure; others: Candidate[] }[] = [];
  const show = ({ index, failure }: Candidate): void => {
    free.splice(free.indexOf(index), 1);
    children.set(index, { ...failure, remark, isCandidate: true });
  };

  for (const pattern of unplaced) {
    let closest: Candidate | undefined;
    let others: Candidate[] = [];
    for (const index of free.slice(0, Math.ceil(MOST_COMPARISONS / unplaced.length))) {
      const failure = yield at(pattern, index, state);
      if (!failure) continue;
      if (!closest || isCloser(failure, closest.failure)) [closest, others] = [{ index, failure }, []];
      else if (isTied(failure, closest.failure)) others.push({ index, failure });
    }
    if (closest && (node.isExact || !isOutright(closest.failure) || isMisspelt(closest.failure))) {
      show(closest);
      if (!node.isExact) ties.push({ pattern, leader: closest.failure, others });
    } else {
      unmatched.push(pattern);
    }
  }

  // Ties come last, so that they take no element that is the closest for another pattern.
  let finding: Expected | undefined;
  for (const { pattern, leader, others } of ties) {
    const tied = others.filter(({ index }) => !children.has(index));
    if (tied.length === 0) continue;
    for (const candidate of worthShowing(leader, tied)) show(candidate);
    finding ??= (redactor) =>
      `${grouped(tied.length + 1)} elements come equally close, but none matches ${expectedOf(pattern, state)(redactor)}`;
  }

  const listing: Listing = {
    rest: node.isExact ? undefined : "..",
    textAt(index, redactor): string | undefined {
      const pattern = patternOf.get(index as number);
      return pattern && expectedOf(pattern, state)(redactor);
    },
  };
  const reason = leftOverReason(node, array.length, unmatched, free, state);
  return containerFailure(array, expectedOf(node, state), children, {
    reason,
    listing,
    finding,
    notable: node.isExact ? free.slice(0, MOST_NOTABLE) : undefined,
    closeness: node.patterns.length - unplaced.length,
  });
}

function isCloser(failure: Failure, leader: Failure): boolean {
  if (!isOutright(failure) || !isOutright(leader)) return closestOf([leader, failure]) === 1;
  return isMisspelt(failure) && !isMisspelt(leader);
}

/** Elements in which nothing matches are all equally far, and showing more of them would tell nothing. */
function isTied(failure: Failure, leader: Failure): boolean {
  return leader.closeness > 0 && failure.closeness === leader.closeness;
}

/** Prefers the candidates that fail in other fields than those before them. */
function worthShowing(leader: Failure, tied: readonly Candidate[]): Candidate[] {
  const wrongKeys = ({ children }: Failure): string => JSON.stringify([...children.keys()]);
  const seen = new Set([wrongKeys(leader)]);
  const different = tied.filter(({ failure }) => seen.size < seen.add(wrongKeys(failure)).size);
  return different.length > 0 ? different.slice(0, MOST_LISTED - 1) : tied.slice(0, 1);
}

function isMisspelt({ value, reason }: Failure): boolean {
  return typeof value === "string" && reason?.wanted !== undefined && nearest(reason.wanted, [value]) !== undefined;
}

function leftOverReason(
  { patterns, isExact }: UnorderedNode,
  length: number,
  unmatched: readonly Node[],
  free: readonly number[],
  state: WalkState,
): Reason | undefined {
  const listed = (items: readonly string[], count: number): string =>
    items.join(", ") + (count > items.length ? ", …" : "");
  const wrongLength = wrongLengthReason(patterns.length, isExact, length);
  if (unmatched.length === 0) {
    const places = free.slice(0, MOST_LISTED).map((index) => `[${index}]`);
    return wrongLength && { ...wrongLength, note: () => `left over: ${listed(places, free.length)}` };
  }
  const sentence = (redactor?: Redactor): string => {
    const texts = unmatched.slice(0, MOST_LISTED).map((pattern) => expectedOf(pattern, state)(redactor));
    return `no ${unmatched.length < patterns.length ? "other " : ""}element matches ${listed(texts, unmatched.length)}`;
  };
  return { kind: "length", sentence };
}
