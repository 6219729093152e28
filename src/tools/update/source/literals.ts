// Finds the literals that may be patterns, and translates between a pattern's text and the file's.
import { HOLE_MARK, type PatternSource, type Span, templateSource } from "../../../lexer/source.js";
import { isCall, lastNameOf, type TreeNode, withoutTypes } from "./syntax-tree.js";

/** A tagged template, or a string that is the first argument of a call. A shared `match` may have any name. */
export interface Literal {
  readonly source: PatternSource;
  /** Where it is in the file, with its quotes. */
  readonly span: Span;
  /** The part of the call that a frame of the stack points into. */
  readonly callee: Span;
  readonly isNamedMatch: boolean;
  /** The quote that a backslash has to protect. There is none where the text is read raw. */
  readonly quote: string | undefined;
  /** The pieces of text between the holes. */
  readonly chunks: readonly Span[];
}

export interface Calls {
  readonly literals: readonly Literal[];
  /** The callees of the calls of `match` whose text is made at run time. */
  readonly computed: readonly Span[];
}

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const RAW_UNIT = /\r\n?|[\s\S]/g;
const COOKED_UNIT =
  /\\(?:x[\da-f]{2}|u[\da-f]{4}|u\{[\da-f]+\}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[\s\S])|\r\n?|[\s\S]/gi;

export function callsIn(nodes: readonly TreeNode[], text: string): Calls {
  const aliases = new Set(nodes.filter(({ imported }) => imported?.name === "match").map(({ local }) => local?.name));
  const literals: Literal[] = [];
  const computed: Span[] = [];
  for (const node of nodes) {
    const isTag = node.tag !== undefined && !isStringRaw(node, text);
    const [first] = isTag ? [node.quasi] : isCall(node) ? node.arguments : [];
    if (!first) continue;
    const name = lastNameOf(withoutTypes((node.tag ?? node.callee) as TreeNode));
    const isNamedMatch = /match$/i.test(name) || aliases.has(name);
    const callee = { start: node.start, end: first.start };
    const written = writtenIn(withoutTypes(first), isTag, text);
    if (written) literals.push({ ...written, callee, isNamedMatch, source: sourceOf(written, isTag, text) });
    else if (isNamedMatch) computed.push(callee);
  }
  return { literals, computed };
}

type Written = Pick<Literal, "span" | "quote" | "chunks">;

function writtenIn(node: TreeNode, isTag: boolean, text: string): Written | undefined {
  const isRaw = isStringRaw(node, text);
  const { type, start, end, quasis } = isRaw ? (node.quasi as TreeNode) : node;
  const span = { start, end };
  if (type === "StringLiteral") return { span, quote: text[start], chunks: [{ start: start + 1, end: end - 1 }] };
  if (type !== "TemplateLiteral" || !quasis || (quasis.length > 1 && !isTag)) return undefined;
  return {
    span,
    quote: isTag || isRaw ? undefined : "`",
    chunks: quasis.map((chunk) => ({ start: chunk.start, end: chunk.end })),
  };
}

function isStringRaw({ tag }: TreeNode, text: string): boolean {
  return tag !== undefined && text.slice(tag.start, tag.end) === "String.raw";
}

function sourceOf({ chunks, quote }: Written, isTag: boolean, text: string): PatternSource {
  const texts = chunks.map(({ start, end }) => {
    const written = text.slice(start, end);
    return /[\\\r]/.test(written)
      ? written.replace(quote ? COOKED_UNIT : RAW_UNIT, (unit) => meaningOf(unit))
      : written;
  });
  return isTag ? templateSource(texts) : { text: texts.join("") };
}

/** What one character, line end or escape of a literal stands for. */
function meaningOf(unit: string): string {
  if (unit.startsWith("\r")) return "\n";
  if (unit.length === 1) return unit;
  const escaped = unit.slice(1);
  if (/^[\r\n\u2028\u2029]/.test(escaped)) return "";
  if (/^[0-7]/.test(escaped)) return String.fromCharCode(Number.parseInt(escaped, 8));
  if (escaped.length === 1) return ESCAPES[escaped] ?? escaped;
  const code = Number.parseInt(escaped.replace(/[xu{}]/gi, ""), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : "";
}

/** For each offset in the pattern's text, and for its end, the offset in the file. */
export function fileOffsetsOf({ chunks, quote }: Literal, text: string): number[] {
  const offsets: number[] = [];
  for (const [index, { start, end }] of chunks.entries()) {
    for (const unit of text.slice(start, end).matchAll(quote ? COOKED_UNIT : RAW_UNIT)) {
      for (let count = meaningOf(unit[0]).length; count > 0; count--) offsets.push(start + unit.index);
    }
    offsets.push(...new Array<number>(index < chunks.length - 1 ? HOLE_MARK.length : 1).fill(end));
  }
  return offsets;
}

/** Whether a line may end inside the literal. */
export function allowsLineEnds({ quote }: Literal): boolean {
  return quote === undefined || quote === "`";
}

/** New pattern text as it has to be written inside the literal. It has no backtick and no `${`. */
export function spelledIn(literal: Literal, patternText: string, lineEnd: string): string {
  const { quote } = literal;
  const escaped = quote ? patternText.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) : patternText;
  return escaped.replaceAll("\n", allowsLineEnds(literal) ? lineEnd : "\\n");
}
