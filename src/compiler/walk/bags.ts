// `contains` and `unordered`.
import type { Censor } from "../../parser/print.js";
import { nearest } from "../../text/nearest.js";
import type { BagNode, Node } from "../model.js";
import { assign } from "../runtime/assignment.js";
import { rawElements } from "../runtime/fields.js";
import { bindersOf } from "../runtime/records.js";
import { lengthProblem } from "./arrays.js";
import {
  closestOf,
  type Failure,
  isOutright,
  type Key,
  type Problem,
  type Shape,
  UNEXPLAINED,
  within,
} from "./failure.js";
import { type Context, expectedOf, mismatch, type Step, type Visit, verdictOnly } from "./visit.js";

type ElementVisit = (pattern: Node, index: number, context: Context) => Visit;

// The search for the closest candidates is a courtesy, so it stops after this many comparisons.
const MOST_COMPARISONS = 250_000;
const MOST_LISTED = 3;

export function* visitBag(node: BagNode, visit: Visit): Step {
  const { value, context } = visit;
  if (!Array.isArray(value)) return mismatch(visit);
  const { patterns, isExact } = node;
  const wrongLength = lengthProblem(patterns.length, isExact, value.length);
  if (wrongLength && !context.explaining) return UNEXPLAINED;
  const raw = rawElements(value, visit.raw);
  const at: ElementVisit = (pattern, index, within) => ({
    node: pattern,
    value: value[index],
    raw: raw[index],
    context: within,
  });

  const trial = verdictOnly(context);
  const accepted: number[][] = [];
  for (const pattern of patterns) {
    const elements: number[] = [];
    for (let index = 0; index < value.length && elements.length < patterns.length; index++) {
      if (!(yield at(pattern, index, trial))) elements.push(index);
    }
    if (elements.length === 0 && !context.explaining) return UNEXPLAINED;
    accepted.push(elements);
  }
  const chosen = assign(accepted);
  if (wrongLength || chosen.includes(undefined)) {
    return context.explaining ? yield* explainBag(node, value, chosen, at, context) : UNEXPLAINED;
  }

  for (const [position, pattern] of patterns.entries()) {
    const { names, slots } = bindersOf(pattern);
    if (!(context.record || context.refinement) || names.length + slots.length === 0) continue;
    const index = chosen[position] as number;
    const failure = yield at(pattern, index, context);
    if (failure) return within(value, expectedOf(node, context), new Map([[index, failure]]));
  }
  return undefined;
}

/** Pairs each pattern that found no element with the nearest element that no other took. */
function* explainBag(
  node: BagNode,
  array: readonly unknown[],
  chosen: readonly (number | undefined)[],
  at: ElementVisit,
  outer: Context,
): Step {
  const context: Context = { ...outer, record: undefined, refinement: undefined };
  const patternOf = new Map(chosen.map((index, position) => [index, node.patterns[position] as Node]));
  const unplaced = node.patterns.filter((_, position) => chosen[position] === undefined);
  const free = [...array.keys()].filter((index) => !patternOf.has(index));
  const children = new Map<Key, Failure>();
  const homeless: Node[] = [];
  const remark = (): string => `closest candidate for ${node.isExact ? "unordered" : "contains"}`;

  for (const pattern of unplaced) {
    let closest: { position: number; failure: Failure } | undefined;
    for (const [position, index] of free.slice(0, Math.ceil(MOST_COMPARISONS / unplaced.length)).entries()) {
      const failure = yield at(pattern, index, context);
      if (failure && (!closest || isCloser(failure, closest.failure))) closest = { position, failure };
    }
    if (closest && (node.isExact || !isOutright(closest.failure) || isMisspelt(closest.failure))) {
      children.set(free.splice(closest.position, 1)[0] as number, { ...closest.failure, remark });
    } else {
      homeless.push(pattern);
    }
  }

  const shape: Shape = {
    rest: node.isExact ? undefined : "..",
    textAt(index, censor): string | undefined {
      const pattern = patternOf.get(index as number);
      return pattern && expectedOf(pattern, context)(censor);
    },
  };
  const problem = leftOver(node, array.length, homeless, free, context);
  return within(array, expectedOf(node, context), children, {
    problem,
    shape,
    closeness: node.patterns.length - unplaced.length,
  });
}

function isCloser(failure: Failure, leader: Failure): boolean {
  if (!isOutright(failure) || !isOutright(leader)) return closestOf([leader, failure]) === 1;
  return isMisspelt(failure) && !isMisspelt(leader);
}

function isMisspelt({ value, problem }: Failure): boolean {
  return typeof value === "string" && problem?.wanted !== undefined && nearest(problem.wanted, [value]) !== undefined;
}

function leftOver(
  { patterns, isExact }: BagNode,
  length: number,
  homeless: readonly Node[],
  free: readonly number[],
  context: Context,
): Problem | undefined {
  const listed = (items: readonly string[], count: number): string =>
    items.join(", ") + (count > items.length ? ", …" : "");
  const wrongLength = lengthProblem(patterns.length, isExact, length);
  if (homeless.length === 0) {
    const places = free.slice(0, MOST_LISTED).map((index) => `[${index}]`);
    return wrongLength && { ...wrongLength, note: () => `left over: ${listed(places, free.length)}` };
  }
  const sentence = (censor?: Censor): string => {
    const texts = homeless.slice(0, MOST_LISTED).map((pattern) => expectedOf(pattern, context)(censor));
    return `no ${homeless.length < patterns.length ? "other " : ""}element matches ${listed(texts, homeless.length)}`;
  };
  return { kind: "length", sentence };
}
