// Walks through all that an operation's request may hold, with its optional parts and its alternatives.
import { elementAt, fieldsOf, type Shape, shapesOf } from "../../fake/shape.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isIdName } from "../plan/names.js";
import { type Change, type Draft, Given, nameAt, sampleOf, valueAt } from "./draft.js";
import { type Manner, type Materials, Sketcher, type Slot } from "./sketcher.js";
import { shapeFitting } from "./values.js";

const DEEPEST = 7;
const MOST_SPOTS = 400;
/** A part that is refused is tried again in these ways. */
const RETRIES: readonly Manner[] = [
  { turn: 1, usesExamples: true },
  { turn: 2, usesWords: true },
  { turn: 3 },
  { turn: 4, optional: "all" },
];

/** A place in a request, with a value in one of the shapes that it may have. */
export interface Spot extends Slot {
  readonly shape: Shape;
  readonly value: unknown;
  /** It is false for an element, and for each shape of a place but the first. */
  readonly isRequired: boolean;
  /** The change that puts the value there, if the baseline lacks it. */
  readonly within: Change | undefined;
}

type Pending = Omit<Spot, "shape"> & { readonly isElement?: boolean };

/** The spots, the shallowest first, and the changes that bring in or take out their values. */
export function surveyOf(
  endpoint: Endpoint,
  baseline: Draft,
  materials: Materials,
): { spots: Spot[]; changes: Change[] } {
  const spots: Spot[] = [];
  const changes: Change[] = [];

  function bringIn(slot: Slot, label: string, within: Change | undefined, length?: number): Change | undefined {
    // An optional end has to lie after the start, which stands before it.
    const firstDay = 5 + changes.length;
    const sketch = (manner: Manner): unknown =>
      new Sketcher(endpoint, materials, { guesses: "ids", ...endpoint.manner, ...manner, firstDay }).value(
        slot,
        length === undefined ? {} : { length },
      );
    const value = sketch({});
    if (value === undefined) return undefined;
    const retry = (attempt: number): unknown => {
      const manner = RETRIES[attempt];
      return manner && sketch(manner);
    };
    const isOftenRefused = isIdName(nameAt(slot.at));
    const change = { at: slot.at, label, value, within, isOftenRefused, ...(value !== null && { retry }) };
    changes.push(change);
    return change;
  }

  function partsOf({ at, shape, value, within }: Spot): Pending[] {
    if (shape.type === "object") {
      const fields = fieldsOf(shape).filter(({ isReadOnly }) => !isReadOnly);
      return fields.map(({ key, goal, isRequired }) => ({
        at: [...at, key],
        goal,
        isRequired,
        within,
        value: valueAt(value, [key]),
      }));
    }
    if (!Array.isArray(value)) return [];
    const filled = value.length === 0 ? bringIn({ at, goal: shape.goal }, "one element", within, 1) : undefined;
    const elements = (filled?.value ?? value) as unknown[];
    if (!(elements.length > 0)) return [];
    const goal = elementAt(shape, 0, elements.length);
    return [{ at: [...at, 0], goal, value: elements[0], isRequired: false, isElement: true, within: filled ?? within }];
  }

  const pending: Pending[] = endpoint.inputs.map((input) => ({
    ...input,
    within: undefined,
    value: valueAt(baseline, input.at),
  }));
  for (const place of pending) {
    if (spots.length >= MOST_SPOTS || place.at.length > DEEPEST) break;
    if (place.value instanceof Given) continue;
    const { at, goal, isRequired, isElement } = place;
    const added = place.value === undefined ? bringIn(place, "with", place.within) : undefined;
    if (place.value !== undefined && !isRequired && !isElement)
      changes.push({ at, label: "without", value: undefined, within: place.within });
    const value = added ? added.value : place.value;
    if (value === undefined) continue;

    const present = Buffer.isBuffer(value) ? undefined : shapeFitting(goal, sampleOf(value));
    // Another scalar takes the place of the one that was added, so it may be tried even if that one is refused.
    const isContainer = present?.type === "object" || present?.type === "array";
    const within = added && isContainer ? added : place.within;
    const here: Spot[] = present ? [{ at, goal, isRequired, value, shape: present, within }] : [];
    for (const shape of present ? shapesOf(goal) : []) {
      if (shape === present || (shape.type === "null" && !(at[0] === "body" && endpoint.sendsJson))) continue;
      const other = bringIn({ at, goal: shape.goal }, shape.type === "null" ? "null" : "alternative", place.within);
      if (other && other.value !== null)
        here.push({ at, goal, shape, isRequired: false, value: other.value, within: other });
    }
    spots.push(...here);
    pending.push(...here.flatMap(partsOf));
  }
  return { spots, changes };
}
