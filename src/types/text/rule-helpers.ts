// What the rules in grammar.ts share: their result type, their errors, and the lookahead tests of src/parser.
import type { Anything } from "./syntax.js";
import type { Last, Token } from "./tokens.js";

/** The node that a rule built, and the first token after it. */
// biome-ignore lint/suspicious/noExplicitAny: with `Token`, checking a result would walk the rest of the chain
export interface Parsed<Node = unknown, After = any> {
  node: Node;
  after: After;
}

/** Like `Parsed`, but evaluates its arguments now. TypeScript would otherwise defer them and hit its nesting limit. */
export type Built<Node, After> = After extends unknown ? Parsed<Node, After> : never;

export type GaveUp = Parsed<Anything, Last<"stop", false>>;

/** Stops with an error message, unless the parse has already stopped with an earlier one. */
export type Refused<Sentence, At extends Token> = At["kind"] extends "stop"
  ? Parsed<Anything, At>
  : Parsed<Anything, Last<"stop", Sentence>>;

export type Expected<What extends string, At extends Token> = Refused<`Expected ${What}, but ${Seen<At>}`, At>;

type Seen<At extends Token> = At["kind"] extends "end"
  ? "the pattern ends"
  : At["kind"] extends "string" | "number" | "regex" | "hole"
    ? `found a ${At["kind"]}`
    : `found \`${At["value"] & string}\``;

export type AnyWord = "word" | "raw";
export type EndsItem = "," | ")" | "]" | "}" | ">" | "end";

/** The token's text if it is a plain word, and so could be a keyword. Otherwise it is `""`. */
export type KeywordAt<At extends Token> = At["kind"] extends "word" ? At["value"] : "";

export type Past<Kind, At extends Token> = At["kind"] extends Kind ? At["next"] : At;

/** Skips any `ref` and `mut` to reach the name that is bound. */
export type BoundWord<At extends Token> = At["value"] extends "ref"
  ? PastModifier<"mut", PastModifier<"ref", At>>
  : At["value"] extends "mut"
    ? PastModifier<"mut", At>
    : At;

type PastModifier<Modifier, At extends Token> = IsModifier<Modifier, At> extends true ? At["next"] : At;

type IsModifier<Modifier, At extends Token> = [KeywordAt<At>, At["next"]["kind"]] extends [Modifier, AnyWord]
  ? [KeywordAt<At["next"]>, At["next"]["next"]["kind"]] extends ["as", AnyWord | "hole"]
    ? false
    : true
  : false;

/** Whether the word can only start a binding. */
export type IsBindingAhead<At extends Token> = At["next"]["kind"] extends "@"
  ? true
  : At["kind"] extends "raw"
    ? At["next"]["kind"] extends "::"
      ? false
      : true
    : At["next"]["kind"] extends AnyWord
      ? KeywordAt<At["next"]> extends "as"
        ? true
        : IsModifier<"ref" | "mut", At>
      : false;

/** Whether `..` or `name @ ..` is the whole of the next item. `At` is past any modifiers. */
export type IsRestAhead<At extends Token> = At["kind"] extends ".."
  ? IsLastDots<At>
  : At["next"]["kind"] extends "@"
    ? At["next"]["next"]["kind"] extends ".."
      ? At["kind"] extends AnyWord
        ? IsLastDots<At["next"]["next"]>
        : false
      : false
    : false;

type IsLastDots<Dots extends Token> = Dots["next"]["kind"] extends EndsItem ? true : false;
