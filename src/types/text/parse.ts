import type { Pattern } from "./grammar.js";
import type { Levels, TooLong } from "./limits.js";
import type { Expected, Parsed } from "./lookahead.js";
import type { Next, Scan } from "./scan.js";
import type { Stop, Token } from "./token.js";

/** A whole pattern, with the name of its guard's hole if it has one. */
export interface Tree<Root = unknown, Guard = unknown> {
  root: Root;
  guard: Guard;
}

/** A `Tree`, the sentence for a syntax error, or `undefined` for text that is no literal or too large. */
export type Parse<Text extends string> =
  Record<never, never> extends Record<Text, unknown>
    ? undefined
    : Text extends TooLong
      ? undefined
      : Top<Pattern<Scan<Text>, Levels>> extends Parsed<infer Whole, infer After>
        ? After extends Stop<infer Sentence>
          ? Sentence
          : Whole
        : never;

type Top<Result> =
  Result extends Parsed<infer Root, infer At>
    ? At extends Token<"word", "if">
      ? Next<At> extends Token<"hole", infer Guard>
        ? Ended<Tree<Root, Guard>, Next<Next<At>>>
        : Expected<"a hole with a function after `if`", Next<At>>
      : Ended<Tree<Root, never>, At>
    : never;

type Ended<Whole, At> = At extends Token<"end"> ? Parsed<Whole, At> : Expected<"the end of the pattern", At>;
