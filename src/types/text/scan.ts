// The tokeniser of src/lexer, as types. The parser asks for one token at a time, so no long tuple is ever copied.
import type { Rounds } from "./limits.js";
import type { ScanNumber } from "./numbers.js";
import type { AfterBlockComment, AfterLineComment, ScanRegex } from "./slashes.js";
import type { AsBytes, ScanQuoted, ScanRaw } from "./strings.js";
import type { Digit, EndsWord, Punctuation, Space, Stop, Token, TooLarge } from "./token.js";
import type { ScanWord } from "./words.js";

/** The first token of a text. */
export type Scan<Text, Fuel = Rounds> = Text extends `${infer First}${infer Rest}`
  ? First extends Space | "/"
    ? Fuel extends `.${infer Less}`
      ? First extends Space
        ? Scan<Rest, Less>
        : Rest extends `/${infer Comment}`
          ? Scan<AfterLineComment<Comment>, Less>
          : Rest extends `*${infer Comment}`
            ? Scan<AfterBlockComment<Comment>, Less>
            : ScanRegex<Rest>
      : TooLarge
    : First extends Punctuation
      ? Token<First, First, Rest>
      : First extends EndsWord
        ? ScanMark<First, Rest>
        : First extends Digit
          ? ScanNumber<Text, "">
          : First extends "r" | "b"
            ? ScanPrefixed<Text>
            : ScanWord<Text, "word">
  : Text extends string
    ? Token<"end", "", "">
    : Text;

/** The token after this one. */
export type Next<Current> = Current extends Token<string, unknown, infer Rest> ? Scan<Rest> : never;

type ScanMark<Mark extends string, Text> = Mark extends ":"
  ? Text extends `:${infer Rest}`
    ? Token<"::", "::", Rest>
    : Token<":", ":", Text>
  : Mark extends '"' | "'"
    ? ScanQuoted<Text, Mark>
    : Mark extends "."
      ? ScanDots<Text>
      : Mark extends "$"
        ? Text extends "" | `${EndsWord | Digit}${string}`
          ? Stop<"Expected a name after `$`">
          : ScanWord<Text, "hole">
        : Mark extends "-"
          ? ScanNegative<Text>
          : Stop<`Unexpected \`${Mark}\``>;

type ScanDots<Text> = Text extends `.=${infer Rest}`
  ? Token<"..=", "..=", Rest>
  : Text extends `..${string}`
    ? Stop<"Unexpected `...`. Write `..` for the other fields or elements">
    : Text extends `.${infer Rest}`
      ? Token<"..", "..", Rest>
      : Stop<"Unexpected `.`">;

type ScanNegative<Text, Fuel = Rounds> = Text extends `${Digit}${string}`
  ? ScanNumber<Text, "-">
  : Text extends `${Space}${infer Rest}`
    ? Fuel extends `.${infer Less}`
      ? ScanNegative<Rest, Less>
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
