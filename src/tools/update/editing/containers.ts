// Works out which fields and elements to add and remove, so that a container's pattern fits all that it saw.
import type { Call, List } from "../../../parser/ast.js";
import type { Sample } from "../../../pattern-of/sample.js";
import type { ElementsFact, FieldsFact } from "../protocol.js";
import type { ItemChanges, NewItem } from "./items.js";
import { keyText, textFor, type Writing } from "./new-text.js";

type WritingAfter = (lineBefore: string) => Writing;

const REST: NewItem = () => "..";

interface FieldChanges extends ItemChanges {
  /** The fields that only some objects have. */
  readonly optional: readonly number[];
}

export function fieldChanges(facts: readonly FieldsFact[], count: number, writing: WritingAfter): FieldChanges {
  const missing = [...new Set(facts.flatMap((fact) => fact.missing))];
  const removed = new Set(missing.filter((position) => facts.every((fact) => fact.missing.includes(position))));
  const newItems = Array.from(groupByKey(facts.flatMap(({ extra }) => extra)), ([key, samples]): NewItem => {
    return (lineBefore) => {
      const label = `${keyText(key, writing(lineBefore))}${samples.length < facts.length ? "?" : ""}: `;
      return label + textFor(samples, writing(lineBefore + label));
    };
  });
  return {
    removed,
    added: new Map([[count, newItems]]),
    optional: missing.filter((position) => !removed.has(position)),
  };
}

/** Returns `undefined` if the arrays differ too much for one edit. */
export function elementChanges(
  facts: readonly ElementsFact[],
  syntax: List | Call,
  writing: WritingAfter,
): ItemChanges | undefined {
  const shapes = new Set(facts.map(({ missing, extra }) => JSON.stringify([missing, extra.map(([before]) => before)])));
  const { missing, extra } = facts[0] as ElementsFact;
  const isSlice = syntax.kind === "list" && syntax.bracket === "[";
  if (shapes.size > 1) return isSlice ? withRest(facts, syntax) : undefined;
  // `(a)` only groups, and `()` is no array.
  if (syntax.kind === "list" && !isSlice && syntax.elements.length - missing.length + extra.length < 2)
    return undefined;
  const newItems = extra.map(([before], index): [number, NewItem] => {
    const samples = facts.map((fact) => fact.extra[index]?.[1] as Sample);
    return [before, (lineBefore) => textFor(samples, writing(lineBefore))];
  });
  return { removed: new Set(missing), added: groupByKey(newItems) };
}

/** For arrays of several lengths: keeps the start and the end that all share, and leaves the middle to `..`. */
function withRest(facts: readonly ElementsFact[], { elements }: List): ItemChanges | undefined {
  const rest = elements.findIndex(({ kind }) => kind === "rest");
  const missing = new Set(facts.flatMap((fact) => fact.missing));
  const gaps = facts.flatMap(({ extra }) => extra.map(([before]) => before));
  const taken = rest < 0 ? [...missing] : [...missing, rest];
  const start = [...taken, ...gaps].reduce((least, position) => Math.min(least, position));
  const end = [...taken.map((position) => position + 1), ...gaps].reduce((most, position) => Math.max(most, position));
  const middle = [...elements.keys()].filter((position) => position >= start && position < end && position !== rest);
  // A pattern that had its element in every array has to stay.
  if (middle.some((position) => !missing.has(position))) return undefined;
  return { removed: new Set(middle), added: new Map(rest < 0 ? [[start, [REST]]] : []) };
}

/** Whether the changes would leave `[..]`, which every array matches. */
export function leavesOnlyRest({ elements }: List | Call, { removed, added }: ItemChanges): boolean {
  const kept = elements.filter((_, position) => !removed.has(position));
  const areRests = [
    ...kept.map(({ kind }) => kind === "rest"),
    ...[...added.values()].flat().map((item) => item === REST),
  ];
  return areRests.length > 0 && areRests.every(Boolean);
}

export function groupByKey<Key, Value>(entries: Iterable<readonly [Key, Value]>): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const [key, value] of entries) {
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}
