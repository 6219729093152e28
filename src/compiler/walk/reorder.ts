// Finds out in linear time whether a long array has the right elements in another order, by looking them up by the
// literals in their patterns.
import { Equals } from "../checks/equality.js";
import { type Key, partAt } from "../failure.js";
import type { Node, Slots } from "../model.js";
import { keyOf } from "../runtime/fields.js";
import { checkAt, isCheckNode } from "../runtime/tree.js";

type Path = readonly Key[];

const MOST_PATHS = 4;
const DEEPEST_PATH = 4;

/** Maps each of the positions to the index of an element that fits its pattern. The indexes come from the same list. */
export function reorder(
  positions: readonly number[],
  { patterns, slots, elements }: { patterns: readonly Node[]; slots: Slots; elements: ArrayLike<unknown> },
  fits: (position: number, index: number) => boolean,
): Map<number, number> | undefined {
  const literalsAt = (path: Path): unknown[] =>
    positions.map((position) => literalAt(patterns[position] as Node, slots, path)?.value);
  const paths: Path[] = [];
  for (const path of literalPaths(patterns[positions[0] as number] as Node, slots, [])) {
    const distinct = new Set(literalsAt(path));
    if (distinct.size > 1 && !distinct.has(undefined)) paths.push(path);
    // One field that tells all the patterns apart, as an id does, is enough.
    if (paths.length === MOST_PATHS || (distinct.size === positions.length && paths.length > 0)) break;
  }
  const lookupKey = (read: (path: Path) => unknown): unknown =>
    paths.length === 1 ? read(paths[0] as Path) : paths.map((path) => scalarText(read(path))).join();

  const candidates = new Map<unknown, number[]>();
  for (const index of positions.toReversed()) {
    const key = lookupKey((path) => path.reduce(partAt, elements[index]));
    if (!candidates.get(key)?.push(index)) candidates.set(key, [index]);
  }
  const order = new Map<number, number>();
  for (const position of positions) {
    const free = candidates.get(lookupKey((path) => literalAt(patterns[position] as Node, slots, path)?.value)) ?? [];
    const found = free.findLastIndex((index) => fits(position, index));
    if (found < 0) return undefined;
    order.set(position, free.splice(found, 1)[0] as number);
  }
  return order;
}

function scalarText(value: unknown): string {
  return Object(value) === value ? "" : String(value);
}

function literalPaths(node: Node, slots: Slots, path: Path): Path[] {
  if (isCheckNode(node)) {
    const check = checkAt(node, slots);
    if (check.kind === "matcher") return literalPaths(check.root, check.slots, path);
    return check instanceof Equals ? [path] : [];
  }
  if (path.length >= DEEPEST_PATH) return [];
  if (node.kind === "array") return node.before.flatMap((part, index) => literalPaths(part, slots, [...path, index]));
  if (node.kind !== "struct") return [];
  return node.fields.flatMap((field) => literalPaths(field.pattern, slots, [...path, keyOf(field, slots)]));
}

function literalAt(node: Node, slots: Slots, path: Path, depth = 0): Equals | undefined {
  const key = path[depth];
  if (isCheckNode(node)) {
    const check = checkAt(node, slots);
    if (check.kind === "matcher") return literalAt(check.root, check.slots, path, depth);
    return check instanceof Equals && key === undefined ? check : undefined;
  }
  let part: Node | undefined;
  if (node.kind === "array" && typeof key === "number") part = node.before[key];
  if (node.kind === "struct") part = node.fields.find((field) => keyOf(field, slots) === key)?.pattern;
  return part && literalAt(part, slots, path, depth + 1);
}
