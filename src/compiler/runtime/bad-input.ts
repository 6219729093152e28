import { isReadable } from "../../utils/values/kinds.js";
import { negations } from "./exceptions.js";

/**
 * Says why a form cannot tell whether a value matches: the text is not JSON, say, or the key to sort by is missing. That
 * is a mismatch even under `!`, so there it is thrown, and the outermost negation catches it and fails.
 */
export class BadInput {
  constructor(
    readonly why: string,
    /** Whether `why` tells nothing of the value's content, so that a report can give it for a hidden credential too. */
    readonly quotesNothing = false,
  ) {}
}

export function failEnclosingNegation(badInput: BadInput): void {
  if (negations.open > 0) throw badInput;
}

/** For a negation that has caught something while it was still open. Rethrows all but a `BadInput` that ends here. */
export function caughtBadInput(thrown: unknown): BadInput {
  if (negations.open === 1 && isReadable(thrown) && thrown instanceof BadInput) return thrown;
  throw thrown;
}
