import type { Rounds } from "./limits.js";
import type { Stop, Token, TooLarge } from "./token.js";
import type { ScanWord } from "./words.js";

/** What follows a line comment. A lone carriage return ends one too. */
export type AfterLineComment<Text> = Text extends `${infer Line}\n${infer Rest}`
  ? Line extends `${string}\r${infer Tail}`
    ? `${Tail}\n${Rest}`
    : Rest
  : Text extends `${string}\r${infer Rest}`
    ? Rest
    : "";

/** What follows a block comment, or a stop. `Open` has a dot for each comment around the innermost. */
export type AfterBlockComment<Text, Open extends string = "", Fuel = Rounds> = Fuel extends `.${infer Less}`
  ? Text extends `${infer Body}*/${infer Rest}`
    ? `${Body}*` extends `${infer Before}/*${string}`
      ? AfterBlockComment<Text extends `${Before}/*${infer Inner}` ? Inner : never, `.${Open}`, Less>
      : Open extends `.${infer Outer}`
        ? AfterBlockComment<Rest, Outer, Less>
        : Rest
    : Stop<"This comment is never closed">
  : TooLarge;

/** A regex, from behind its opening slash. Its value is its body. */
export type ScanRegex<Text, Body extends string = "", InClass = false, Fuel = Rounds> = Fuel extends `.${infer Less}`
  ? Text extends `\\${infer Escaped}${infer Rest}`
    ? ScanRegex<Rest, `${Body}\\${Escaped}`, InClass, Less>
    : Text extends `${infer First}${infer Rest}`
      ? First extends "\r" | "\n"
        ? Unclosed
        : `${First}${InClass & boolean}` extends "/false"
          ? WithoutFlags<Body, Rest>
          : ScanRegex<Rest, `${Body}${First}`, First extends "[" ? true : First extends "]" ? false : InClass, Less>
      : Unclosed
  : TooLarge;

type Unclosed = Stop<"This regex is never closed">;

type WithoutFlags<Body, Text> =
  ScanWord<Text, "flags"> extends Token<"flags", unknown, infer Rest> ? Token<"regex", Body, Rest> : TooLarge;
