import type { Rounds } from "./limits.js";
import type { EndsWord, Token, TooLarge } from "./token.js";

/** The letters, digits and underscores that a text starts with, as a token of the given kind. */
export type ScanWord<Text, Kind> =
  // Cutting at a space first keeps the strings short, and lets TypeScript reuse the answer for a word it has seen.
  LeadingWord<Text extends `${infer Head} ${string}` ? Head : Text> extends infer Word extends string
    ? Text extends `${Word}${infer Rest}`
      ? Token<Kind, Word, Rest>
      : never
    : TooLarge;

type LeadingWord<Text, Word extends string = "", Fuel = Rounds> = Text extends `${infer First}${infer Rest}`
  ? First extends EndsWord
    ? Word
    : Fuel extends `.${infer Less}`
      ? LeadingWord<Rest, `${Word}${First}`, Less>
      : undefined
  : Word;

export type IsCapitalised<Word> = Word extends `${infer First}${string}`
  ? First extends Lowercase<First>
    ? false
    : true
  : false;
