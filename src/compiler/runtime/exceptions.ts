// Handles exceptions that users' code throws during a match.

import { PatternError } from "../../lexer/pattern-error.js";
import type { PatternSource } from "../../lexer/source.js";
import { isRestestError } from "../../utils/errors/restest-error.js";
import { blameCaller, type EntryPoint } from "../../utils/errors/stack.js";
import { isPlainObject, isReadable, isThenable } from "../../utils/values/kinds.js";
import { NESTED, type Tester } from "../model.js";

/** How many `!` enclose the check that is running, through holes and names too. */
export const negations = { open: 0 };

/** Wraps an exception so that the handlers on its way out do not turn it into a mismatch. */
export class PassedOn {
  constructor(readonly thrown: unknown) {}
}

/** What a user's function threw, where that counts as a mismatch. */
export class Thrown {
  constructor(readonly thrown: unknown) {}
}

/**
 * Calls a user's function. An exception counts as a mismatch, except under `!`, where a mismatch would become a pass.
 */
export function attempt<Result>(action: (value: unknown) => Result, value: unknown): Result | Thrown {
  const open = negations.open;
  // The function may run matches of its own.
  negations.open = 0;
  try {
    return action(value);
  } catch (thrown) {
    if (open > 0) throw new PassedOn(thrown);
    return new Thrown(thrown);
  } finally {
    negations.open = open;
  }
}

export function refusePromise(value: unknown, caller?: unknown): void {
  if (caller !== NESTED && isThenable(value) && !isPlainObject(value)) {
    throw new Misuse("A pattern was given a promise. Put `await` before the value.");
  }
}

/** The error for a match that was given the wrong value by mistake. Users see it as a plain `TypeError`. */
export class Misuse extends TypeError {}

export function isMisuse(thrown: unknown): thrown is Misuse {
  return isReadable(thrown) && thrown instanceof Misuse;
}

/** Handles an exception that ended a match. One from a getter counts as a mismatch, and any other is rethrown. */
export function mismatchOrRethrow(thrown: unknown, source: PatternSource, entry: EntryPoint, caller?: unknown): false {
  if (caller === NESTED) throw thrown;
  if (!isReadable(thrown)) return false;
  if (thrown instanceof PassedOn) throw thrown.thrown;
  if (thrown instanceof Misuse || thrown instanceof PatternError) throw blameCaller(thrown, entry);
  if (isRestestError(thrown)) throw thrown;
  if (isStackOverflow(thrown)) throw blameCaller(outOfStack(source), entry);
  return false;
}

/** Wraps a test with the handling of promises and exceptions. Generated code has the same handling inline. */
export function testerOf(verdict: (value: unknown) => boolean, source: PatternSource): Tester {
  return function test(value: unknown, caller?: unknown): boolean {
    try {
      refusePromise(value, caller);
      return verdict(value);
    } catch (thrown) {
      return mismatchOrRethrow(thrown, source, test, caller);
    }
  };
}

export function outOfStack(source: PatternSource): PatternError {
  const site = { source, span: { start: 0, end: source.text.length } };
  return new PatternError(
    site,
    "This pattern went past the limit of the call stack",
    "Nest it less deeply, or simplify a regex that repeats a group over a long string.",
  );
}

export function isStackOverflow(thrown: unknown): boolean {
  const error = thrown as Partial<Error> | null | undefined;
  return error?.name === "RangeError" && /call stack/i.test(String(error.message));
}
