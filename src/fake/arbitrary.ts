import type { Arbitrary, Random as FastCheckRandom, Stream, Value } from "fast-check";
import { identityOf } from "../compiler/runtime/identity.js";
import { library } from "../utils/lazy/library.js";
import type { Goal } from "./goal.js";
import { make } from "./make.js";
import { Refusal } from "./refusal.js";
import { type Draws, noDraws, Player, Recorder, smallerDraws } from "./shrinking.js";

/**
 * fast-check knows an arbitrary by its methods, so this one also works with another copy than ours, such as the one
 * that `import` gives.
 */
export function arbitraryOf(goal: Goal): Arbitrary<unknown> {
  const fc = library("fast-check");

  class PatternArbitrary extends fc.Arbitrary<unknown> {
    generate(source: FastCheckRandom): Value<unknown> {
      const recorder = new Recorder(() => source.nextInt(0, 2 ** 32 - 1) / 2 ** 32);
      try {
        return new fc.Value(make(goal, recorder, { wild: true }), recorder.draws);
      } catch (thrown) {
        throw thrown instanceof Refusal ? thrown.toError(goal) : thrown;
      }
    }

    canShrinkWithoutContext(_value: unknown): _value is unknown {
      return false;
    }

    shrink(_value: unknown, draws: unknown): Stream<Value<unknown>> {
      return new fc.Stream(smallerValues((draws as Draws | undefined) ?? noDraws()));
    }
  }

  function* smallerValues(draws: Draws): Generator<Value<unknown>> {
    // The value is made again, because the test may have changed the one that it got.
    const seen = new Set([identityOf(replay(goal, draws))]);
    for (const smaller of smallerDraws(draws)) {
      const value = replay(goal, smaller);
      if (value === undefined || seen.has(identityOf(value))) continue;
      seen.add(identityOf(value));
      yield new fc.Value(value, smaller);
    }
  }

  return new PatternArbitrary();
}

function replay(goal: Goal, draws: Draws): unknown {
  try {
    return make(goal, new Player(draws), { wild: true });
  } catch (thrown) {
    if (thrown instanceof Refusal) return undefined;
    throw thrown;
  }
}
