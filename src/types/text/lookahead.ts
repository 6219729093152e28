// What the parser's rules share: their result, their errors, and the gates of src/parser/grammar.ts.
import type { Next } from "./scan.js";
import type { Anything, Binding } from "./syntax.js";
import type { Stop, Token } from "./token.js";

/** What a rule built, and the first token that it left. */
export interface Parsed<Node = unknown, After = unknown> {
  node: Node;
  after: After;
}

/** Builds a `Parsed` from computed parts. Written in place, it would put off computing them and nest ever deeper. */
export type Built<Node, After> = After extends unknown ? Parsed<Node, After> : never;

export type AnyWord<Value = unknown> = Token<"word" | "raw", Value>;
export type EndsItem = Token<"," | ")" | "]" | "}" | ">" | "end">;

/** Stops at a token that does not belong. An earlier stop is passed on. */
export type Expected<What extends string, Found> =
  Found extends Token<"stop"> ? Parsed<Anything, Found> : Built<Anything, Stop<`Expected ${What}, but ${Seen<Found>}`>>;

type Seen<Found> =
  Found extends Token<infer Kind extends string, infer Value>
    ? Kind extends "end"
      ? "the pattern ends"
      : Kind extends "string" | "number" | "regex" | "hole"
        ? `found a ${Kind}`
        : `found \`${Value & string}\``
    : never;

/** The word that a binder binds, behind any `ref` and `mut`. */
export type BoundWord<At> = At extends Token<"word", "ref" | "mut"> ? Past<"mut", Past<"ref", At>> : At;

type Past<Modifier, At> =
  At extends Token<"word", Modifier>
    ? Next<At> extends AnyWord
      ? [Next<At>, Next<Next<At>>] extends [Token<"word", "as">, Token<"word" | "raw" | "hole">]
        ? At
        : Next<At>
      : At
    : At;

/** Whether the word can only start a binding. */
export type IsBindingAhead<At> =
  Next<At> extends Token<"@"> | Token<"word", "as">
    ? true
    : At extends Token<"raw">
      ? Next<At> extends Token<"::">
        ? false
        : true
      : BoundWord<At> extends At
        ? false
        : true;

/** The pattern for `..` or `name @ ..`, if that is the whole of the next item. */
export type RestAhead<At> =
  At extends Token<"..">
    ? RestBefore<Next<At>, Anything>
    : BoundWord<At> extends AnyWord<infer Binder>
      ? Next<BoundWord<At>> extends infer Mark extends Token<"@">
        ? Next<Mark> extends Token<"..">
          ? RestBefore<Next<Next<Mark>>, Binding<Binder, Anything>>
          : undefined
        : undefined
      : undefined;

type RestBefore<After, Inner> = After extends EndsItem ? Parsed<Inner, After> : undefined;
