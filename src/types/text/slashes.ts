// Scans the tokens that start with a slash: comments and regexes.
import type { Lexeme, Skipped, Stop, TooLarge } from "./lexeme.js";
import type { Counter, Iterations } from "./limits.js";
import type { ScanWord } from "./words.js";

/** Scans a line comment, starting after its slashes. A lone carriage return also ends it. */
export type ScanLineComment<Text> = Text extends `${infer Line}\n${infer Rest}`
  ? Line extends `${string}\r${infer Tail}`
    ? Skipped<`${Tail}\n${Rest}`>
    : Skipped<Rest>
  : UnclosedComment;

/** Scans a block comment, starting after its opening mark. `Open` counts the enclosing comments, with one dot each. */
export type ScanBlockComment<
  Text,
  Open extends string = "",
  Remaining extends Counter = Iterations,
> = Remaining["hasMore"] extends true
  ? Text extends `${infer Body}*/${infer Rest}`
    ? `${Body}*` extends `${infer Before}/*${string}`
      ? ScanBlockComment<Text extends `${Before}/*${infer Inner}` ? Inner : never, `.${Open}`, Remaining["decremented"]>
      : Open extends `.${infer Outer}`
        ? ScanBlockComment<Rest, Outer, Remaining["decremented"]>
        : Skipped<Rest>
    : UnclosedComment
  : TooLarge;

type UnclosedComment = Stop<"This comment is never closed">;

/** Scans a regex, starting after its opening slash. The lexeme's value is the regex's body. */
export type ScanRegex<
  Text,
  Body extends string = "",
  InClass = false,
  Remaining extends Counter = Iterations,
> = Remaining["hasMore"] extends true
  ? Text extends `\\${infer Escaped}${infer Rest}`
    ? ScanRegex<Rest, `${Body}\\${Escaped}`, InClass, Remaining["decremented"]>
    : Text extends `${infer First}${infer Rest}`
      ? First extends "\r" | "\n"
        ? UnclosedRegex
        : `${First}${InClass & boolean}` extends "/false"
          ? WithoutFlags<Body, Rest>
          : ScanRegex<
              Rest,
              `${Body}${First}`,
              First extends "[" ? true : First extends "]" ? false : InClass,
              Remaining["decremented"]
            >
      : UnclosedRegex
  : TooLarge;

type UnclosedRegex = Stop<"This regex is never closed">;

type WithoutFlags<Body, Text> =
  ScanWord<Text, "flags"> extends Lexeme<"flags", unknown, infer Rest> ? Lexeme<"regex", Body, Rest> : TooLarge;
