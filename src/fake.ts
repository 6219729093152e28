// `restest/fake`: patterns run backwards, and make values that they match.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Arbitrary } from "fast-check";
import { isStandardSchema } from "./compiler/checks/user-code.js";
import { matcherOf } from "./compiler/holes.js";
import type { FilledTemplate } from "./compiler/matcher.js";
import { arbitraryOf } from "./fake/arbitrary.js";
import { type Goal, goalOf } from "./fake/goal.js";
import { make } from "./fake/make.js";
import { Random, seededRandom } from "./fake/random.js";
import { Refusal } from "./fake/refusal.js";
import { undirected } from "./fake/undirected.js";
import { badArgument, requireOptions } from "./http/caller/arguments.js";
import { match } from "./pattern/match.js";
import { requirePattern } from "./pattern/pattern.js";
import { blameCaller, type EntryPoint } from "./utils/errors/stack.js";

/** The options of `fake`. */
export interface FakeOptions {
  /** With the same seed, a pattern gives the same value on the same day. */
  readonly seed?: number;
}

/** A schema whose values have this type, or any pattern that does not know its type. */
type Source<Value> = StandardSchemaV1<Value, unknown>;

/**
 * Makes a value that the pattern matches, such as a person would type into a form.
 *
 * @example
 * const ada = fake(match`{ name: String, email: Email, age: 18..120, role: "admin" }`);
 */
export function fake<Value>(pattern: Source<Value>, options?: FakeOptions): Value;
/** For a pattern that does not know its type, the result has the type that is given. */
export function fake<Value>(pattern: Source<unknown>, options?: FakeOptions): Value;
export function fake(pattern: unknown, options: FakeOptions = {}): unknown {
  const goal = goalFor(pattern, "fake()", fake);
  return blaming(fake, goal, () => make(goal, randomFor(options)));
}

/**
 * Makes a fast-check arbitrary over all that the pattern allows, edges included. It shrinks to values that still match.
 *
 * @example
 * fc.assert(fc.property(arbitrary(match`{ age: 18..120 }`), (user) => isAdult(user)));
 */
export function arbitrary<Value>(pattern: Source<Value>): Arbitrary<Value>;
/** For a pattern that does not know its type, the values have the type that is given. */
export function arbitrary<Value>(pattern: Source<unknown>): Arbitrary<Value>;
export function arbitrary(pattern: unknown): Arbitrary<unknown> {
  const goal = goalFor(pattern, "arbitrary()", arbitrary);
  // A pattern that has no value is refused at this line, and not in the middle of a run.
  blaming(arbitrary, goal, () => make(goal, seededRandom(0), { wild: true }));
  return arbitraryOf(goal);
}

function goalFor(source: unknown, caller: string, entry: EntryPoint): Goal {
  const pattern = !matcherOf(source) && isStandardSchema(source) ? match`${source}` : source;
  requirePattern(pattern, caller, entry);
  return goalOf(undirected(matcherOf(pattern) as FilledTemplate));
}

function randomFor(options: FakeOptions): Random {
  requireOptions(options, ["seed"], "fake()");
  const { seed } = options;
  if (seed === undefined) return new Random(Math.random);
  if (!Number.isSafeInteger(seed)) throw badArgument("The option `seed`", "a whole number", seed);
  return seededRandom(seed);
}

function blaming(entry: EntryPoint, goal: Goal, work: () => unknown): unknown {
  try {
    return work();
  } catch (thrown) {
    const error = thrown instanceof Refusal ? thrown.toError(goal) : thrown;
    throw error instanceof Error ? blameCaller(error, entry) : error;
  }
}
