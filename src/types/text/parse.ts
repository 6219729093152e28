import type { Pattern } from "./grammar.js";
import type { IsTooLong, Levels } from "./limits.js";
import type { Expected, KeywordAt, Parsed } from "./rule-helpers.js";
import type { Token, Tokenise } from "./tokens.js";

/** A whole pattern, with the name of its guard's hole if it has one. */
export interface Tree<Root = unknown, Guard = unknown> {
  root: Root;
  guard: Guard;
}

/** Gives a `Tree`, the message of a syntax error, or `false` if the text is too large or is not a literal type. */
export type Parse<Text extends string> =
  Record<never, never> extends Record<Text, unknown>
    ? false
    : IsTooLong<Text> extends true
      ? false
      : Pattern<Tokenise<Text>, Levels> extends infer Root extends Parsed
        ? TreeOrError<Top<Root>>
        : never;

type TreeOrError<Whole extends Parsed> = Whole["after"]["kind"] extends "stop"
  ? Whole["after"]["value"]
  : Whole["node"];

type Top<Root extends Parsed> =
  KeywordAt<Root["after"]> extends "if"
    ? Guarded<Root["node"], Root["after"]["next"]>
    : Ended<Tree<Root["node"], never>, Root["after"]>;

type Guarded<Root, At extends Token> = At["kind"] extends "hole"
  ? Ended<Tree<Root, At["value"]>, At["next"]>
  : Expected<"a hole with a function after `if`", At>;

type Ended<Whole, At extends Token> = At["kind"] extends "end"
  ? Parsed<Whole, At>
  : Expected<"the end of the pattern", At>;
