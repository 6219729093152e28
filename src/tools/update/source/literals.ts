// Finds the literals that may be patterns.
import { type LiteralPlace, type PatternSource, type Span, sourceOfLiteral } from "../../inspect/index.js";
import { isCall, lastNameOf, type TreeNode, withoutTypes } from "./syntax-tree.js";

/**
 * A tagged template, a string that is the first argument of a call, or one that is the value of a property and so may
 * declare a name. A shared `match` may have any name.
 */
export interface Literal extends LiteralPlace {
  readonly source: PatternSource;
  /** Where it is in the file, with its quotes. */
  readonly span: Span;
  /** The part of the call that a frame of the stack points into. */
  readonly callee: Span;
  readonly isNamedMatch: boolean;
  /** The quote that a backslash has to protect. There is none where the text is read raw. */
  readonly quote: string | undefined;
  readonly typeArgument?: TreeNode | undefined;
}

export interface Calls {
  readonly literals: readonly Literal[];
  /** The callees of the calls of `match` whose text is made at run time. */
  readonly computed: readonly Span[];
}

export function callsIn(nodes: readonly TreeNode[], text: string): Calls {
  const aliases = new Set(nodes.filter(({ imported }) => imported?.name === "match").map(({ local }) => local?.name));
  const literals: Literal[] = [];
  const computed: Span[] = [];
  for (const node of nodes) {
    const declared = node.type === "ObjectProperty" && declarationAt(node, text);
    if (declared) literals.push(declared);
    const isTag = node.tag !== undefined && !isStringRaw(node, text);
    const firstArgument = isCall(node) ? node.arguments[0] : undefined;
    const first = isTag ? node.quasi : firstArgument;
    if (!first) continue;
    const name = lastNameOf(withoutTypes((node.tag ?? node.callee) as TreeNode));
    const isNamedMatch = /match$/i.test(name) || aliases.has(name);
    const callee = { start: node.start, end: first.start };
    const written = writtenIn(withoutTypes(first), isTag, text);
    const typeArgument = node.typeParameters?.params?.[0];
    if (written)
      literals.push({ ...written, callee, isNamedMatch, typeArgument, source: sourceOfLiteral(written, text) });
    else if (isNamedMatch) computed.push(callee);
  }
  return { literals, computed };
}

function declarationAt({ key, value, parent: object }: TreeNode, text: string): Literal | undefined {
  const written = writtenIn(withoutTypes(value as TreeNode), false, text);
  if (!written || !object) return undefined;
  const source = { ...sourceOfLiteral(written, text), defines: String(key?.name ?? key?.value) };
  const callee = { start: (isCall(object.parent) ? object.parent : object).start, end: object.start };
  return { ...written, source, callee, isNamedMatch: true };
}

type Written = Pick<Literal, "span" | "quote" | "chunks" | "reading">;

function writtenIn(node: TreeNode, isTag: boolean, text: string): Written | undefined {
  const isRaw = isStringRaw(node, text);
  const { type, start, end, quasis } = isRaw ? (node.quasi as TreeNode) : node;
  const span = { start, end };
  if (type === "StringLiteral") {
    return { span, quote: text[start], chunks: [{ start: start + 1, end: end - 1 }], reading: "cooked" };
  }
  if (type !== "TemplateLiteral" || !quasis || (quasis.length > 1 && !isTag)) return undefined;
  if (isTag || isRaw) return { span, quote: undefined, chunks: quasis, reading: isTag ? "tag" : "raw" };
  return { span, quote: "`", chunks: quasis, reading: "cooked" };
}

function isStringRaw({ tag }: TreeNode, text: string): boolean {
  return tag !== undefined && text.slice(tag.start, tag.end) === "String.raw";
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
