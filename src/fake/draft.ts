// What the makers of numbers, text, arrays and objects share.
import type { Key } from "../compiler/failure.js";
import type { Count } from "../openapi/schema/schema.js";
import type { Goal } from "./goal.js";
import type { Random } from "./random.js";

export const PLAUSIBLE_TRIES = 8;

/** How one value is to be made. */
export interface Draft {
  readonly random: Random;
  /** Whether it may be anything that is allowed, and not only what a person would type. */
  readonly wild: boolean;
  readonly optional: "none" | "some" | "all";
  readonly usesExamples: boolean;
  /** Roughly how many values it may hold. Below 1, it holds only what it must. */
  readonly size: number;
  /** The key that it stands under. */
  readonly name?: string;
  readonly example?: unknown;
  readonly length?: number;
}

export interface Maker {
  readonly canRetry: boolean;
  /** Makes a field or an element. It throws a `Refusal` if it cannot. */
  part(key: Key | undefined, goal: Goal, draft: Draft): unknown;
  /** Returns a function that takes back all that is made from here on. */
  mark(): () => void;
  /** Returns `undefined` if `make` is refused, and then takes back what it made. */
  attempt<Made>(make: () => Made): Made | undefined;
}

export function draftOfPart(whole: Draft, size: number, name: string | undefined, example?: unknown): Draft {
  const { random, wild, optional, usesExamples } = whole;
  return { random, wild, optional, usesExamples, size, name, length: undefined, example };
}

/** The draft for a later try. */
export function bolder(draft: Draft, tries: number): Draft {
  const optional = draft.optional === "none" && tries < 3 ? "none" : "some";
  return { ...draft, optional, wild: draft.wild || tries >= PLAUSIBLE_TRIES, usesExamples: false, example: undefined };
}

/** Draws a length: up to `usual` more than the least, and now and then the greatest, if that is within `reach`. */
export function drawLength(counts: readonly Count[], random: Random, usual: number, reach: number): number {
  const reachable = counts.filter(({ least }) => least <= reach);
  const { least, most } = reachable.length > 0 ? random.pick(reachable) : nearestCount(counts, 0);
  return least + random.count(usual, most <= reach ? most - least : Math.min(most - least, 2 * usual));
}

export function nearestLength(counts: readonly Count[], length: number): number {
  const { least, most } = nearestCount(counts, length);
  return Math.min(Math.max(length, least), most);
}

function nearestCount(counts: readonly Count[], length: number): Count {
  const distance = ({ least, most }: Count): number => Math.max(least - length, length - most, 0);
  return counts.reduce((nearest, count) => (distance(count) < distance(nearest) ? count : nearest));
}
