// Reads the pattern in a literal of JavaScript, and says where in the file each part of it stands.
import { HOLE_MARK, type PatternSource, type Span, templateSource } from "../../lexer/source.js";

/** A string or a template. Parsers disagree about escapes and line ends, so only its place is taken from them. */
export interface LiteralPlace {
  /** The stretches of the file between its quotes and its holes. */
  readonly chunks: readonly Span[];
  /** A `tag` and `String.raw` keep their backslashes, and only a tag has holes. */
  readonly reading: "tag" | "raw" | "cooked";
}

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
// Each matches one character, line end or escape.
const RAW_UNIT = /\r\n?|[\s\S]/g;
const COOKED_UNIT =
  /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[\s\S])|\r\n?|[\s\S]/g;

/** The text as it will be at run time. */
export function sourceOfLiteral({ chunks, reading }: LiteralPlace, file: string): PatternSource {
  const texts = chunks.map(({ start, end }) => {
    const written = file.slice(start, end);
    return /[\\\r]/.test(written) ? written.replace(unitsOf(reading), meaningOf) : written;
  });
  return reading === "tag" ? templateSource(texts) : { text: texts.join("") };
}

/** For each offset in the pattern's text, what stands for it in the file. The last is the closing quote. */
export function spansInFile({ chunks, reading }: LiteralPlace, file: string): Span[] {
  const spans: Span[] = [];
  for (const [index, { start, end }] of chunks.entries()) {
    for (const unit of file.slice(start, end).matchAll(unitsOf(reading))) {
      const span = { start: start + unit.index, end: start + unit.index + unit[0].length };
      for (let count = meaningOf(unit[0]).length; count > 0; count--) spans.push(span);
    }
    const next = chunks[index + 1];
    if (next) spans.push(...new Array<Span>(HOLE_MARK.length).fill({ start: end, end: next.start }));
    else spans.push({ start: end, end: end + 1 });
  }
  return spans;
}

function unitsOf(reading: LiteralPlace["reading"]): RegExp {
  return reading === "cooked" ? COOKED_UNIT : RAW_UNIT;
}

function meaningOf(unit: string): string {
  if (unit.startsWith("\r")) return "\n";
  if (unit.length === 1) return unit;
  const escaped = unit.slice(1);
  if (/^[\r\n\u2028\u2029]/.test(escaped)) return "";
  if (/^[0-7]/.test(escaped)) return String.fromCharCode(Number.parseInt(escaped, 8));
  if (escaped.length === 1) return ESCAPES[escaped] ?? escaped;
  const code = Number.parseInt(escaped.replace(/[xu{}]/g, ""), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : "";
}
