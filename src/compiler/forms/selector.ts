// Builds the views that take a selector: `xpath` and `css`.
import { PatternError } from "../../lexer/pattern-error.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import { STRINGS, STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { type CompiledSelector, MarkupError } from "../markup/markup-error.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// The XPath parser can take time in the square of an expression's length.
const LONGEST_SELECTOR = 10_000;

interface SelectorLanguage<Output> {
  /** What a selector is called, such as "CSS selector". */
  readonly noun: string;
  readonly example: string;
  readonly yields: TsType<Output>;
  compile(selector: string): CompiledSelector<Output>;
  /** What to write in place of a selector that is in the style of another tool. */
  advice(selector: string): string | undefined;
}

export function selectorView<Output>(language: SelectorLanguage<Output>): ViewForm<string | Uint8Array, Output> {
  const { noun, example, yields, compile, advice } = language;
  return {
    ...SIMPLE_VIEW,
    parameters: [{ accepts: STRINGS, count: "one", example }],
    selects: true,
    demands: STRINGS_OR_BYTES,
    yields,
    remark: () => `selected by the ${noun}`,
    decoder(values, site) {
      const selector = values[0] as string;
      if (selector.length > LONGEST_SELECTOR) {
        const fix = "Select with a shorter one, and compare the text in the pattern.";
        throw new PatternError(site, `This ${noun} is past the limit of 10,000 characters`, fix);
      }
      const compiled = orBadInput(() => compile(selector));
      if (compiled instanceof BadInput) {
        const fix = advice(selector) ?? `For example: \`${example}\`.`;
        throw new PatternError(site, `This is not a valid ${noun}: ${compiled.why}`, fix);
      }
      return {
        decode: (document) => orBadInput(() => compiled.select(document)),
        advice(document): string | undefined {
          const text = orBadInput(() => compiled.advice?.(document));
          return text instanceof BadInput ? undefined : text;
        },
      };
    },
  };
}

function orBadInput<Result>(action: () => Result): Result | BadInput {
  try {
    return action();
  } catch (error) {
    if (error instanceof MarkupError) return new BadInput(error.message);
    throw error;
  }
}
