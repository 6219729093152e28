// Decides which part of a value each part of a pattern was meant for, as the report of the failure would.
import { holdsTodo } from "../../../compiler/checks/todo.js";
import { closestOf, type Failure, isOutright } from "../../../compiler/failure.js";
import type { ArrayNode, JoinNode, Matcher, Node, UnorderedNode } from "../../../compiler/model.js";
import { assign } from "../../../compiler/runtime/assignment.js";
import { explainPart, walkVerdict } from "../../../compiler/walk/walk.js";

/** For each pattern in order, the index of its element, if it has one. */
export type Pairs = readonly (number | undefined)[];

export interface Elements {
  readonly values: ArrayLike<unknown>;
  readonly raw: ArrayLike<unknown>;
}

const MOST_CANDIDATES = 1000;

export function pairByPosition({ before, after }: ArrayNode, length: number): Pairs {
  const firstAfter = Math.max(before.length, length - after.length);
  const indexes = [...before.keys(), ...after.map((_, offset) => firstAfter + offset)];
  return indexes.map((index) => (index < length ? index : undefined));
}

/** Allows for elements that were inserted or removed. Where they have moved, it goes by position, and moves no text. */
export function pairAligned(matcher: Matcher, node: ArrayNode, { values, raw }: Elements): Pairs {
  const failure = explainPart(matcher, node, values, raw);
  const positionOf = failure?.listing?.positionOf;
  if (!positionOf) return pairByPosition(node, values.length);
  const pairs = new Array<number | undefined>(node.before.length + node.after.length).fill(undefined);
  let last = -1;
  for (let index = 0; index < values.length; index++) {
    const position = positionOf(index);
    if (position === undefined) continue;
    if (position < last) return pairByPosition(node, values.length);
    pairs[position] = index;
    last = position;
  }
  return pairs;
}

/** Gives each pattern an element that matches it, or else the closest one that is free. */
export function pairInAnyOrder(
  matcher: Matcher,
  { patterns, isExact }: UnorderedNode,
  { values, raw }: Elements,
): Pairs {
  const indexes = Array.from(values, (_, index) => index);
  const matchesOf = (pattern: Node): number[] =>
    indexes.filter((index) => walkVerdict(pattern, values[index], raw[index], matcher.slots));
  const pairs = assign(patterns.map(matchesOf));
  for (const [position, pattern] of patterns.entries()) {
    if (pairs[position] !== undefined) continue;
    const free = indexes.filter((index) => !pairs.includes(index)).slice(0, MOST_CANDIDATES);
    const failures = free.map((index) => explainPart(matcher, pattern, values[index], raw[index]));
    const candidates = free.flatMap((index, at) => (failures[at] ? { index, failure: failures[at] } : []));
    const closest = candidates[closestOf(candidates.map(({ failure }) => failure))];
    // `contains({ name: "Ada", .. })` must not be turned into a search for somebody else.
    if (closest && (isExact || closest.failure.closeness > 0 || holdsTodo(pattern, matcher.slots))) {
      pairs[position] = closest.index;
    }
  }
  return pairs;
}

/** For a value that no alternative matches: the one that it is a changed case of, unless it is a new case. */
export function intendedAlternative(
  matcher: Matcher,
  { patterns }: JoinNode,
  value: unknown,
  raw: unknown,
): Node | undefined {
  const failures = patterns.map((pattern) => explainPart(matcher, pattern, value, raw));
  const near = patterns.flatMap((pattern, at) => {
    const failure = failures[at];
    return failure && (!isOutright(failure) || failure.decoding) ? { pattern, failure } : [];
  });
  const closest = near[closestOf(near.map(({ failure }) => failure))];
  const wantsTextAt = ({ children }: Failure, key: string | number): boolean =>
    children.get(key)?.reason?.wanted !== undefined;
  const isTag = (key: string | number): boolean => near.every(({ failure }) => wantsTextAt(failure, key));
  const wrongKeys = [...(closest?.failure.children.keys() ?? [])];
  const hasNewTag = near.length > 1 && wrongKeys.some(isTag);
  if (closest && !hasNewTag) return closest.pattern;
  return patterns.find((pattern) => holdsTodo(pattern, matcher.slots));
}
