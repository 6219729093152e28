// Extracts a pattern's text as it will be at run time, and maps offsets in it back to offsets in the file.
import type { AST, SourceCode } from "eslint";
import type { Node, TemplateLiteral } from "estree";
import { HOLE_MARK, type PatternSource, type Span, templateSource } from "../../inspect/index.js";
import { keyOf, withoutAssertions } from "./keys.js";

type Range = [start: number, end: number];

export interface WrittenText {
  readonly source: PatternSource;
  /** The quote around a string literal. A template has none, since quotes need no escape in it. */
  readonly quote?: string;
  rangeOf(span: Span): Range;
}

/** Where a span of the pattern stands in the file, as a report wants it. */
export function locationOf(text: WrittenText, span: Span, sourceCode: SourceCode): AST.SourceLocation {
  const [start, end] = text.rangeOf(span);
  return { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
}

/** Matches the source of one code unit in a template's raw text. */
const RAW_UNIT = /\r\n|./gs;
/** Matches one character or escape in a string literal, which stands for at most one code point. */
const COOKED_UNIT = /\\(?:u\{\w+\}|u\w{4}|x\w\w|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|.)|\r\n|./gs;
const LINE_CONTINUATION = /^\\[\r\n\u2028\u2029]/;

export function tagText({ quasis }: TemplateLiteral, file: string): WrittenText {
  const places: Range[] = [];
  const chunks = quasis.map(({ range, tail }, index) => {
    // Parsers disagree about line ends in `raw`, so it is read from the file. The range takes in the delimiters.
    const [open, close] = range as Range;
    const [start, end] = [open + 1, close - (tail ? 1 : 2)];
    const written = file.slice(start, end);
    for (const unit of written.matchAll(RAW_UNIT)) places.push(placeOf(unit, start));
    const next = quasis[index + 1]?.range;
    if (next) places.push(...Array.from(HOLE_MARK, (): Range => [end, next[0] + 1]));
    else places.push([end, close]);
    return written.replace(/\r\n?/g, "\n");
  });
  return located(templateSource(chunks), places);
}

/** The text of a string, a template without holes or a `String.raw` template. */
export function literalText(expression: Node, file: string): WrittenText | undefined {
  const node = withoutAssertions(expression);
  if (node.type === "TaggedTemplateExpression") {
    if (!isStringRaw(node.tag) || node.quasi.expressions.length > 0) return undefined;
    const { source, rangeOf } = tagText(node.quasi, file);
    return { source: { text: source.text }, rangeOf };
  }
  const text = fixedValue(node);
  if (typeof text !== "string") return undefined;
  const [open, close] = node.range as Range;
  const places: Range[] = [];
  for (const unit of file.slice(open + 1, close - 1).matchAll(COOKED_UNIT)) {
    if (LINE_CONTINUATION.test(unit[0])) continue;
    const isPair = unit[0].startsWith("\\u{") && (text.codePointAt(places.length) ?? 0) > 0xffff;
    places.push(placeOf(unit, open + 1), ...(isPair ? [placeOf(unit, open + 1)] : []));
  }
  places.push([close - 1, close]);
  return { ...located({ text }, places), quote: node.type === "Literal" ? file[open] : undefined };
}

function fixedValue(node: Node): unknown {
  if (node.type === "Literal") return node.value;
  return node.type === "TemplateLiteral" && node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
}

function isStringRaw(tag: Node): boolean {
  return (
    tag.type === "MemberExpression" && keyOf(tag.object) === "String" && keyOf(tag.property, tag.computed) === "raw"
  );
}

function placeOf(unit: RegExpExecArray, base: number): Range {
  return [base + unit.index, base + unit.index + unit[0].length];
}

/**
 * `places` holds the range in the file of each code unit, and last that of the closing quote. An empty span is mapped
 * to the character after it.
 */
function located(source: PatternSource, places: readonly Range[]): WrittenText {
  const placeAt = (offset: number): Range => places[Math.min(offset, places.length - 1)] as Range;
  return { source, rangeOf: ({ start, end }) => [placeAt(start)[0], placeAt(Math.max(start, end - 1))[1]] };
}
