import type { Document, Element, Node } from "slimdom";
import { library } from "../../utils/lazy/library.js";
import { limitedTotal, pastLimit, requireWithin, SELECTED_TEXT, sortedNodesLimit } from "./limits.js";
import { type CompiledSelector, MarkupError } from "./markup-error.js";
import { parseXml, type XmlDocument } from "./xml.js";
import { IN_ORDER, NODES_TO_READ } from "./xpath-builder.js";
import { replaceArrows } from "./xpath-functions.js";
import { namesIn, prefixAdvice } from "./xpath-prefixes.js";
import { rewriteBelow } from "./xpath-rewrite.js";
import { kindOfExpression, requireSelections } from "./xpath-selections.js";

type XPathResult = string[] | string | number | boolean;

/** The kinds of expression, and the functions, whose result is an array even if it has one member. */
const LISTS = new Set(["pathExpr", "simpleMapExpr", "flworExpr", "distinct-values", "tokenize", "data"]);
const STATIC_ERROR = /\bXPST\d{4}\b/;

let isInOrderRegistered = false;

/** Throws a `MarkupError` for a bad expression. */
export function compileXPath(expression: string): CompiledSelector<XPathResult> {
  const tree = parseExpression(expression);
  replaceArrows(tree);
  const names = namesIn(tree);
  const outermost = tree.lastElementChild?.lastElementChild?.firstElementChild as Element;
  const kind = kindOfExpression(outermost);
  requireSelections(outermost);
  rewriteBelow(tree);
  requireKnownNames(tree);
  return {
    select(input): XPathResult {
      const document = parseXml(input);
      const items = evaluate(tree, document);
      const needsSorting = kind === "pathExpr" && items.every(isNode);
      const result = resultOf(needsSorting ? inDocumentOrder(items, document.order) : items, LISTS.has(kind));
      if (document.root.documentElement?.localName.toLowerCase() === "html" && !showsContent(result)) {
        throw new MarkupError("it is an HTML page, which may be an error page; `css` reads HTML");
      }
      return result;
    },
    advice: (input) => prefixAdvice(names, parseXml(input)),
  };
}

function parseExpression(expression: string): Element {
  const { parseScript, evaluateXPath } = library("fontoxpath");
  const options = { language: evaluateXPath.XPATH_3_1_LANGUAGE, annotateAst: false };
  try {
    return parseScript(expression, options, new (library("slimdom").Document)());
  } catch (error) {
    const offset = (error as { position?: { start: { offset: number } } }).position?.start.offset;
    throw new MarkupError(offset === undefined ? reasonOf(error) : `it cannot be read from character ${offset + 1} on`);
  }
}

/** The engine looks for functions and variables only when it evaluates, so it gets an empty document. */
function requireKnownNames(tree: Element): void {
  try {
    evaluate(tree, parseXml("<_/>"));
  } catch (error) {
    if (error instanceof MarkupError && STATIC_ERROR.test(error.message)) {
      throw new MarkupError(error.message.replace(/^.*?XPST\d{4}[:,]? */, ""));
    }
  }
}

function evaluate(tree: Element, { root, order }: XmlDocument): unknown[] {
  const { evaluateXPath, registerCustomXPathFunction } = library("fontoxpath");
  if (!isInOrderRegistered) {
    registerCustomXPathFunction(IN_ORDER, ["array(*)"], "node()*", ({ currentContext }, nodes: Node[]) => {
      const places = currentContext as XmlDocument["order"];
      requireWithin(sortedNodesLimit(places.size), nodes.length);
      return inDocumentOrder(nodes, places);
    });
    isInOrderRegistered = true;
  }
  const limit = sortedNodesLimit(order.size);
  // One node past the limit is enough to refuse, and the engine reads no further.
  const variables = { [NODES_TO_READ]: limit.most + 1 };
  try {
    return evaluateXPath(tree, root, null, variables, evaluateXPath.ALL_RESULTS_TYPE, { currentContext: order });
  } catch (error) {
    // The engine wraps what a function of ours throws, and keeps only its message.
    const tooMany = pastLimit(limit);
    if ((error as Error).message.includes(tooMany.message)) throw tooMany;
    throw new MarkupError(`the expression failed on it: ${reasonOf(error)}`);
  }
}

function inDocumentOrder(nodes: Node[], order: XmlDocument["order"]): Node[] {
  const sorted = nodes.sort((first, second) => (order.get(first) ?? 0) - (order.get(second) ?? 0));
  return sorted.filter((node, index) => node !== sorted[index - 1]);
}

function reasonOf(error: unknown): string {
  const [reason = ""] = (error as Error).message.slice(0, 300).split("\n");
  return reason.replace(/Q\{[^}]*\}/g, "").replace(/\.$/, "");
}

function resultOf(items: readonly unknown[], isList: boolean): XPathResult {
  const [only] = items;
  if (!isList && items.length === 1 && isPlainValue(only)) return only;
  const addText = limitedTotal(SELECTED_TEXT);
  return items.map((item) => {
    const text = textOf(item);
    addText(text.length);
    return text;
  });
}

function textOf(item: unknown): string {
  if (isPlainValue(item)) return String(item);
  if (isNode(item)) return ((item as Document).documentElement ?? item).textContent ?? "";
  throw new MarkupError("the expression gives neither nodes, text, a number nor a boolean; put it in `string(…)`");
}

function isNode(item: unknown): item is Node {
  return item instanceof library("slimdom").Node;
}

function isPlainValue(item: unknown): item is string | number | boolean {
  return typeof item === "string" || typeof item === "number" || typeof item === "boolean";
}

/** Whether something was found. `[]`, `0`, `""` and the `true` of `not(//error)` could come from any document. */
function showsContent(result: XPathResult): boolean {
  return Array.isArray(result) ? result.length > 0 : typeof result !== "boolean" && Boolean(result);
}
