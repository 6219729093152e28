/** A scanned token and the text that follows it. The kind of a punctuation mark is the mark itself. */
export interface Lexeme<Kind = unknown, Value = unknown, Rest = unknown> {
  kind: Kind;
  value: Value;
  rest: Rest;
}

/** White space or a comment. */
export type Skipped<Rest> = Lexeme<"skipped", "", Rest>;

/** Ends the parse with an error message. */
export type Stop<Sentence> = Lexeme<"stop", Sentence, "">;

/** Ends the parse without an error, because the text may be valid but is too large to infer types from. */
export type TooLarge = Stop<false>;

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
export type Space = " " | "\t" | "\r" | "\n" | "\f" | "\v" | "\u00a0" | "\u2028" | "\u2029" | "\ufeff";
export type Punctuation = "," | "?" | "@" | "|" | "&" | "(" | ")" | "[" | "]" | "{" | "}" | "<" | ">";
type Stray = "#" | "%" | "*" | "+" | ";" | "=" | "\\" | "^" | "`" | "~" | "‘" | "’" | "“" | "”";

export type NonLetter = Space | Punctuation | Stray | "!" | ":" | "." | "/" | "$" | "-" | '"' | "'";

/**
 * Types have no Unicode tables, so any character outside `NonLetter` is a letter. Indexing is faster than `extends`.
 */
export interface IsLetter extends Record<NonLetter, false> {
  [character: string]: boolean;
}
