// Builds the AST nodes that have no patterns inside them from their tokens.
import type { IToken } from "chevrotain";
import type { Span } from "../lexer/source.js";
import type { QuotedText } from "../lexer/strings.js";
import { spanOf } from "../lexer/tokens.js";
import type { Atom, Binder, Hole, Interpolation, Literal, Name } from "./ast.js";

export const KEYWORD_VALUES: ReadonlyMap<string, boolean | null> = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

export function holeOf(token: IToken): Hole {
  return { kind: "hole", key: token.payload, span: spanOf(token) };
}

export function numberOf(token: IToken): Literal {
  const spelling = token.image.replace(/\s/g, "").replace(/\.$/, ".0");
  return { kind: "literal", value: token.payload, spelling, span: spanOf(token) };
}

/** Quoted text. Byte literals are the numbers that serde writes for them. */
export function quotedOf(token: IToken): Atom {
  const { parts, singleQuoted, isBytes }: QuotedText = token.payload;
  const span = spanOf(token);
  if (!isBytes) {
    const text = textOf(token);
    return typeof text === "string" ? { kind: "literal", value: text, singleQuoted, span } : text;
  }
  const bytes = Array.from(
    Buffer.from(String(parts[0]), "latin1"),
    (value): Literal => ({ kind: "literal", value, spelling: String(value), span }),
  );
  return singleQuoted && bytes[0] ? bytes[0] : { kind: "list", bracket: "[", elements: bytes, span };
}

export function textOf(token: IToken): string | Interpolation {
  const { parts }: QuotedText = token.payload;
  if (parts.length === 1) return String(parts[0]);
  return {
    kind: "interpolation",
    parts: parts.map((part) => (typeof part === "string" ? part : { kind: "hole", key: part.index, span: part.span })),
    span: spanOf(token),
  };
}

export function nameOf(words: readonly IToken[], span: Span): Name {
  return { kind: "name", path: words.map((word) => word.payload), span };
}

/** `true`, `false` and `null` are lexed as words, because they can be keys too. */
export function keywordOrName(name: Name): Literal | Name {
  const value = KEYWORD_VALUES.get(name.path.join("::"));
  return value === undefined ? name : { kind: "literal", value, span: name.span };
}

export function binderOf(modifiers: readonly IToken[], word: IToken): Binder {
  return { name: word.payload, spelling: [...modifiers, word].map(({ image }) => image).join(" "), span: spanOf(word) };
}
