import { type CustomPatternMatcherReturn, createToken, type IToken, Lexer, type TokenType } from "chevrotain";
import { scanNumber } from "./numbers.js";
import { lexicalError, type Scanner } from "./scanner.js";
import { scanComment, scanRegex } from "./slashes.js";
import type { PatternSource, Span } from "./source.js";
import { scanString } from "./strings.js";
import { SPACES, scanHole, scanSpace, scanWord } from "./words.js";

export const LONGEST_SOURCE = 1024 * 1024;
const NO_SOURCE: PatternSource = { text: "" };

// Chevrotain gives a token's scanner only the text, and ours need the holes too.
let scanning = NO_SOURCE;

function scanned(
  name: string,
  scan: Scanner<unknown>,
  firstCharacters: (string | number)[],
  group?: string,
): TokenType {
  const pattern = (text: string, start: number): CustomPatternMatcherReturn | null => {
    const found = scan(scanning, start);
    if (!found) return null;
    const result: CustomPatternMatcherReturn = [text.slice(start, found.end)];
    result.payload = found.payload;
    return result;
  };
  return createToken({ name, pattern, start_chars_hint: firstCharacters, line_breaks: false, ...(group && { group }) });
}

function punctuation(text: string): TokenType {
  return createToken({ name: text, pattern: text });
}

// Chevrotain groups characters above 255 into buckets of 255 codes, so listing one code per bucket covers them all.
const WORD_STARTS = Array.from({ length: 192 + 256 }, (_, at) => (at < 192 ? 65 + at : (at - 190) * 255));

export const Text = scanned("STRING", scanString, [..."\"'rb"]);
export const Numeral = scanned("NUMBER", scanNumber, [..."-0123456789"]);
export const Word = scanned("WORD", scanWord, WORD_STARTS);
export const Regex = scanned("REGEX", scanRegex, ["/"]);
export const Hole = scanned("HOLE", scanHole, ["$"]);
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

export const VOCABULARY: TokenType[] = [
  scanned("SPACE", scanSpace, [...SPACES], Lexer.SKIPPED),
  scanned("COMMENT", scanComment, ["/"], Lexer.SKIPPED),
  ...[Text, Numeral, Word, Regex, Hole, DotsEqual, Dots, Colons, Colon, Comma, Question, At, Pipe, Ampersand],
  ...[NotEqual, Bang],
  ...BRACKETS.keys(),
  ...CLOSING_BRACKETS,
];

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

let lexer: Lexer | undefined;

export function tokenize(source: PatternSource): IToken[] {
  const { text } = source;
  if (text.length * 3 > LONGEST_SOURCE && Buffer.byteLength(text) > LONGEST_SOURCE) {
    throw lexicalError(source, 0, 1, "This pattern is past the size limit of 1 MB", "Pass large values through holes.");
  }
  lexer ??= new Lexer(VOCABULARY, { positionTracking: "onlyOffset", recoveryEnabled: false, skipValidations: true });
  scanning = source;
  try {
    const { tokens, errors } = lexer.tokenize(text);
    if (errors[0]) throw strayCharacter(source, errors[0].offset);
    return tokens;
  } finally {
    scanning = NO_SOURCE;
  }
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
