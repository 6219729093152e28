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
  hasTodo = false;
  readonly #recursion = new RecursionTracker<boolean>(this);
  readonly #testMeaning = (value: unknown): boolean => this.meaning.test(value);

  constructor(
    readonly name: string,
    readonly site: Site,
  ) {}

  test(value: unknown): boolean {
    return this.isRecursive ? this.#recursion.verdict(value, this.#testMeaning) : this.meaning.test(value);
  }
}
