// Walks `contains` and `unordered`, which give each pattern an element of its own, in any order.
import type { Redactor } from "../../parser/print.js";
import { nearest } from "../../text/nearest.js";
import type { Node, UnorderedNode } from "../model.js";
import { assign } from "../runtime/assignment.js";
import { elementsOf, rawElements } from "../runtime/fields.js";
import { bindersOf } from "../runtime/records.js";
import { wrongLengthReason } from "./arrays.js";
import {
  closestOf,
  containerFailure,
  type Failure,
  isOutright,
  type Key,
  type Listing,
  type Reason,
  UNEXPLAINED,
} from "./failure.js";
import { expectedOf, mismatch, type Step, type Visit, verdictOnly, type WalkState } from "./visit.js";

type ElementVisit = (pattern: Node, index: number, state: WalkState) => Visit;

// The closest candidates only improve the report, so the search for them stops after this many comparisons.
const MOST_COMPARISONS = 250_000;
const MOST_LISTED = 3;

export function* visitUnordered(node: UnorderedNode, visit: Visit): Step {
  const { state } = visit;
  const value = elementsOf(visit.value);
  if (!value) return mismatch(visit);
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

  for (const pattern of unplaced) {
    let closest: { position: number; failure: Failure } | undefined;
    for (const [position, index] of free.slice(0, Math.ceil(MOST_COMPARISONS / unplaced.length)).entries()) {
      const failure = yield at(pattern, index, state);
      if (failure && (!closest || isCloser(failure, closest.failure))) closest = { position, failure };
    }
    if (closest && (node.isExact || !isOutright(closest.failure) || isMisspelt(closest.failure))) {
      children.set(free.splice(closest.position, 1)[0] as number, { ...closest.failure, remark });
    } else {
      unmatched.push(pattern);
    }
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
    closeness: node.patterns.length - unplaced.length,
  });
}

function isCloser(failure: Failure, leader: Failure): boolean {
  if (!isOutright(failure) || !isOutright(leader)) return closestOf([leader, failure]) === 1;
  return isMisspelt(failure) && !isMisspelt(leader);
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
