import type { Rounds } from "./limits.js";
import type { Stop, Token, TooLarge } from "./token.js";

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

/** A string, from behind its opening quote. Its value is a plain `string` where an escape gives a character's code. */
export type ScanQuoted<
  Text,
  Quote extends string,
  Decoded extends string = "",
  Fuel = Rounds,
> = Text extends `${infer Body}${Quote}${infer Rest}`
  ? Body extends `${infer Plain}\\${string}`
    ? [Text, Fuel] extends [`${Plain}\\${infer Escape}${infer After}`, `.${infer Less}`]
      ? Escape extends keyof ShortEscapes
        ? ScanQuoted<After, Quote, Joined<Decoded, Plain, ShortEscapes[Escape]>, Less>
        : Escape extends "x" | "u" | "\r" | "\n"
          ? ScanQuoted<After, Quote, string, Less>
          : Stop<`\`\\${Escape}\` is not an escape`>
      : TooLarge
    : StringToken<Joined<Decoded, Body>, Rest>
  : Unclosed;

/** A raw string, from behind its `r`. */
export type ScanRaw<Text> = Text extends `${infer Hashes}"${infer Inside}`
  ? Inside extends `${infer Body}"${Hashes}${infer Rest}`
    ? StringToken<Joined<"", Body>, Rest>
    : Unclosed
  : Stop<"Unexpected `#`">;

/** Byte literals are the numbers that serde writes for them. */
export type AsBytes<Scanned, Type> =
  Scanned extends Token<"string", unknown, infer Rest> ? Token<"string", Type, Rest> : Scanned;

type StringToken<Value, Rest> = Rest extends string ? Token<"string", Value, Rest> : never;

/** The lexer reads a written CRLF as a line feed, which is not worth a loop here. */
type Joined<Decoded extends string, Plain extends string, Escaped extends string = ""> = string extends Decoded
  ? string
  : Plain extends `${string}\r${string}`
    ? string
    : `${Decoded}${Plain}${Escaped}`;
