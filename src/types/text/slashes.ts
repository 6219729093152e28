import type { Lexeme, Skipped, Stop, TooLarge } from "./lexeme.js";
import type { Fuel, Rounds } from "./limits.js";
import type { ScanWord } from "./words.js";

/** A line comment, from behind its slashes. A lone carriage return ends one too. */
export type ScanLineComment<Text> = Text extends `${infer Line}\n${infer Rest}`
  ? Line extends `${string}\r${infer Tail}`
    ? Skipped<`${Tail}\n${Rest}`>
    : Skipped<Rest>
  : UnclosedComment;

/** A block comment, from behind its opening mark. `Open` has a dot for each comment around the innermost. */
export type ScanBlockComment<Text, Open extends string = "", Left extends Fuel = Rounds> = Left["isLeft"] extends true
  ? Text extends `${infer Body}*/${infer Rest}`
    ? `${Body}*` extends `${infer Before}/*${string}`
      ? ScanBlockComment<Text extends `${Before}/*${infer Inner}` ? Inner : never, `.${Open}`, Left["less"]>
      : Open extends `.${infer Outer}`
        ? ScanBlockComment<Rest, Outer, Left["less"]>
        : Skipped<Rest>
    : UnclosedComment
  : TooLarge;

type UnclosedComment = Stop<"This comment is never closed">;

/** A regex, from behind its opening slash. Its value is its body. */
export type ScanRegex<
  Text,
  Body extends string = "",
  InClass = false,
  Left extends Fuel = Rounds,
> = Left["isLeft"] extends true
  ? Text extends `\\${infer Escaped}${infer Rest}`
    ? ScanRegex<Rest, `${Body}\\${Escaped}`, InClass, Left["less"]>
    : Text extends `${infer First}${infer Rest}`
      ? First extends "\r" | "\n"
        ? UnclosedRegex
        : `${First}${InClass & boolean}` extends "/false"
          ? WithoutFlags<Body, Rest>
          : ScanRegex<
              Rest,
              `${Body}${First}`,
              First extends "[" ? true : First extends "]" ? false : InClass,
              Left["less"]
            >
      : UnclosedRegex
  : TooLarge;

type UnclosedRegex = Stop<"This regex is never closed">;

type WithoutFlags<Body, Text> =
  ScanWord<Text, "flags"> extends Lexeme<"flags", unknown, infer Rest> ? Lexeme<"regex", Body, Rest> : TooLarge;
