import type { Site } from "../lexer/pattern-error.js";
import type { Check, Declared } from "./model.js";
import { Descent } from "./runtime/descent.js";

/** A name from `patterns({ … })`. It exists before its meaning does, so that names can refer to each other. */
export class DeclaredName implements Declared {
  readonly kind = "declared";
  declare target: Check;
  isRecursive = false;
  readonly #descent = new Descent<boolean>(this);

  constructor(
    readonly name: string,
    readonly site: Site,
  ) {}

  test(value: unknown): boolean {
    if (!this.isRecursive) return this.target.test(value);
    const results = typeof value === "object" ? this.#descent.results(false) : undefined;
    let verdict = results?.get(value);
    if (verdict !== undefined) return verdict;
    this.#descent.enter();
    try {
      verdict = this.target.test(value);
      results?.set(value, verdict);
      return verdict;
    } finally {
      this.#descent.leave();
    }
  }
}
