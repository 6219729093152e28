// Text → a chain of tokens. The text is cut at spaces first: TypeScript remembers its answer for a chunk that it has
// seen, such as `String,`, and short strings are cheap to take apart.
import type { Lexeme } from "./lexeme.js";
import type { Fuel, Rounds } from "./limits.js";
import type { ScanLexeme } from "./scan-lexeme.js";

/** The parser reads these by index, which costs a fraction of what comparing object types does. */
export interface Token {
  kind: unknown;
  value: unknown;
  next: Token;
}

/** The lexeme's rest is what is left of its chunk, and `Tail` the text behind that. */
interface TokenAt<Found extends Lexeme, Tail> {
  kind: Found["kind"];
  value: Found["value"];
  next: Found["rest"] extends "" ? FromText<Tail> : FromChunk<ScanLexeme<Found["rest"]>, Found["rest"], Tail>;
}

/** The end of the text, or a stop. No rule accepts a stop, so it travels to the top with no checks on the way. */
export interface Last<Kind, Value> {
  kind: Kind;
  value: Value;
  next: this;
}

/** With the added line end and space, every comment and every chunk has an end. */
export type Tokenise<Text extends string> = FromText<`${Text}\n `>;

type FromText<Text> = Text extends `${infer Chunk} ${infer Tail}`
  ? FromChunk<ScanLexeme<Chunk>, Chunk, Tail>
  : Last<"end", "">;

type FromChunk<Found extends Lexeme, Chunk, Tail> = Found["kind"] extends "skipped" | "stop"
  ? FromAnywhere<`${Chunk & string} ${Tail & string}`, Rounds>
  : TokenAt<Found, Tail>;

/** The slow way, for white space, comments, and strings or regexes that go on past a space. */
type FromAnywhere<Text, Left extends Fuel> = Text extends ""
  ? Last<"end", "">
  : Left["isLeft"] extends false
    ? Last<"stop", false>
    : Text extends `    ${infer Outdented}`
      ? FromAnywhere<Outdented, Left["less"]>
      : Text extends `${infer Chunk} ${infer Tail}`
        ? ScanLexeme<Chunk> extends infer Found extends Lexeme
          ? Found["kind"] extends "skipped" | "stop"
            ? FromLongLexeme<ScanLexeme<Text>, Left>
            : TokenAt<Found, Tail>
          : never
        : never;

type FromLongLexeme<Found extends Lexeme, Left extends Fuel> = Found["kind"] extends "skipped"
  ? FromAnywhere<Found["rest"], Left["less"]>
  : Found["kind"] extends "stop"
    ? Last<"stop", Found["value"]>
    : TokenAt<Lexeme<Found["kind"], Found["value"], "">, Found["rest"]>;
