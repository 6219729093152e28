import type { IsLetter, Lexeme, TooLarge } from "./lexeme.js";
import type { Counter, Iterations } from "./limits.js";

/** The letters, digits and underscores that a text starts with. */
export type ScanWord<Text, Kind> = WordBefore<AfterWord<Text, Iterations>, Text, Kind>;

type WordBefore<Rest, Text, Kind> = Rest extends ""
  ? Lexeme<Kind, Text, "">
  : Text extends `${infer Word}${Rest & string}`
    ? Lexeme<Kind, Word, Rest>
    : TooLarge;

/** Skips four characters in each iteration, because inference spends much of its time here. */
type AfterWord<Text, Remaining extends Counter> = Text extends `${infer A}${infer B}${infer C}${infer D}${infer Rest}`
  ? IsLetter[A] extends false
    ? Text
    : IsLetter[B] extends false
      ? `${B}${C}${D}${Rest}`
      : IsLetter[C] extends false
        ? `${C}${D}${Rest}`
        : IsLetter[D] extends false
          ? `${D}${Rest}`
          : Remaining["hasMore"] extends true
            ? AfterWord<Rest, Remaining["decremented"]>
            : false
  : // The intersection stops this from being a tail call, so TypeScript caches the result for each ending.
    AfterShortWord<Text> & string;

type AfterShortWord<Text> = Text extends `${infer First}${infer Rest}`
  ? IsLetter[First] extends false
    ? Text
    : AfterShortWord<Rest>
  : "";

export type IsCapitalised<Word> = Word extends `${infer First}${string}`
  ? First extends Lowercase<First>
    ? false
    : true
  : false;
