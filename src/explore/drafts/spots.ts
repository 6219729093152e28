// Walks through all that an operation's request may hold, with its optional parts and its alternatives.
import { elementAt, fieldsOf, type Shape, shapesOf } from "../../fake/shape.js";
import type { Endpoint } from "../plan/endpoint.js";
import { isIdName } from "../plan/names.js";
import { type Change, Given, nameAt, sampleOf, valueAt } from "./draft.js";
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

/** A part of a request. Its value is `undefined` if the baseline leaves it out. */
interface Part extends Slot {
  readonly value: unknown;
  readonly isRequired: boolean;
  /** The change that puts it there, if the baseline lacks it. */
  readonly within: Change | undefined;
}

/** A part with a value in one of the shapes that it may have. Only the first shape counts as required. */
export interface Spot extends Part {
  readonly shape: Shape;
  /** All the values of an enum or a boolean, but `null`. */
  readonly choices: readonly unknown[] | undefined;
}

export class Survey {
  /** The shallowest first. */
  readonly spots: Spot[] = [];
  /** The changes that bring parts and alternatives in, or leave parts out. */
  readonly changes: Change[] = [];
  readonly #endpoint: Endpoint;
  readonly #materials: Materials;

  constructor(endpoint: Endpoint, materials: Materials) {
    this.#endpoint = endpoint;
    this.#materials = materials;
    const { inputs, baseline } = endpoint;
    const parts: Part[] = inputs.map((input) => ({ ...input, within: undefined, value: valueAt(baseline, input.at) }));
    for (const part of parts) {
      if (this.spots.length >= MOST_SPOTS || part.at.length > DEEPEST) break;
      const spots = part.value instanceof Given ? [] : this.#spotsOf(part);
      this.spots.push(...spots);
      parts.push(...spots.flatMap((spot) => this.#partsOf(spot)));
    }
  }

  #spotsOf(part: Part): Spot[] {
    const { at, goal, isRequired, within } = part;
    const isOptional = !isRequired && typeof at.at(-1) === "string";
    const added = part.value === undefined ? this.#bringIn(part, "with", within) : undefined;
    if (part.value !== undefined && isOptional) this.changes.push({ at, label: "without", value: undefined, within });
    const value = added ? added.value : part.value;
    const shape = value === undefined || Buffer.isBuffer(value) ? undefined : shapeFitting(goal, sampleOf(value));
    if (!shape) return [];

    // Another scalar takes the place of the one that was added, so it may be tried even if that one is refused.
    const isContainer = shape.type === "object" || shape.type === "array";
    const listed = shapesOf(goal).filter(({ values, type }) => values && type !== "null");
    const choices = listed.includes(shape) ? listed.flatMap(({ values = [] }) => values) : undefined;
    const present = { at, goal, isRequired, value, shape, choices, within: added && isContainer ? added : within };
    const others = shapesOf(goal).filter((other) => other !== shape && !(choices && listed.includes(other)));
    return [present, ...others.flatMap((other) => this.#alternative(part, other))];
  }

  #alternative({ at, goal, within }: Part, shape: Shape): Spot[] {
    if (shape.type === "null") {
      if (at[0] === "body" && this.#endpoint.sendsJson) this.changes.push({ at, label: "null", value: null, within });
      return [];
    }
    const change = this.#bringIn({ at, goal: shape.goal }, "alternative", within);
    if (!change) return [];
    return [{ at, goal, shape, choices: shape.values, isRequired: false, value: change.value, within: change }];
  }

  #partsOf({ at, shape, value, within }: Spot): Part[] {
    if (shape.type === "object") {
      const fields = fieldsOf(shape).filter(({ isReadOnly }) => !isReadOnly);
      return fields.map(({ key, goal, isRequired }) => {
        return { at: [...at, key], goal, isRequired, within, value: valueAt(value, [key]) };
      });
    }
    if (!Array.isArray(value)) return [];
    const filled = value.length === 0 ? this.#bringIn({ at, goal: shape.goal }, "one element", within, 1) : undefined;
    const elements = (filled?.value ?? value) as unknown[];
    if (elements[0] === undefined) return [];
    const goal = elementAt(shape, 0, elements.length);
    return [{ at: [...at, 0], goal, value: elements[0], isRequired: false, within: filled ?? within }];
  }

  #bringIn(slot: Slot, label: string, within: Change | undefined, length?: number): Change | undefined {
    const endpoint = this.#endpoint;
    // An optional end has to lie after the start, which stands before it.
    const firstDay = 5 + this.changes.length;
    const sketch = (manner: Manner): unknown => {
      const whole: Manner = { guesses: "ids", ...endpoint.manner, ...manner, firstDay };
      return new Sketcher(endpoint, this.#materials, whole).value(slot, length === undefined ? {} : { length });
    };
    const value = sketch({});
    if (value === undefined) return undefined;
    const retry = (attempt: number): unknown => RETRIES[attempt] && sketch(RETRIES[attempt]);
    const change = { at: slot.at, label, value, within, retry, isOftenRefused: isIdName(nameAt(slot.at)) };
    this.changes.push(change);
    return change;
  }
}
