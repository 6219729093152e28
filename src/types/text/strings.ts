import type { Lexeme, Stop, TooLarge } from "./lexeme.js";
import type { Counter, Iterations } from "./limits.js";

interface ShortEscapes {
  n: "\n";
  r: "\r";
  t: "\t";
  b: "\b";
  f: "\f";
  "0": "\0";
  "\\": "\\";
  '"': '"';
  "'": "'";
  "/": "/";
  "`": "`";
  $: "$";
}

type Unclosed = Stop<"This string is never closed">;

/**
 * Scans a string, starting after its opening quote. The value widens to `string` if it has an escape such as `\x41`.
 */
export type ScanQuoted<
  Text,
  Quote extends string,
  Decoded extends string = "",
  Remaining extends Counter = Iterations,
> = Text extends `${infer Body}${Quote}${infer Rest}`
  ? Body extends `${infer Plain}\\${string}`
    ? [Text, Remaining["hasMore"]] extends [`${Plain}\\${infer Escape}${infer After}`, true]
      ? Escape extends keyof ShortEscapes
        ? ScanQuoted<After, Quote, Joined<Decoded, Plain, ShortEscapes[Escape]>, Remaining["decremented"]>
        : Escape extends "x" | "u" | "\r" | "\n"
          ? ScanQuoted<After, Quote, string, Remaining["decremented"]>
          : Stop<`\`\\${Escape}\` is not an escape`>
      : TooLarge
    : StringLexeme<Joined<Decoded, Body>, Rest>
  : Unclosed;

/** Scans a raw string, starting after its `r`. */
export type ScanRaw<Text> = Text extends `${infer Hashes}"${infer Inside}`
  ? Inside extends `${infer Body}"${Hashes}${infer Rest}`
    ? StringLexeme<Joined<"", Body>, Rest>
    : Unclosed
  : Stop<"Unexpected `#`">;

/** Byte literals are the numbers that serde writes for them. */
export type AsBytes<Scanned, Type> =
  Scanned extends Lexeme<"string", unknown, infer Rest> ? Lexeme<"string", Type, Rest> : Scanned;

type StringLexeme<Value, Rest> = Rest extends string ? Lexeme<"string", Value, Rest> : never;

/** Text with a carriage return widens to `string`, since converting CRLF as the lexer does would need another loop. */
type Joined<Decoded extends string, Plain extends string, Escaped extends string = ""> = string extends Decoded
  ? string
  : Plain extends `${string}\r${string}`
    ? string
    : `${Decoded}${Plain}${Escaped}`;
