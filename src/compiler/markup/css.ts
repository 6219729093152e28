import type { Selector } from "css-what";
import type { AnyNode, Element } from "domhandler";
import { library } from "../../utils/lazy/library.js";
import { elementTestOf } from "./css-element-test.js";
import { parseHtml } from "./html.js";
import { limitedTotal, SELECTED_TEXT } from "./limits.js";
import { MarkupError } from "./markup-error.js";

type SelectedElements = { text: string; attributes: Record<string, string> }[];

const HOLDS_CODE = new Set(["script", "style"]);
const KEEPS_WHITE_SPACE = new Set([...HOLDS_CODE, "pre", "textarea"]);

/** Throws a `MarkupError` for a bad selector, and so does the function that it returns for a bad document. */
export function compileCss(selector: string): (input: string | Uint8Array) => SelectedElements {
  const selectors = parseSelector(selector);
  return (input) => {
    const elements = library("css-select").selectAll<AnyNode, Element>(elementTestOf(selectors), parseHtml(input));
    const addText = limitedTotal(SELECTED_TEXT);
    return elements.map((element) => ({ text: textOf(element, addText), attributes: element.attribs }));
  };
}

function parseSelector(selector: string): Selector[][] {
  const { parse } = library("css-what");
  try {
    const selectors = parse(selector);
    if (selectors.length === 0) throw new Error("it is empty");
    for (const tokens of selectors) requireWhole(tokens, false);
    // Compiling finds the unknown pseudo-classes.
    elementTestOf(selectors);
    return selectors;
  } catch (error) {
    throw new MarkupError((error as Error).message.replace(/^[A-Z]/, (letter) => letter.toLowerCase()).trim());
  }
}

/** The library would read `ul >` as `ul > *`, and `a < b` as a combinator of its own. */
function requireWhole(tokens: readonly Selector[], isRelative: boolean): void {
  const { isTraversal } = library("css-what");
  for (const [index, token] of tokens.entries()) {
    if (token.type === "parent") throw new Error("`<` is no combinator");
    const isAtEdge = index === tokens.length - 1 || (index === 0 && !isRelative);
    if (isAtEdge && isTraversal(token)) throw new Error("a combinator such as `>` needs a selector on each side");
    if (token.type !== "pseudo" || !Array.isArray(token.data)) continue;
    for (const inner of token.data) requireWhole(inner, token.name === "has");
  }
}

/** The text as a reader sees it: without scripts and styles, and with each run of white space as one space. */
function textOf(element: Element, addText: (length: number) => void): string {
  const { isTag, isText } = library("domhandler");
  const parts: string[] = [];
  const collect = ({ children }: Element): void => {
    for (const child of children) {
      // A node without text counts as one character, as it takes time all the same.
      addText(isText(child) ? child.data.length : 1);
      if (isText(child)) parts.push(child.data);
      else if (isTag(child) && child.name === "br") parts.push("\n");
      else if (isTag(child) && !HOLDS_CODE.has(child.name)) collect(child);
    }
  };
  collect(element);
  const text = parts.join("");
  return KEEPS_WHITE_SPACE.has(element.name) ? text : text.replace(/\s{2,}|[^\S ]/g, " ").trim();
}
