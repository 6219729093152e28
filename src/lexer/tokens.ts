import { createToken, type IToken, type TokenType } from "chevrotain";
import { scanNumber } from "./numbers.js";
import { lexicalError, type Scanner } from "./scanner.js";
import { scanComment, scanRegex } from "./slashes.js";
import type { PatternSource, Span } from "./source.js";
import { scanString } from "./strings.js";
import { scanHole, scanSpace, scanWord } from "./words.js";

export const LONGEST_SOURCE = 1024 * 1024;

function punctuation(text: string): TokenType {
  return createToken({ name: text });
}

export const Text = createToken({ name: "STRING" });
export const Numeral = createToken({ name: "NUMBER" });
export const Word = createToken({ name: "WORD" });
export const Regex = createToken({ name: "REGEX" });
export const Hole = createToken({ name: "HOLE" });
export const DotsEqual = punctuation("..=");
export const Dots = punctuation("..");
export const Colons = punctuation("::");
export const Colon = punctuation(":");
export const Comma = punctuation(",");
export const Question = punctuation("?");
export const At = punctuation("@");
export const Pipe = punctuation("|");
export const Ampersand = punctuation("&");
export const NotEqual = punctuation("!=");
export const Bang = punctuation("!");
export const OpenParen = punctuation("(");
export const CloseParen = punctuation(")");
export const OpenSquare = punctuation("[");
export const CloseSquare = punctuation("]");
export const OpenBrace = punctuation("{");
export const CloseBrace = punctuation("}");
export const OpenAngle = punctuation("<");
export const CloseAngle = punctuation(">");

/** Each opening bracket with its closing one. */
export const BRACKETS: ReadonlyMap<TokenType, TokenType> = new Map([
  [OpenParen, CloseParen],
  [OpenSquare, CloseSquare],
  [OpenBrace, CloseBrace],
  [OpenAngle, CloseAngle],
]);
export const CLOSING_BRACKETS: ReadonlySet<TokenType> = new Set(BRACKETS.values());

/** A mark comes before any shorter one that it starts with. */
const PUNCTUATION: readonly TokenType[] = [
  ...[DotsEqual, Dots, Colons, Colon, Comma, Question, At, Pipe, Ampersand, NotEqual, Bang],
  ...BRACKETS.keys(),
  ...CLOSING_BRACKETS,
];

/** In the order in which they are tried, so that `b"…"` is a string and not a word. */
const SCANNERS: ReadonlyMap<TokenType, Scanner<unknown>> = new Map<TokenType, Scanner<unknown>>([
  [Text, scanString],
  [Numeral, scanNumber],
  [Word, scanWord],
  [Regex, scanRegex],
  [Hole, scanHole],
]);

export const VOCABULARY: TokenType[] = [...SCANNERS.keys(), ...PUNCTUATION];

const STRAY_CHARACTER_FIXES: readonly (readonly [RegExp, string])[] = [
  [/^\.\.\./, "Write `..` for the other fields or elements, `rest @ ..` to bind them, and `..=` for a range."],
  [/^\.\d/, "A number starts with a digit: `0.5`."],
  [/^\./, `Write \`::\` in a path, \`\${a.b}\` for a value, and nested braces for a nested field.`],
  [/^-\$/, "Put the sign inside the hole."],
  [/^-/, 'A key with a dash goes in quotes: `"content-type": …`.'],
  [
    /^=/,
    "Write `name: pattern` for a field. To compare, write `5` for equal, `!= 5` for unequal, or a range such as `5..`.",
  ],
  [/^;/, "Separate fields and elements with `,`."],
  [/^\*/, "Write `_` for any value."],
  [/^#[a-z[]/, "For Karate's markers, write a type such as `Uuid`, `String` or `Some(_)`. A comment starts with `//`."],
  [/^#/, "A comment starts with `//`."],
  [/^[‘’“”]/, "Use straight quotes."],
];

/** Chevrotain's own lexer would only call the same scanners, and it takes about 10 ms to prepare. */
export function tokenize(source: PatternSource): IToken[] {
  const { text } = source;
  if (text.length * 3 > LONGEST_SOURCE && Buffer.byteLength(text) > LONGEST_SOURCE) {
    throw lexicalError(source, 0, 1, "This pattern is past the size limit of 1 MB", "Pass large values through holes.");
  }
  const tokens: IToken[] = [];
  let offset = 0;
  while (offset < text.length) {
    const skipped = scanSpace(source, offset) ?? scanComment(source, offset);
    if (skipped) {
      offset = skipped.end;
      continue;
    }
    const token = tokenAt(source, offset);
    tokens.push(token);
    offset += token.image.length;
  }
  return tokens;
}

function tokenAt(source: PatternSource, start: number): IToken {
  const mark = PUNCTUATION.find(({ name }) => source.text.startsWith(name, start));
  if (mark) return tokenOf(mark, mark.name, start, undefined);
  for (const [type, scan] of SCANNERS) {
    const found = scan(source, start);
    if (found) return tokenOf(type, source.text.slice(start, found.end), start, found.payload);
  }
  throw strayCharacter(source, start);
}

function tokenOf(tokenType: TokenType, image: string, startOffset: number, payload: unknown): IToken {
  return { image, startOffset, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx as number, payload };
}

export function spanOf(token: IToken): Span {
  return { start: token.startOffset, end: token.startOffset + token.image.length };
}

function strayCharacter(source: PatternSource, offset: number): Error {
  const start = offset >= 2 && source.text.startsWith("...", offset - 2) ? offset - 2 : offset;
  const ahead = source.text.slice(start, start + 3);
  const stray = ahead === "..." ? ahead : String.fromCodePoint(ahead.codePointAt(0) ?? 0);
  const fix = STRAY_CHARACTER_FIXES.find(([sign]) => sign.test(ahead))?.[1];
  return lexicalError(source, start, start + stray.length, `Unexpected \`${stray}\``, fix);
}
