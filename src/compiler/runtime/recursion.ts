// Limits and caches the matching of recursive names.
import { PatternError } from "../../lexer/pattern-error.js";
import type { Declared } from "../model.js";
import { negations } from "./exceptions.js";

const MOST_RECURSIONS = 1000;

/**
 * Tracks one recursive name during a match. It enforces the depth limit and caches results, because alternatives that
 * share a recursive field would otherwise take exponential time.
 */
export class RecursionTracker<Result> {
  readonly #declared: Declared;
  #depth = 0;
  #results: Map<unknown, Result>[] = [];

  constructor(declared: Declared) {
    this.#declared = declared;
  }

  /** The results so far. Those under `!` are kept apart, because exceptions count differently there. */
  results(isThorough: boolean): Map<unknown, Result> {
    const index = Number(isThorough) * 2 + Number(negations.open > 0);
    this.#results[index] ??= new Map();
    return this.#results[index];
  }

  /** Runs a test one level further in. A name with no alternatives never meets a value twice, so need not remember. */
  verdict(
    this: RecursionTracker<boolean>,
    value: unknown,
    test: (value: unknown) => boolean,
    remembers = true,
  ): boolean {
    const results = remembers && typeof value === "object" ? this.results(false) : undefined;
    let verdict = results?.get(value);
    if (verdict !== undefined) return verdict;
    this.enter();
    try {
      verdict = test(value);
      results?.set(value, verdict);
      return verdict;
    } finally {
      this.leave();
    }
  }

  enter(): void {
    if (this.#depth > MOST_RECURSIONS) {
      const { name, site } = this.#declared;
      const problem = `\`${name}\` went past the recursion limit of 1,000 levels into the value`;
      throw new PatternError(site, problem, "Does the value contain itself?");
    }
    this.#depth++;
  }

  leave(): void {
    if (--this.#depth === 0) this.#results = [];
  }
}
