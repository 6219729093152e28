import { Column, Unanswerable } from "../compiler/forms/element-keys.js";
import { identityOf } from "../compiler/runtime/identity.js";
import { isPossible } from "./depth.js";
import { bolder, type Draft, draftOfPart, drawLength, type Maker, nearestLength, PLAUSIBLE_TRIES } from "./draft.js";
import type { Goal } from "./goal.js";
import { elementsOf } from "./parts.js";
import { Refusal } from "./refusal.js";
import { remembered } from "./remembered.js";
import type { Shape } from "./shape.js";
import { helper, type Term } from "./term.js";

const NOWHERE = { source: { text: "" }, span: { start: 0, end: 0 } };

export function makeArray(shape: Shape, draft: Draft, maker: Maker): unknown[] {
  const { random } = draft;
  const example = Array.isArray(draft.example) ? draft.example : undefined;
  const length = draft.length ?? example?.length ?? lengthOf(shape, draft);
  const needed = draft.length ?? shape.least;
  const size = draft.size / Math.max(1.5, length);
  const elements: unknown[] = [];
  const admit = admission(shape, elements);

  // Once the natural values have run out, the later elements start where the earlier ones left off.
  let boldness = 0;
  const makeElement = (goal: Goal, index: number): unknown => {
    const first = draftOfPart(draft, size, draft.name, example?.[index]);
    // The last of a few distinct values takes many tries to hit.
    const mostTries = index < needed ? 100 + 30 * length : PLAUSIBLE_TRIES;
    for (let tries = 0; tries === 0 || (tries < mostTries && maker.canRetry); tries++) {
      const takeBack = maker.mark();
      if (tries >= PLAUSIBLE_TRIES) boldness = tries;
      const next = tries + boldness === 0 ? first : bolder(first, tries + boldness);
      const element = random.part(() => maker.part(index, goal, next));
      if (admit(element)) return element;
      takeBack();
    }
    throw Refusal.of(shape.goal, "too few different elements could be made for it");
  };

  for (const [index, goal] of goalsOf(shape, length, draft).entries()) {
    const element = index < needed ? makeElement(goal, index) : maker.attempt(() => makeElement(goal, index));
    if (element === undefined) break;
    elements.push(element);
  }
  return sorted(elements, shape);
}

function lengthOf({ counts, least }: Shape, { random, wild, size }: Draft): number {
  if (size < 1) return least;
  return wild ? drawLength(counts, random, 4, 5 * size) : nearestLength(counts, 1 + random.below(3));
}

/** The goals of the elements, with what `contains`, `sorted` and `unique` ask of them. */
function goalsOf(shape: Shape, length: number, { random }: Draft): Goal[] {
  const narrowed = (goal: Goal, term: Term): Goal => (isPossible(goal.and([term])) ? goal.and([term]) : goal);
  const all = elementsOf(shape, length).map((goal) => keyTermsOf(shape).reduce(narrowed, goal));
  const end = all.findIndex((goal) => !isPossible(goal));
  const goals = end >= shape.least ? all.slice(0, end) : all;

  for (const terms of shape.wanted) {
    const free = [...goals.keys()];
    for (const term of terms) {
      const start = random.below(free.length);
      const inTurn = [...free.slice(start), ...free.slice(0, start)];
      const index = inTurn.find((place) => isPossible((goals[place] as Goal).and([term])));
      if (index === undefined) break;
      goals[index] = (goals[index] as Goal).and([term]);
      free.splice(free.indexOf(index), 1);
    }
  }
  return goals;
}

/** An element has to have each key by which the array is sorted or unique. */
const keyTermsOf = remembered(({ orders, unique }: Shape): Term[] => {
  const under = (key: string, pattern: string): Term => {
    const steps = key === "" ? [] : key.split(".");
    return helper(steps.reduceRight((inner, step) => `{ ${JSON.stringify(step)}: ${inner}, .. }`, pattern));
  };
  return [
    ...orders.flatMap(({ keys, comparable }) => (keys.length > 0 ? keys : [""]).map((key) => under(key, comparable))),
    ...unique.flat().map((key) => under(key, "_")),
  ];
});

/** Returns a test for the next element: it differs from those before it, and can be compared with them. */
function admission({ unique, orders }: Shape, elements: readonly unknown[]): (element: unknown) => boolean {
  if (unique.length + orders.length === 0) return () => true;
  const columns = unique.map((keys) => (keys.length > 0 ? keys : [undefined]).map((key) => new Column(key, NOWHERE)));
  const seen = new Set<string>();
  return (element) => {
    const first = elements.length > 0 ? elements[0] : element;
    if (!orders.every(({ term }) => term.test([first, element]) || term.test([element, first]))) return false;
    const values = columns.map((group) => group.map((column) => column.valuesIn([element])));
    if (values.flat().some((value) => value instanceof Unanswerable)) return false;
    const identities = values.map((group, index) => index + identityOf(group));
    if (identities.some((identity) => seen.has(identity))) return false;
    for (const identity of identities) seen.add(identity);
    return true;
  };
}

/** The form's own test says which of two elements comes first. */
function sorted(elements: unknown[], { orders }: Shape): unknown[] {
  if (orders.length === 0) return elements;
  const isOutOfOrder = (pair: unknown[]): boolean => orders.some(({ term }) => !term.test(pair));
  return elements.sort((one, other) => Number(isOutOfOrder([one, other])) - Number(isOutOfOrder([other, one])));
}
