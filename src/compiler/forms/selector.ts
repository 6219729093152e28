// Builds the views that take a selector: `xpath` and `css`.
import { PatternError } from "../../lexer/pattern-error.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import { STRINGS, STRINGS_OR_BYTES } from "../checks/value-kinds.js";
import { MarkupError } from "../markup/markup-error.js";
import { BadInput } from "../runtime/bad-input.js";
import { SIMPLE_VIEW, type ViewForm } from "./form.js";

// The XPath parser can take time in the square of an expression's length.
const LONGEST_SELECTOR = 10_000;

type Select<Output> = (document: string | Uint8Array) => Output;

interface SelectorLanguage<Output> {
  /** What a selector is called, such as "CSS selector". */
  readonly noun: string;
  readonly example: string;
  readonly yields: TsType<Output>;
  compile(selector: string): Select<Output>;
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
      const select = orBadInput(() => compile(selector));
      if (select instanceof BadInput) {
        const fix = advice(selector) ?? `For example: \`${example}\`.`;
        throw new PatternError(site, `This is not a valid ${noun}: ${select.why}`, fix);
      }
      return { decode: (document) => orBadInput(() => select(document)) };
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
