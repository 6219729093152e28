// Explains an array whose elements were inserted, removed or moved.
import type { Redactor } from "../../utils/text/redactor.js";
import {
  containerFailure,
  creditFor,
  type Expected,
  type Failure,
  type Gap,
  type Key,
  type Listing,
  outrightFailure,
  type Reason,
} from "../failure.js";
import type { ArrayNode, Node } from "../model.js";
import { type Alignment, align, type Difference, type Sequences } from "./alignment.js";
import { reorder } from "./reorder.js";
import { expectedOf, isLiteral, type Search, type Step, type WalkState } from "./visit.js";

interface ArrayVisit {
  readonly node: ArrayNode;
  readonly elements: ArrayLike<unknown>;
  readonly raw: ArrayLike<unknown>;
  readonly state: WalkState;
  readonly wrongLength: Reason | undefined;
}

const COMPARISONS_PER_ELEMENT = 3;
// Scoring a pair builds its failure, which is dearer than a verdict.
const COST_OF_A_SCORE = 10;
const COST_OF_AN_ARRAY = 20;
const SOME_INSERTIONS = 20;
const EXTRA: Reason = { kind: "extra" };
const ORDER_ONLY = (): string => "only the order differs; `unordered(…)` allows any order";

/** Returns `undefined` where the array is best explained position by position. */
export function* explainAligned(array: ArrayVisit, search: Search): Step {
  const { node, elements, raw, wrongLength } = array;
  // An array that is several times too long is no edited copy of the pattern.
  if (search.budget <= 0 || (!node.rest && elements.length > 2 * node.before.length + SOME_INSERTIONS))
    return undefined;
  search.budget -= COST_OF_AN_ARRAY;
  const state: WalkState = { ...array.state, record: undefined, refinement: undefined, shortcuts: undefined };
  const patterns = [...node.before, ...node.after];
  const skippedBefore = search.skipped;
  const differences = editsOf(array, search);
  if (!differences) return undefined;

  const positions = positionsOf(differences, array);
  const textAt = (position: number): Expected => expectedOf(patterns[position] as Node, state);
  const children = new Map<Key, Failure>();
  const gaps: Gap[] = [];
  const unchecked = new Set(search.skipped > skippedBefore ? positions.keys() : []);
  let closeness = wrongLength ? -1 : 0;
  for (const difference of differences) {
    const { kind, index } = difference;
    if (kind === "changed") unchecked.add(index);
    else if (kind === "extra")
      children.set(
        index,
        outrightFailure(elements[index], () => "absent", EXTRA),
      );
    else if (kind === "missing") {
      const failure = outrightFailure(undefined, textAt(difference.position), { kind });
      gaps.push({ before: index, position: difference.position, failure });
    } else if (difference.position !== index) {
      const expected = (redactor?: Redactor): string =>
        index < node.before.length ? textAt(index)(redactor) : "absent";
      children.set(index, outrightFailure(elements[index], expected, { kind, belongsAt: difference.position }));
    }
  }
  for (const [index, position] of positions) {
    const pattern = patterns[position] as Node;
    const outcome = unchecked.has(index)
      ? yield { node: pattern, value: elements[index], raw: raw[index], state }
      : undefined;
    if (outcome) children.set(index, outcome);
    if (outcome || !children.has(index)) closeness += creditFor(outcome, isLiteral(pattern, state.slots));
  }

  const listing: Listing = {
    rest: node.rest && "..",
    positionOf: (index) => positions.get(index),
    textAt(index, redactor): string | undefined {
      const position = positions.get(index as number);
      return position === undefined ? undefined : textAt(position)(redactor);
    },
  };
  const isOrderOnly =
    gaps.length === 0 && [...children.values()].every(({ reason }) => reason?.belongsAt !== undefined);
  const inOrder = new Map<Key, Failure>();
  for (const index of Float64Array.from(children.keys(), Number).sort())
    inOrder.set(index, children.get(index) as Failure);
  return containerFailure(elements, expectedOf(node, state), inOrder, {
    listing,
    closeness,
    gaps: gaps.sort((first, second) => first.before - second.before),
    finding: isOrderOnly && !node.rest ? ORDER_ONLY : wrongLength?.sentence,
  });
}

/** With a `..`, the patterns after it are lined up from the end of the array, and those before it from the start. */
function editsOf(array: ArrayVisit, search: Search): Alignment | undefined {
  const { node, elements } = array;
  const { before, rest, after } = node;
  const { length } = elements;
  if (rest && after.length > 0 && array.wrongLength) return undefined;
  const head = sequencesOf(array, before, length - after.length, (index) => index, search);
  const headEdits = align(head);
  if (after.length === 0) return headEdits;

  const mirrored = (index: number): number => length - 1 - index;
  const reach = before.length + (headEdits ?? []).filter(({ kind }) => kind === "extra").length;
  const tail = sequencesOf(array, after.toReversed(), length - reach, mirrored, search);
  const tailEdits = align(tail);
  if (!headEdits && !tailEdits) return undefined;
  const unmirrored = (difference: Difference): Difference => {
    const index = mirrored(difference.index) + (difference.kind === "missing" ? 1 : 0);
    if (difference.kind === "extra") return { ...difference, index };
    return { ...difference, index, position: before.length + after.length - 1 - difference.position };
  };
  return [...(headEdits ?? byPosition(head)), ...(tailEdits ?? byPosition(tail)).map(unmirrored).reverse()];
}

function byPosition({ patterns, elements }: Sequences): Difference[] {
  return Array.from({ length: patterns }, (_, position) =>
    position < elements
      ? { kind: "changed", position, index: position }
      : { kind: "missing", position, index: elements },
  );
}

function sequencesOf(
  { node, elements, state }: ArrayVisit,
  patterns: readonly Node[],
  length: number,
  indexOf: (index: number) => number,
  search: Search,
): Sequences {
  const { slots } = state;
  let allowance = COMPARISONS_PER_ELEMENT * (patterns.length + length);
  const fits = (position: number, index: number): boolean =>
    (allowance-- > 0 || search.budget-- > 0) &&
    search.mayMatch(patterns[position] as Node, slots, elements[indexOf(index)]);
  return {
    patterns: patterns.length,
    elements: length,
    isOpen: node.rest !== undefined,
    fits,
    closeness(position, index): number {
      search.budget -= COST_OF_A_SCORE;
      return search.budget > 0 ? search.closeness(patterns[position] as Node, state, elements[indexOf(index)]) : 0;
    },
    reorder: (positions) => (node.rest ? undefined : reorder(positions, { patterns, slots, elements }, fits)),
  };
}

/** For each element that has a pattern, the position of that pattern. */
function positionsOf(differences: Alignment, { node: { before, after }, elements }: ArrayVisit): Map<number, number> {
  const positions = new Map<number, number>();
  const isPlaced = new Uint8Array(before.length + after.length);
  const extras = new Set<number>();
  for (const difference of differences) {
    if (difference.kind === "extra") extras.add(difference.index);
    else isPlaced[difference.position] = 1;
    if (difference.kind === "changed" || difference.kind === "moved")
      positions.set(difference.index, difference.position);
  }
  const pairInOrder = (count: number, firstPosition: number, firstIndex: number, step: number): void => {
    for (let done = 0, index = firstIndex; done < count; done++) {
      const position = firstPosition + done * step;
      if (isPlaced[position]) continue;
      while (positions.has(index) || extras.has(index)) index += step;
      positions.set(index, position);
      index += step;
    }
  };
  pairInOrder(before.length, 0, 0, 1);
  pairInOrder(after.length, isPlaced.length - 1, elements.length - 1, -1);
  return positions;
}
