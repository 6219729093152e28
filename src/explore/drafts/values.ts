// The values at and past the edges of a shape. Everything else comes from `fake`.
import type { Goal } from "../../fake/goal.js";
import { make, Refusal, type Style } from "../../fake/make.js";
import type { Random } from "../../fake/random.js";
import { type Shape, shapesOf } from "../../fake/shape.js";
import type { Bound } from "../../openapi/schema/schema.js";

const DAY = 24 * 60 * 60 * 1000;
const OUTSIDE_ASCII = [..."é日🙂"];
const LARGEST_INT32 = 2 ** 31 - 1;

/** `undefined` if no such value can be made. */
export function tryMaking(goal: Goal, random: Random, style: Style = {}): unknown {
  try {
    return make(goal, random, { examples: false, ...style });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function shapeFitting(goal: Goal, value: unknown): Shape | undefined {
  return shapesOf(goal).find((shape) => shape.goal.test(value));
}

/** An id that nothing is likely to have. Small numbers are usually taken. */
export function unusedId(goal: Goal, random: Random, name: string): unknown {
  const large = LARGEST_INT32 - 1 - random.below(1_000_000_000);
  const sample = tryMaking(goal, random, { name });
  if (typeof sample === "number") {
    const highest = Number(shapeFitting(goal, sample)?.maximum?.limit) - 1 - random.below(50);
    return [large, highest].find((id) => goal.test(id)) ?? sample;
  }
  const isWordy = typeof sample === "string" && /[^\w-]/.test(sample);
  const word = `x${large.toString(36)}`;
  return isWordy && goal.test(word) ? word : sample;
}

export function isDate({ format }: Shape): boolean {
  return format === "date" || format === "date-time";
}

/** The start of a day, counted from today. */
export function dateIn(days: number, { format }: Shape): string {
  const instant = new Date((Math.floor(Date.now() / DAY) + days) * DAY).toISOString();
  return format === "date" ? instant.slice(0, 10) : instant.replace(".000", "");
}

/** Text that is as long as `text`, and starts with letters of two, three and four bytes. */
export function outsideAscii(text: string): string {
  const characters = [...text];
  const start = OUTSIDE_ASCII.slice(0, Math.max(1, characters.length));
  return [...start, ...characters.slice(start.length)].join("");
}

/** `text`, cut or continued to a length. It has no space, which a server might trim before it counts. */
export function textOfLength(text: string, length: number): string {
  const solid = text.replace(/\s/g, "x");
  if (solid.length >= length) return solid.slice(0, length);
  return (
    solid
      .charAt(0)
      .repeat(length - solid.length)
      .padEnd(length - solid.length, "x") + solid
  );
}

/** The number at a bound, and the first one past it. `direction` is 1 for a maximum, and -1 for a minimum. */
export function numbersAround(
  { limit, isExclusive }: Bound,
  direction: 1 | -1,
  shape: Shape,
): { at: unknown; past: unknown } {
  const [multiple] = shape.steps;
  const step = direction * Number(multiple ?? (shape.isInteger ? 1 : 0.01));
  if (typeof limit === "bigint" || !Number.isSafeInteger(Math.trunc(limit))) {
    const [whole, wholeStep] = [BigInt(limit), BigInt(direction)];
    return isExclusive ? { at: whole - wholeStep, past: whole } : { at: whole, past: whole + wholeStep };
  }
  const moved = (by: number): number => Number((limit + by).toFixed(8));
  return isExclusive ? { at: moved(-step), past: limit } : { at: limit, past: moved(step) };
}

/** Whether a bound is only that of `int32` or `int64`, which few servers enforce. */
export function isStorageBound({ limit }: Bound): boolean {
  return Math.abs(Number(limit)) >= LARGEST_INT32;
}
