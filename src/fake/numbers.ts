// A number is a whole count of some step, such as 1 or 0.01. Counting in bigints keeps bounds and multiples exact.
import { decimalOf } from "../openapi/lowering/leaves.js";
import type { Bound } from "../openapi/schema/schema.js";
import { narrowInteger } from "../utils/values/integers.js";
import type { Draft } from "./draft.js";
import type { Random } from "./random.js";
import { remembered } from "./remembered.js";
import type { Shape } from "./shape.js";
import { lastWordOf } from "./words.js";

type Numeric = number | bigint;
type Decimal = readonly [digits: bigint, exponent: number];

/** The multiples of a step from `first` times it to `last` times it. */
interface Grid {
  readonly step: Decimal;
  readonly first: bigint;
  readonly last: bigint;
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const FINEST_READABLE = -6;
const USUAL_REACH = 30;
const REACH_BY_KEY = new Map([
  ["id", 1e9],
  ["price", 100],
]);

export function hasNumber(shape: Shape): boolean {
  return gridsOf(shape).length > 0;
}

export function makeNumber(shape: Shape, { random, wild, name }: Draft): Numeric {
  const grids = gridsOf(shape);
  if (wild) {
    const grid = random.pick(grids);
    return numberAt(anyCount(grid, random), grid, shape);
  }
  const word = lastWordOf(name);
  // Whole numbers read best, except for money and in a narrow range such as 0..1.
  const mostExponent = word === "price" ? -1 : Infinity;
  const readable = grids.filter(({ step: [, exponent] }) => FINEST_READABLE <= exponent && exponent <= mostExponent);
  const grid = readable.find(({ first, last }) => last - first > 2n) ?? (grids[0] as Grid);
  const reach = REACH_BY_KEY.get(word) ?? USUAL_REACH;
  const [start, end] = smallCounts(grid, reach);
  const draw = (): Numeric => numberAt(start + BigInt(random.below(Number(end - start) + 1)), grid, shape);
  // Many validators divide in floating point, where 19.99 is no multiple of 0.01.
  const dividesEvenly = (number: Numeric): boolean =>
    shape.steps.every((step) => Number.isInteger(Number(number) / Number(step)));
  let number = draw();
  for (let tries = 0; tries < 20 && !dividesEvenly(number); tries++) number = draw();
  return number;
}

/** Counts away from the value nearest to zero, so that a smaller draw is a simpler number. */
function anyCount({ first, last }: Grid, random: Random): bigint {
  const origin = clamp(0n, first, last);
  const goesDown = first < origin && (origin === last || random.below(2) === 1);
  return goesDown ? origin - random.upTo(origin - first) : origin + random.upTo(last - origin);
}

/** The first and the last count for numbers from 1 to `reach`, or as near to those as the bounds allow. */
function smallCounts({ step, first, last }: Grid, reach: number): [bigint, bigint] {
  const one = floorOf([1n, 0], step);
  const span = clamp(floorOf([BigInt(reach - 1), 0], step), 9n, 10n ** 9n);
  const start = last > one ? clamp(one || 1n, first, last) : clamp(last > 0n ? 1n : last - span, first, last);
  return [start, clamp(start + span, first, last)];
}

function numberAt(count: bigint, { step: [digits, exponent] }: Grid, { isInteger, isFloat }: Shape): Numeric {
  const number = Number(`${count * digits}e${exponent}`);
  if (isFloat || Math.abs(number) <= Number.MAX_SAFE_INTEGER || (!isInteger && exponent < 0)) return number;
  return narrowInteger(floorOf([count * digits, exponent], [1n, 0]));
}

const gridsOf = remembered((shape: Shape): Grid[] => {
  const { minimum, maximum } = shape;
  if (minimum?.limit === Infinity || maximum?.limit === -Infinity) return [];
  const [lowest, highest] = [minimum, maximum].map((bound) =>
    bound && Math.abs(Number(bound.limit)) < Infinity ? bound : undefined,
  );
  return stepsOf(shape, [lowest, highest]).flatMap((step) => {
    const from = lowest && -lastCount({ ...lowest, limit: -lowest.limit }, step);
    const to = highest && lastCount(highest, step);
    // An open end stays within the integers that are exact as a `number`, where the other end allows that.
    const safe = step[1] < 0 ? 10n ** 15n / step[0] : floorOf([SAFE, 0], step);
    const first = from ?? (to !== undefined && to < -safe ? 2n * to : -safe);
    const last = to ?? (first > safe ? 2n * first : safe);
    return first <= last ? [{ step, first, last }] : [];
  });
});

function stepsOf({ steps, isInteger }: Shape, bounds: readonly (Bound | undefined)[]): Decimal[] {
  const stated = isInteger ? [...steps, 1] : steps;
  if (stated.length > 0)
    return [stated.map(decimalOf).reduce<Decimal>(commonMultiple, decimalOf(stated[0] as Numeric))];
  // The finest step has a digit more than the bounds, so that there is a number between any two.
  const finest = Math.min(-5, ...bounds.map((bound) => (bound ? decimalOf(bound.limit)[1] : 0))) - 1;
  return [...new Set([0, -2, -6, finest])].map((exponent) => [1n, exponent]);
}

function lastCount({ limit, isExclusive }: Bound, step: Decimal): bigint {
  const [end, unit] = aligned(decimalOf(limit), step);
  return floorOf([isExclusive ? end - 1n : end, 0], [unit, 0]);
}

/** The quotient, rounded down. */
function floorOf(dividend: Decimal, divisor: Decimal): bigint {
  const [top, bottom] = aligned(dividend, divisor);
  return top / bottom - (top % bottom < 0n ? 1n : 0n);
}

function commonMultiple(one: Decimal, other: Decimal): Decimal {
  const [first, second, exponent] = aligned(one, other);
  let [divisor, rest] = [first, second];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  return [(first / divisor) * second, exponent];
}

/** The digits of both, for one exponent. */
function aligned(one: Decimal, other: Decimal): [bigint, bigint, number] {
  const exponent = Math.min(one[1], other[1]);
  const scaled = ([digits, own]: Decimal): bigint => digits * 10n ** BigInt(own - exponent);
  return [scaled(one), scaled(other), exponent];
}

function clamp(count: bigint, least: bigint, most: bigint): bigint {
  if (count < least) return least;
  return count > most ? most : count;
}
