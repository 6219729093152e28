// Turns text into a linked list of tokens. The text is first split into chunks at spaces, because TypeScript caches the
// result for a chunk that it has seen, such as `String,`, and short strings are cheap to take apart.
import type { Lexeme } from "./lexeme.js";
import type { Counter, Iterations } from "./limits.js";
import type { ScanLexeme } from "./scan-lexeme.js";

/** The parser reads tokens by indexed access, which is much cheaper than comparing object types with `extends`. */
export interface Token {
  kind: unknown;
  value: unknown;
  next: Token;
}

/** `Found["rest"]` is the remainder of the current chunk, and `Tail` is the text after that chunk. */
interface TokenAt<Found extends Lexeme, Tail> {
  kind: Found["kind"];
  value: Found["value"];
  next: Found["rest"] extends "" ? FromText<Tail> : FromChunk<ScanLexeme<Found["rest"]>, Found["rest"], Tail>;
}

/**
 * The end of the text, or an error. No rule accepts a "stop" token, so an error reaches the top without extra checks.
 */
export interface Last<Kind, Value> {
  kind: Kind;
  value: Value;
  next: this;
}

/** Appends a line end and a space, so that the last comment and the last chunk are terminated too. */
export type Tokenise<Text extends string> = FromText<`${Text}\n `>;

type FromText<Text> = Text extends `${infer Chunk} ${infer Tail}`
  ? FromChunk<ScanLexeme<Chunk>, Chunk, Tail>
  : Last<"end", "">;

type FromChunk<Found extends Lexeme, Chunk, Tail> = Found["kind"] extends "skipped" | "stop"
  ? FromAnywhere<`${Chunk & string} ${Tail & string}`, Iterations>
  : TokenAt<Found, Tail>;

/** The slow path, for white space, comments, and strings or regexes that contain a space. */
type FromAnywhere<Text, Remaining extends Counter> = Text extends ""
  ? Last<"end", "">
  : Remaining["hasMore"] extends false
    ? Last<"stop", false>
    : Text extends `    ${infer Outdented}`
      ? FromAnywhere<Outdented, Remaining["decremented"]>
      : Text extends `${infer Chunk} ${infer Tail}`
        ? ScanLexeme<Chunk> extends infer Found extends Lexeme
          ? Found["kind"] extends "skipped" | "stop"
            ? FromLongLexeme<ScanLexeme<Text>, Remaining>
            : TokenAt<Found, Tail>
          : never
        : never;

type FromLongLexeme<Found extends Lexeme, Remaining extends Counter> = Found["kind"] extends "skipped"
  ? FromAnywhere<Found["rest"], Remaining["decremented"]>
  : Found["kind"] extends "stop"
    ? Last<"stop", Found["value"]>
    : TokenAt<Lexeme<Found["kind"], Found["value"], "">, Found["rest"]>;
