import { fill } from "../../../compiler/fill.js";
import type { FilledTemplate } from "../../../compiler/matcher.js";
import { compile, type Template } from "../../../compiler/template.js";
import { PatternError } from "../../../lexer/pattern-error.js";
import { type Briefing, type PatternText, type Rewritten, sourceOfText } from "../protocol.js";

/** The pattern to note facts about, and the parts of it that may change if not all may. */
interface Version {
  readonly matcher: FilledTemplate;
  readonly changedParts: ReadonlySet<string> | undefined;
}

type Original = { readonly template: Template; readonly changedParts: ReadonlySet<string> };

const NOTHING: ReadonlySet<string> = new Set();

/** Finds what a pattern was before the command rewrote it. */
export class Versions {
  readonly #rewritten: readonly Rewritten[] | undefined;
  readonly #originals = new WeakMap<Template, readonly Original[]>();

  constructor({ rewritten }: Briefing) {
    this.#rewritten = rewritten;
  }

  /** Several patterns may have been given the same text. Only the command can tell which this is, so it hears of all. */
  of(matcher: FilledTemplate, text: PatternText): Version[] {
    if (!this.#rewritten) return [{ matcher, changedParts: undefined }];
    const { template, values, refinements } = matcher;
    const originals =
      this.#originals.get(template) ??
      this.#rewritten.filter((entry) => entry.text === text).flatMap((entry) => originalOf(entry, template));
    this.#originals.set(template, originals);
    if (originals.length === 0) return [{ matcher, changedParts: NOTHING }];
    const types = refinements.filter(({ name }) => name !== undefined);
    return originals.map(({ template: original, changedParts }) => ({
      matcher: fill(original, values).refinedBy(types),
      changedParts,
    }));
  }
}

function originalOf({ original, changedParts }: Rewritten, { scope }: Template): Original[] {
  try {
    return [{ template: compile(sourceOfText(original), scope), changedParts: new Set(changedParts) }];
  } catch (error) {
    // It belongs to a `match` with other names.
    if (error instanceof PatternError) return [];
    throw error;
  }
}
