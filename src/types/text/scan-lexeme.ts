// The scanners of src/lexer, as types.
import type { Digit, IsLetter, Lexeme, NonLetter, Punctuation, Skipped, Space, Stop, TooLarge } from "./lexeme.js";
import type { Counter, Iterations } from "./limits.js";
import type { ScanNumber } from "./numbers.js";
import type { ScanBlockComment, ScanLineComment, ScanRegex } from "./slashes.js";
import type { AsBytes, ScanQuoted, ScanRaw } from "./strings.js";
import type { ScanWord } from "./words.js";

/** The first lexeme of a text. */
export type ScanLexeme<Text> = Text extends `${infer First}${infer Rest}`
  ? IsLetter[First] extends false
    ? First extends Punctuation
      ? Lexeme<First, First, Rest>
      : First extends Space
        ? Skipped<Rest>
        : First extends "/"
          ? ScanSlash<Rest>
          : ScanMark<First, Rest>
    : First extends Digit
      ? ScanNumber<Text, "">
      : First extends "r" | "b"
        ? ScanPrefixed<Text>
        : ScanWord<Text, "word">
  : Skipped<"">;

type ScanSlash<Text> = Text extends `/${infer Comment}`
  ? ScanLineComment<Comment>
  : Text extends `*${infer Comment}`
    ? ScanBlockComment<Comment>
    : ScanRegex<Text>;

type ScanMark<Mark extends string, Text> = Mark extends ":"
  ? Text extends `:${infer Rest}`
    ? Lexeme<"::", "::", Rest>
    : Lexeme<":", ":", Text>
  : Mark extends '"' | "'"
    ? ScanQuoted<Text, Mark>
    : Mark extends "."
      ? ScanDots<Text>
      : Mark extends "$"
        ? (Text extends `${infer First}${string}` ? First : " ") extends NonLetter | Digit
          ? Stop<"Expected a name after `$`">
          : ScanWord<Text, "hole">
        : Mark extends "-"
          ? ScanNegative<Text>
          : Mark extends "!"
            ? ScanBang<Text>
            : Stop<`Unexpected \`${Mark}\``>;

type ScanBang<Text> = Text extends `=${infer Rest}` ? Lexeme<"!=", "!=", Rest> : Lexeme<"!", "!", Text>;

type ScanDots<Text> = Text extends `.=${infer Rest}`
  ? Lexeme<"..=", "..=", Rest>
  : Text extends `..${string}`
    ? Stop<"Unexpected `...`. Write `..` for the other fields or elements">
    : Text extends `.${infer Rest}`
      ? Lexeme<"..", "..", Rest>
      : Stop<"Unexpected `.`">;

type ScanNegative<Text, Remaining extends Counter = Iterations> = Text extends `${Digit}${string}`
  ? ScanNumber<Text, "-">
  : Text extends `${Space}${infer Rest}`
    ? Remaining["hasMore"] extends true
      ? ScanNegative<Rest, Remaining["decremented"]>
      : TooLarge
    : Stop<"Unexpected `-`. A key with a dash goes in quotes">;

/** `r` and `b` also start raw strings, raw identifiers and byte literals. */
type ScanPrefixed<Text> = Text extends `r${'"' | '#"' | "##"}${string}`
  ? ScanRaw<Text extends `r${infer Rest}` ? Rest : never>
  : Text extends `r#${infer Rest}`
    ? ScanWord<Rest, "raw">
    : Text extends `b'${infer Rest}`
      ? AsBytes<ScanQuoted<Rest, "'">, number>
      : Text extends `b"${infer Rest}`
        ? AsBytes<ScanQuoted<Rest, '"'>, number[]>
        : Text extends `br${'"' | "#"}${string}`
          ? AsBytes<ScanRaw<Text extends `br${infer Rest}` ? Rest : never>, number[]>
          : ScanWord<Text, "word">;
