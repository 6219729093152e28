// Extracts a pattern's text as it will be at run time, and maps offsets in it back to offsets in the file.
import type { AST, SourceCode } from "eslint";
import type { Node, TemplateLiteral } from "estree";
import { type LiteralPlace, type PatternSource, type Span, sourceOfLiteral, spansInFile } from "../../inspect/index.js";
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

export function tagText(template: TemplateLiteral, file: string): WrittenText {
  return textAt({ chunks: chunksOf(template), reading: "tag" }, file);
}

/** The text of a string, a template without holes or a `String.raw` template. */
export function literalText(expression: Node, file: string): WrittenText | undefined {
  const node = withoutAssertions(expression);
  if (node.type === "Literal" && typeof node.value === "string") {
    const [open, close] = node.range as Range;
    return { ...textAt({ chunks: [{ start: open + 1, end: close - 1 }], reading: "cooked" }, file), quote: file[open] };
  }
  const isRaw = node.type === "TaggedTemplateExpression" && isStringRaw(node.tag);
  const template = isRaw ? node.quasi : node;
  if (template.type !== "TemplateLiteral" || template.expressions.length > 0) return undefined;
  return textAt({ chunks: chunksOf(template), reading: isRaw ? "raw" : "cooked" }, file);
}

/** The range of a template's element takes in the delimiters. */
function chunksOf({ quasis }: TemplateLiteral): Span[] {
  return quasis.map(({ range, tail }) => {
    const [open, close] = range as Range;
    return { start: open + 1, end: close - (tail ? 1 : 2) };
  });
}

function isStringRaw(tag: Node): boolean {
  return (
    tag.type === "MemberExpression" && keyOf(tag.object) === "String" && keyOf(tag.property, tag.computed) === "raw"
  );
}

/** An empty span is mapped to the character after it. */
function textAt(literal: LiteralPlace, file: string): WrittenText {
  const spans = spansInFile(literal, file);
  const spanAt = (offset: number): Span => spans[Math.min(offset, spans.length - 1)] as Span;
  return {
    source: sourceOfLiteral(literal, file),
    rangeOf: ({ start, end }) => [spanAt(start).start, spanAt(Math.max(start, end - 1)).end],
  };
}
