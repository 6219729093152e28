import type { Digit, Lexeme, TooLarge } from "./lexeme.js";
import type { PastFifteenCharacters, PastSixCharacters } from "./limits.js";
import type { ScanWord } from "./words.js";

export type NarrowInteger = `${"u" | "i"}${8 | 16 | 32}`;
export type WideInteger = `${"u" | "i"}${64 | 128 | "size"}`;

/** Scans a number from its first digit. The lexeme's value is the TypeScript type of the values that equal it. */
export type ScanNumber<Text, Sign extends string> =
  WithExponent<WithFraction<ScanWord<Text, "number">>> extends Lexeme<"number", infer Spelling, infer Rest>
    ? NumberOf<WithoutSuffix<WithoutUnderscores<Spelling>>, Sign> extends infer Type
      ? Lexeme<"number", Type, Rest>
      : never
    : TooLarge;

type WithFraction<Whole> =
  Whole extends Lexeme<"number", infer Digits extends string, `.${infer Rest}`>
    ? Rest extends `.${string}`
      ? Whole
      : Rest extends `${Digit}${string}`
        ? Continued<`${Digits}.`, Rest>
        : Lexeme<"number", Digits, Rest>
    : Whole;

type WithExponent<Mantissa> =
  Mantissa extends Lexeme<"number", infer Digits extends `${string}${"e" | "E"}`, `${infer Sign}${infer Rest}`>
    ? Sign extends "+" | "-"
      ? Continued<Sign extends "-" ? `${Digits}-` : Digits, Rest>
      : Mantissa
    : Mantissa;

type Continued<Start extends string, Text> =
  ScanWord<Text, "number"> extends Lexeme<"number", infer More extends string, infer Rest>
    ? Lexeme<"number", `${Start}${More}`, Rest>
    : TooLarge;

type WithoutUnderscores<Text> = Text extends `${infer Before}_${infer After}`
  ? WithoutUnderscores<`${Before}${After}`>
  : Text;

type WithoutSuffix<Text> = Text extends `${infer Digits}${NarrowInteger | WideInteger}`
  ? Digits
  : Text extends `0x${string}`
    ? Text
    : Text extends `${infer Digits}f${32 | 64}`
      ? Lowercase<Digits>
      : Lowercase<Text & string>;

/** Fifteen decimal or thirteen hexadecimal digits stay below 2^53, where no response has a `bigint`. */
type NumberOf<Digits, Sign extends string> = Digits extends `0${"x" | "o" | "b"}${string}`
  ? WideIf<Digits, PastFifteenCharacters>
  : Digits extends `${infer Mantissa}e${infer Exponent}`
    ? Exponent extends Digit | `-${string}`
      ? WideIf<WholePart<Mantissa>, PastSixCharacters>
      : number | bigint
    : WholePart<Digits> extends PastFifteenCharacters
      ? number | bigint
      : `${Sign}${Digits & string}` extends `${infer Exact extends number}`
        ? Exact
        : number;

type WholePart<Digits> = Digits extends `${infer Whole}.${string}` ? Whole : Digits;

type WideIf<Digits, Long> = Digits extends Long ? number | bigint : number;
