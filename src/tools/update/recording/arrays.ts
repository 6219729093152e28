import type { ArrayNode, EachNode, Node, UnorderedNode } from "../../../compiler/model.js";
import { rawElements } from "../../../compiler/runtime/fields.js";
import { bindersOf, Collector } from "../../../compiler/runtime/records.js";
import { sampleOf, settingAt } from "../../../pattern-of/lasting/sample.js";
import { idOf } from "../protocol.js";
import { type Elements, type Pairs, pairAligned, pairByPosition, pairInAnyOrder } from "./pairing.js";
import { type Observed, type Observing, partOf } from "./state.js";

/** Where the pattern for an element without one would go, and the index of that element. */
type Insertion = readonly [before: number, index: number];

export function observeArray(
  node: ArrayNode,
  values: ArrayLike<unknown>,
  observed: Observed,
  observing: Observing,
): void {
  const { before, rest, after } = node;
  const elements = { values, raw: rawElements(values, observed.raw) };
  const pairs = observed.isMatch ? pairByPosition(node, values.length) : pairAligned(observing.matcher, node, elements);
  const unpaired = visitPairs([...before, ...after], pairs, elements, observed, observing);

  // The `..` is an item of the text too. It takes the elements between the last one before it and the first one after.
  const writtenAt = (position: number): number => (rest && position >= before.length ? position + 1 : position);
  const restStart = (pairs.slice(0, before.length).findLast(isPaired) ?? -1) + 1;
  const restEnd = pairs.slice(before.length).find(isPaired) ?? values.length;
  const insertions = freeIndexes(pairs, values.length).flatMap((index): Insertion[] => {
    if (rest && index >= restStart && index < restEnd) return [];
    const next = pairs.findIndex((paired) => isPaired(paired) && paired > index);
    return [[writtenAt(next < 0 ? pairs.length : next), index]];
  });
  noteLength(node, unpaired.map(writtenAt), insertions, values, observed, observing);
  if (rest?.kind === "bind") observed.record[rest.name] = Array.prototype.slice.call(values, restStart, restEnd);
}

export function observeUnordered(
  node: UnorderedNode,
  values: ArrayLike<unknown>,
  observed: Observed,
  observing: Observing,
): void {
  const { patterns, isExact } = node;
  const elements = { values, raw: rawElements(values, observed.raw) };
  const pairs = pairInAnyOrder(observing.matcher, node, elements);
  const lacking = isExact ? undefined : patterns[pairs.indexOf(undefined)];
  if (lacking) observing.block({ kind: "candidate", span: lacking.syntax.span });
  const unpaired = visitPairs(patterns, pairs, elements, observed, observing);
  if (!isExact) return;
  const insertions = freeIndexes(pairs, values.length).map((index): Insertion => [patterns.length, index]);
  noteLength(node, unpaired, insertions, values, observed, observing);
}

export function observeEach(
  node: EachNode,
  values: ArrayLike<unknown>,
  observed: Observed,
  observing: Observing,
): void {
  if (values.length === 0 && !node.allowsEmpty) observing.block({ kind: "rule", span: node.syntax.span });
  const raw = rawElements(values, observed.raw);
  const collector = new Collector(bindersOf(node.inner), observing.matcher.slots);
  const each = { ...observed, record: collector.item };
  for (let index = 0; index < values.length; index++) {
    observing.visit(node.inner, partOf(each, index, values[index], raw[index]));
    collector.keepItem();
  }
  collector.writeTo(observed.record);
}

/** Returns the positions of the patterns that have no element. */
function visitPairs(
  patterns: readonly Node[],
  pairs: Pairs,
  { values, raw }: Elements,
  observed: Observed,
  observing: Observing,
): number[] {
  return patterns.flatMap((pattern, position) => {
    const index = pairs[position];
    if (index !== undefined) {
      observing.visit(pattern, partOf(observed, index, values[index], raw[index]));
      return [];
    }
    const obstacle = observing.obstacles.toDropping(pattern);
    if (obstacle) observing.block(obstacle);
    return position;
  });
}

function noteLength(
  node: Node,
  missing: readonly number[],
  insertions: readonly Insertion[],
  values: ArrayLike<unknown>,
  observed: Observed,
  observing: Observing,
): void {
  if (observing.obstacles.isWritten(node)) {
    const extra = insertions.map(
      ([before, index]) => [before, sampleOf(values[index], settingAt(observed, index))] as const,
    );
    observing.note({ kind: "elements", part: idOf(node.syntax), missing, extra }, node);
  } else if (missing.length + insertions.length > 0) {
    observing.block({ kind: "declared", span: node.syntax.span });
  }
}

function isPaired(index: number | undefined): index is number {
  return index !== undefined;
}

function freeIndexes(pairs: Pairs, length: number): number[] {
  const taken = new Set(pairs);
  return Array.from({ length }, (_, index) => index).filter((index) => !taken.has(index));
}
