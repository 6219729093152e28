import { lexicalError, matchAt, type Scanned, type Scanner } from "./scanner.js";
import { HOLE_MARK, type PatternSource, type Span } from "./source.js";

export interface QuotedText {
  /** Alternating pieces of decoded text and holes. The first and last are always text. */
  readonly parts: readonly (string | { readonly index: number; readonly span: Span })[];
  readonly singleQuoted: boolean;
  /** Written with Rust's `b` prefix. */
  readonly isBytes: boolean;
}

const OPENING = /(b?)(?:r(#*)"|["'])/y;
const PLAIN_RUN = /[^"'\\$\r]+/y;
const CODE_ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F][\da-fA-F_]*)\})/y;
const LINE_CONTINUATION = /\\\r?\n[ \t\r\n]*/y;
// The backtick and the dollar are here because a template's raw text keeps the backslash that protects them.
const SHORT_ESCAPES: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", 0: "\0" }),
  ...Array.from("\\\"'/`$", (character): [string, string] => [character, character]),
]);

export const scanString: Scanner<QuotedText> = (source, start) => {
  const opening = matchAt(OPENING, source.text, start);
  if (!opening) return undefined;
  const [written, prefix, hashes] = opening;
  const isBytes = prefix === "b";
  const span = { start, end: start + written.length };
  const { end, payload: parts } =
    hashes === undefined ? scanEscaped(source, span, isBytes) : scanRaw(source, span, hashes);
  const singleQuoted = written.endsWith("'");
  if (isBytes) {
    const [text] = parts;
    const isAscii = /^[\0-\x7f]*$/.test(source.text.slice(start, end));
    if (!isAscii || typeof text !== "string" || /[^\0-\xff]/.test(text) || (singleQuoted && text.length !== 1)) {
      throw lexicalError(source, start, end, "A byte literal takes only ASCII and `\\x` escapes, and `b'…'` just one");
    }
  }
  return { end, payload: { parts, singleQuoted, isBytes } };
};

function scanRaw(source: PatternSource, opening: Span, hashes: string): Scanned<QuotedText["parts"]> {
  const closing = `"${hashes}`;
  const close = source.text.indexOf(closing, opening.end);
  if (close < 0) throw unclosed(source, opening, closing);
  refuseHoles(source, opening.end, close, "a raw string", "Use plain quotes, where a hole is joined as text.");
  return { end: close + closing.length, payload: [source.text.slice(opening.end, close).replaceAll("\r\n", "\n")] };
}

function scanEscaped(source: PatternSource, opening: Span, isBytes: boolean): Scanned<QuotedText["parts"]> {
  const { text } = source;
  const closing = text.charAt(opening.end - 1);
  const parts: QuotedText["parts"][number][] = [];
  let decoded = "";
  let at = opening.end;
  while (text[at] !== closing) {
    if (at >= text.length) throw unclosed(source, opening, closing);
    const index = source.holes?.get(at);
    if (index !== undefined) {
      parts.push(decoded, { index, span: { start: at, end: at + HOLE_MARK.length } });
      decoded = "";
      at += HOLE_MARK.length;
    } else if (text[at] === "\\" && at + 1 < text.length) {
      const { end, payload } = scanEscape(source, at, isBytes);
      decoded += payload;
      at = end;
    } else {
      const run = matchAt(PLAIN_RUN, text, at)?.[0] ?? text.charAt(at);
      if (!text.startsWith("\r\n", at)) decoded += run;
      at += run.length;
    }
  }
  return { end: at + 1, payload: [...parts, decoded] };
}

function scanEscape(source: PatternSource, start: number, isBytes: boolean): Scanned<string> {
  const { text } = source;
  const short = SHORT_ESCAPES.get(text.charAt(start + 1));
  if (short !== undefined) return { end: start + 2, payload: short };
  const continuation = matchAt(LINE_CONTINUATION, text, start);
  if (continuation) return { end: start + continuation[0].length, payload: "" };

  const found = matchAt(CODE_ESCAPE, text, start);
  if (!found) {
    const written = `\\${String.fromCodePoint(text.codePointAt(start + 1) ?? 0)}`;
    const fix = 'For a backslash, write `\\\\` or use a raw string: r"c:\\dir".';
    throw lexicalError(source, start, start + written.length, `\`${written}\` is not an escape`, fix);
  }
  const [written, byte, unit, point = ""] = found;
  const end = start + written.length;
  const code = Number.parseInt(byte ?? unit ?? point.replaceAll("_", ""), 16);
  if (byte !== undefined && code > 0x7f && !isBytes) {
    throw lexicalError(source, start, end, "`\\x` goes up to `\\x7f`", `Write \`\\u{${byte}}\` for that character.`);
  }
  if (code > 0x10ffff) throw lexicalError(source, start, end, `\`${written}\` is past the last code point, 10FFFF`);
  return { end, payload: String.fromCodePoint(code) };
}

/** Throws if a hole stands between two offsets. */
export function refuseHoles(source: PatternSource, start: number, end: number, place: string, fix: string): void {
  for (let at = start; at < end; at++) {
    if (source.holes?.has(at)) {
      throw lexicalError(source, at, at + HOLE_MARK.length, `A hole cannot stand in ${place}`, fix);
    }
  }
}

function unclosed(source: PatternSource, opening: Span, closing: string): Error {
  return lexicalError(
    source,
    opening.start,
    source.text.length,
    "This string is never closed",
    `End it with \`${closing}\`.`,
  );
}
