// The values that a spot allows and at which faults gather.
import type { Endpoint } from "../plan/endpoint.js";
import { isIdName, keyOf } from "../plan/names.js";
import { type Change, Generated, mapOpen, nameAt, placeOf, Reference, sampleOf } from "./draft.js";
import { type Materials, Sketcher } from "./sketcher.js";
import type { Spot } from "./spots.js";
import { dateIn, isDate, numbersAround, outsideAscii, textOfLength, tryMaking } from "./values.js";

/** Longer than the 255 characters of many columns. */
const LONG_TEXT = 300;
const MOST_VALUES = 50;
export const MOST_ELEMENTS = 1000;

/** Labelled values, some of which the spot may not allow. */
export type Candidates = [label: string, value: unknown][];

export function validChanges(spot: Spot, endpoint: Endpoint, materials: Materials): Change[] {
  const { at, shape, within } = spot;
  if (namesAThing(spot)) return [];
  const seen = new Set([sampleOf(spot.value)]);
  return candidatesFor(spot, endpoint, materials).flatMap(([label, value]) => {
    const sample = sampleOf(value);
    if (sample === undefined || seen.has(sample) || !(spot.choices || shape.goal.test(sample))) return [];
    seen.add(sample);
    return {
      at,
      label,
      value,
      within,
      isOftenRefused: spot.value instanceof Reference || value instanceof Reference || isDate(shape),
    };
  });
}

/** Makes two values the same that usually differ: a period's ends, a range's, or the two accounts of a transfer. */
export function equalities(spots: readonly Spot[]): Change[] {
  return spots.flatMap((spot, index) => {
    const twin = spots.slice(0, index).findLast((earlier) => areAlike(earlier, spot));
    if (!twin) return [];
    const { at } = spot;
    const value = twin.value instanceof Reference ? twin.value : sampleOf(twin.value);
    if (!spot.shape.goal.test(sampleOf(value))) return [];
    const isFixed = twin.at[0] === "path";
    const first = { at: twin.at, label: "equal", value, within: spot.within, wasAccepted: true };
    return { at, label: "equal", value, within: isFixed ? spot.within : first, isOftenRefused: true };
  });
}

function areAlike(one: Spot, other: Spot): boolean {
  const [first, second] = [one.value, other.value];
  if (one.within && one.within !== other.within) return false;
  if (first instanceof Reference && second instanceof Reference)
    return first.source.producer === second.source.producer && first.instance !== second.instance;
  if (namesAThing(one) || namesAThing(other) || one.shape.values || other.shape.values) return false;
  const areSiblings =
    placeOf(one.at.slice(0, -1)) === placeOf(other.at.slice(0, -1)) && one.at.at(-1) !== other.at.at(-1);
  const areNumbers = one.shape.type === "number" && other.shape.type === "number";
  return areSiblings && (areNumbers || (isDate(one.shape) && one.shape.format === other.shape.format));
}

/** Whether another value there would mean another thing, which may be one from before the run. */
export function namesAThing({ at, value, shape }: Spot): boolean {
  if (!(value instanceof Reference)) return keyOf(nameAt(at)) === "id" && !shape.values && at[0] === "body";
  return at[0] === "path" || shape.type !== "string" || isIdName(nameAt(at));
}

/** Servers limit the size of a request's head, whatever the document says. */
export function mostCharactersAt({ at }: Spot): number {
  return at[0] === "body" ? 100_000 : 1024;
}

/** Text that differs each time, so that a unique column takes it. */
export function freshText(make: () => unknown): Generated {
  const sample = make();
  return new Generated(sample, () => make() ?? sample, true);
}

function candidatesFor(spot: Spot, endpoint: Endpoint, materials: Materials): Candidates {
  const { choices } = spot;
  const { type } = spot.shape;
  if (choices) return choices.slice(0, MOST_VALUES).map((value) => [`value ${String(value)}`, value]);
  if (type === "number") return numbers(spot);
  if (type === "string") return [...texts(spot, materials), ...takenText(spot, endpoint, materials)];
  return type === "array" ? arrays(spot, new Sketcher(endpoint, materials)) : [];
}

function numbers({ shape }: Spot): Candidates {
  const { minimum, maximum, isInteger } = shape;
  return [
    ["lowest", minimum ? numbersAround(minimum, -1, shape).at : -1],
    ["highest", maximum ? numbersAround(maximum, 1, shape).at : 2 ** 31],
    ["zero", 0],
    ["one", 1],
    ["fraction", isInteger ? undefined : Number(minimum?.limit ?? 0) + 0.25],
  ];
}

function texts(spot: Spot, { random }: Materials): Candidates {
  const { at, shape } = spot;
  if (isDate(shape)) {
    const leapDay = dateIn(0, shape).replace(/^.{10}/, "2024-02-29");
    const withOffset = dateIn(2, shape).replace("Z", ".123+05:30");
    return [
      ["past", dateIn(-20_000, shape)],
      ["future", dateIn(20_000, shape)],
      ["leap day", leapDay],
      ["offset", withOffset],
    ];
  }
  const name = nameAt(at);
  const plain = (): string => String(tryMaking(shape.goal, random, { name }));
  const ofLength = (length: number): Generated =>
    freshText(() => {
      const stretched = textOfLength(plain(), length);
      return length > 8 && shape.goal.test(stretched) ? stretched : tryMaking(shape.goal, random, { name, length });
    });
  const longest = Number.isFinite(shape.most) ? Math.min(shape.most, mostCharactersAt(spot)) : LONG_TEXT;
  return [
    ["empty", ""],
    ["shortest", ofLength(Math.max(shape.least, 1))],
    ["longest", shape.format && !Number.isFinite(shape.most) ? undefined : ofLength(longest)],
    ["outside ASCII", at[0] === "headers" || at[0] === "cookies" ? undefined : freshText(() => outsideAscii(plain()))],
  ];
}

/** For an update, the value that another thing has already, in case the column is unique. */
function takenText({ at, shape, value }: Spot, endpoint: Endpoint, { sources }: Materials): Candidates {
  const { target, isItem, isRead } = endpoint;
  if (!target || !isItem || isRead || at[0] !== "body" || at.length !== 2) return [];
  const producer = sources.ofPathParameter(endpoint, target).find(({ isOwn }) => isOwn)?.producer;
  if (!producer?.firstSuccess || !(value instanceof Generated)) return [];
  if (!Object.hasOwn(Object(producer.firstSuccess.parts.body), nameAt(at))) return [];
  const source = { producer, lookup: { kind: "field", key: keyOf(nameAt(at)) }, isOwn: false } as const;
  return [["taken", new Reference(value.another(), source, (taken) => shape.goal.test(taken), "other")]];
}

function arrays({ at, shape, value }: Spot, sketcher: Sketcher): Candidates {
  const lengths = new Map([
    [2, "two elements"],
    [Number.isFinite(shape.most) ? Math.min(shape.most, MOST_ELEMENTS) : 12, "most elements"],
    [shape.least, "fewest elements"],
  ]);
  lengths.delete((value as unknown[]).length);
  const ofLength = (length: number): unknown => sketcher.value({ at, goal: shape.goal }, { length });
  return [
    ...Array.from(lengths, ([length, label]): Candidates[number] => [label, ofLength(length)]),
    ["twice", twice(ofLength(1))],
  ];
}

/** An array with its first element two times, and with the same text in both. */
export function twice(array: unknown): unknown[] | undefined {
  const [first] = Array.isArray(array) ? array : [];
  const fixed = mapOpen(first, (open) => (open instanceof Generated ? open.sample : open));
  return first === undefined ? undefined : [fixed, fixed];
}
