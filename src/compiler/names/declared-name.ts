import type { Site } from "../../lexer/pattern-error.js";
import type { Check, Declared } from "../model.js";
import { RecursionTracker } from "../runtime/recursion.js";

/**
 * A name from `patterns({ … })`. It is created before its definition is compiled, so that names can refer to each
 * other.
 */
export class DeclaredName implements Declared {
  readonly kind = "declared";
  declare meaning: Check;
  isRecursive = false;
  readonly #recursion = new RecursionTracker<boolean>(this);

  constructor(
    readonly name: string,
    readonly site: Site,
  ) {}

  test(value: unknown): boolean {
    if (!this.isRecursive) return this.meaning.test(value);
    const results = typeof value === "object" ? this.#recursion.results(false) : undefined;
    let verdict = results?.get(value);
    if (verdict !== undefined) return verdict;
    this.#recursion.enter();
    try {
      verdict = this.meaning.test(value);
      results?.set(value, verdict);
      return verdict;
    } finally {
      this.#recursion.leave();
    }
  }
}
