import type { Document, Element, ParentNode } from "domhandler";
import type { TreeAdapter } from "parse5";
import type { Htmlparser2TreeAdapterMap } from "parse5-htmlparser2-tree-adapter";
import { tryParseJson } from "../../utils/json/parse.js";
import { library } from "../../utils/lazy/library.js";
import { documentText } from "./document-text.js";
import { ATTRIBUTES, DEPTH, ELEMENTS, limitedTotal, NODES, requireWithin } from "./limits.js";
import { MarkupError } from "./markup-error.js";

export interface Page {
  readonly root: Document;
  /** Whether it lacks a modern doctype, so that classes and ids match in any case. */
  readonly isInQuirksMode: boolean;
}

export type ElementTest = (element: Element) => boolean;

const HAS_TAG = /<(?:[a-z]|!doctype\s)/i;
const STARTS_LIKE_JSON = /^\s*[[{"]/;
/** In a whole page these tags are dropped outside a table, but a server may send rows alone for a script to insert. */
const STARTS_INSIDE_TABLE = /^\s*<(?:t[rdh]|tbody|thead|tfoot|caption|col|colgroup)[\s/>]/i;

/** Parses as a browser with scripts turned off does. Throws a `MarkupError` for what is no HTML, or is past a limit. */
export function parseHtml(input: string | Uint8Array): Page {
  const html = documentText(input, "text/html");
  // Any text is valid HTML, so without these checks a selector that must find nothing would pass on any body.
  if (html.trim() === "") throw new MarkupError("it is not HTML: it is empty");
  if (STARTS_LIKE_JSON.test(html) && tryParseJson(html) !== undefined) throw new MarkupError("it is JSON, not HTML");
  if (!HAS_TAG.test(html)) throw new MarkupError("it is not HTML: it has no tags");
  requireFewAttributes(html);
  const { parse, parseFragment } = library("parse5");
  const options = { treeAdapter: limitedTreeAdapter(), scriptingEnabled: false };
  const root = STARTS_INSIDE_TABLE.test(html) ? parseFragment(html, options) : parse(html, options);
  return { root, isInQuirksMode: root["x-mode"] === "quirks" };
}

/** Whether it is an element of HTML itself, and not of SVG or MathML. */
export function isHtml({ namespace }: Element): boolean {
  return namespace === "http://www.w3.org/1999/xhtml";
}

export function parentElement({ parent }: Element): Element | undefined {
  return parent && library("domhandler").isTag(parent) ? parent : undefined;
}

export function childElements({ children }: ParentNode): Element[] {
  return children.filter(library("domhandler").isTag);
}

/** The elements at any depth, in the order of the text. */
export function elementsIn(parent: ParentNode, found: Element[] = []): Element[] {
  for (const child of childElements(parent)) {
    found.push(child);
    elementsIn(child, found);
  }
  return found;
}

/** The parser reads a whole tag before the tree adapter hears of it, and by then the time is spent. */
function requireFewAttributes(html: string): void {
  const commentOrTag = /<!--.*?(?:--!?>|$)|<(\/?[a-z][^\s/>]*)/gis;
  const attribute = /[\s/]*[^\s/>][^\s/>=]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?/y;
  for (let found = commentOrTag.exec(html); found; found = commentOrTag.exec(html)) {
    const [, name] = found;
    if (name === undefined) continue;
    attribute.lastIndex = commentOrTag.lastIndex;
    for (let count = 1; attribute.test(html); count++) {
      requireWithin(ATTRIBUTES, count);
      commentOrTag.lastIndex = attribute.lastIndex;
    }
    if (/^(?:script|style|textarea|title)$/i.test(name)) {
      const endTag = new RegExp(`</${name}|$`, "gi");
      endTag.lastIndex = commentOrTag.lastIndex;
      commentOrTag.lastIndex = endTag.exec(html)?.index ?? html.length;
    }
  }
}

function limitedTreeAdapter(): TreeAdapter<Htmlparser2TreeAdapterMap> {
  const base = library("parse5-htmlparser2-tree-adapter").adapter;
  const { Element: ElementNode } = library("domhandler");
  const addNodes = limitedTotal(NODES);
  const addElements = limitedTotal(ELEMENTS);
  const templateContents = new Map<Element, Document>();
  let depth = 0;
  const countingNewChildren = (parent: ParentNode, change: () => void): void => {
    const before = parent.children.length;
    change();
    addNodes(parent.children.length - before);
  };
  return {
    ...base,
    // The base gives each element three hash tables, which take most of the memory and which selectors do not need.
    createElement(name, namespace, attributes): Element {
      addElements(1);
      addNodes(1 + attributes.length);
      const entries = attributes.map(({ prefix, name, value }) => [prefix ? `${prefix}:${name}` : name, value]);
      return Object.assign(new ElementNode(name, Object.fromEntries(entries)), { namespace });
    },
    adoptAttributes(element, attributes): void {
      addNodes(attributes.length);
      for (const { name, value } of attributes) element.attribs[name] ??= value;
    },
    createCommentNode(data) {
      addNodes(1);
      return base.createCommentNode(data);
    },
    insertText: (parent, text) => countingNewChildren(parent, () => base.insertText(parent, text)),
    // What is in a template is not on the page, so it stays out of the tree.
    setTemplateContent: (template, content) => void templateContents.set(template, content),
    getTemplateContent: (template) => templateContents.get(template) as Document,
    onItemPush: () => requireWithin(DEPTH, ++depth),
    onItemPop: () => void depth--,
  };
}
