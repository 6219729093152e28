import { fill } from "../../../compiler/fill.js";
import type { FilledTemplate } from "../../../compiler/matcher.js";
import { compile, type Template } from "../../../compiler/template.js";
import { PatternError } from "../../../lexer/pattern-error.js";
import { type PatternText, type Rewritten, sourceOfText } from "../protocol.js";

/** Finds what a pattern was before the command rewrote it. */
export class Versions {
  readonly #originals = new WeakMap<Template, readonly Template[]>();

  constructor(private readonly rewritten: readonly Rewritten[]) {}

  /** Several patterns may have been given the same text. Only the command can tell which this is, so it hears of all. */
  of(matcher: FilledTemplate, text: PatternText): FilledTemplate[] {
    const { template, values, refinements } = matcher;
    const originals =
      this.#originals.get(template) ??
      this.rewritten.filter((entry) => entry.text === text).flatMap((entry) => originalOf(entry, template));
    this.#originals.set(template, originals);
    if (originals.length === 0) return [matcher];
    const types = refinements.filter(({ name }) => name !== undefined);
    return originals.map((original) => fill(original, values).refinedBy(types));
  }
}

function originalOf({ original }: Rewritten, { scope }: Template): Template[] {
  try {
    return [compile(sourceOfText(original), scope)];
  } catch (error) {
    // It belongs to a `match` with other names.
    if (error instanceof PatternError) return [];
    throw error;
  }
}
