/** A token, with the text that follows it. The kind of a punctuation mark is the mark itself. */
export interface Token<Kind = string, Value = unknown, Rest = string> {
  kind: Kind;
  value: Value;
  rest: Rest;
}

/** Ends the parse with a sentence. No rule accepts this token, so it travels to the top with no checks on the way. */
export type Stop<Sentence> = Token<"stop", Sentence, "">;

/** Ends the parse of a text that may well be valid. */
export type TooLarge = Stop<undefined>;

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
export type Space = " " | "\t" | "\r" | "\n" | "\f" | "\v" | "\u00a0" | "\u2028" | "\u2029" | "\ufeff";
export type Punctuation = "," | "?" | "@" | "|" | "&" | "!" | "(" | ")" | "[" | "]" | "{" | "}" | "<" | ">";
export type Stray = "#" | "%" | "*" | "+" | ";" | "=" | "\\" | "^" | "`" | "~" | "‘" | "’" | "“" | "”";

/** Types have no Unicode tables, so any character but these counts as a letter. */
export type EndsWord = Space | Punctuation | Stray | ":" | "." | "/" | "$" | "-" | '"' | "'";
