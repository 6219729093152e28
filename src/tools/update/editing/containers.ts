// Works out which fields and elements to add and remove, so that a container's pattern fits all that it saw.
import type { Call, List } from "../../../parser/ast.js";
import type { Sample } from "../../../pattern-of/lasting/sample.js";
import { groupByKey } from "../../../utils/values/groups.js";
import type { ElementsFact, FieldsFact } from "../protocol.js";
import type { ItemChanges } from "./items.js";

/** Gives the text for what is new. */
export interface Writer {
  key(key: string): string;
  value(samples: readonly Sample[]): string;
}

export interface FieldChanges extends ItemChanges {
  /** The fields that only some objects have. */
  readonly optional: ReadonlySet<number>;
  /** The text of each new key. */
  readonly renamed: ReadonlyMap<number, string>;
  readonly addsRequired: boolean;
  readonly addsOptional: boolean;
}

interface ElementChanges extends ItemChanges {
  readonly addsRest?: boolean;
}

const REST = "..";

/** Returns `undefined` if a field has a new key in only some objects. */
export function fieldChanges(facts: readonly FieldsFact[], count: number, write: Writer): FieldChanges | undefined {
  if (new Set(facts.map(({ renamed }) => JSON.stringify(renamed))).size > 1) return undefined;
  const missing = [...new Set(facts.flatMap((fact) => fact.missing))];
  const removed = new Set(missing.filter((position) => facts.every((fact) => fact.missing.includes(position))));
  const columns = [...groupByKey(facts.flatMap(({ extra }) => extra))];
  const isInAll = ([, samples]: [string, Sample[]]): boolean => samples.length === facts.length;
  const newItems = columns.map((column) => {
    const [key, samples] = column;
    return `${write.key(key)}${isInAll(column) ? "" : "?"}: ${write.value(samples)}`;
  });
  return {
    removed,
    added: new Map([[count, newItems]]),
    optional: new Set(missing.filter((position) => !removed.has(position))),
    renamed: new Map(facts[0]?.renamed.map(([position, key]) => [position, write.key(key)])),
    addsRequired: columns.some(isInAll),
    addsOptional: !columns.every(isInAll),
  };
}

/** Returns `undefined` if the arrays differ too much for one edit. */
export function elementChanges(
  facts: readonly ElementsFact[],
  syntax: List | Call,
  write: Writer,
): ElementChanges | undefined {
  const shapeOf = ({ missing, extra }: ElementsFact): string =>
    JSON.stringify([missing, extra.map(([before]) => before)]);
  const shapes = new Set(facts.map(shapeOf));
  const { missing, extra } = facts[0] as ElementsFact;
  const isSlice = syntax.kind === "list" && syntax.bracket === "[";
  if (shapes.size > 1) return isSlice ? withRest(facts, syntax) : undefined;
  // `(a)` only groups, and `()` is no array.
  const newLength = syntax.elements.length - missing.length + extra.length;
  if (syntax.kind === "list" && !isSlice && newLength < 2) return undefined;
  const newItems = extra.map(([before], index): [number, string] => {
    const samples = facts.map((fact) => fact.extra[index]?.[1] as Sample);
    return [before, write.value(samples)];
  });
  return { removed: new Set(missing), added: groupByKey(newItems) };
}

/** For arrays of several lengths: keeps the start and the end that all share, and leaves the middle to `..`. */
function withRest(facts: readonly ElementsFact[], { elements }: List): ElementChanges | undefined {
  const rest = elements.findIndex(({ kind }) => kind === "rest");
  const missing = new Set(facts.flatMap((fact) => fact.missing));
  const gaps = facts.flatMap(({ extra }) => extra.map(([before]) => before));
  const taken = rest < 0 ? [...missing] : [...missing, rest];
  // Spreading into `Math.min` would overflow the stack for a long array.
  const starts = [...taken, ...gaps];
  const ends = [...taken.map((position) => position + 1), ...gaps];
  const start = starts.reduce((least, position) => Math.min(least, position));
  const end = ends.reduce((most, position) => Math.max(most, position));
  const middle = [...elements.keys()].filter((position) => position >= start && position < end && position !== rest);
  // A pattern that had its element in every array has to stay.
  if (middle.some((position) => !missing.has(position))) return undefined;
  return { removed: new Set(middle), added: new Map(rest < 0 ? [[start, [REST]]] : []), addsRest: rest < 0 };
}

/** Whether the changes would leave `[..]`, which every array matches. */
export function leavesOnlyRest({ elements }: List | Call, { removed, added }: ItemChanges): boolean {
  const kept = elements.filter((_, position) => !removed.has(position));
  const newItems = [...added.values()].flat();
  const hasOnlyRests = kept.every(({ kind }) => kind === "rest") && newItems.every((item) => item === REST);
  return hasOnlyRests && kept.length + newItems.length > 0;
}
