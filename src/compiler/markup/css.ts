import type { Selector } from "css-what";
import type { Element } from "domhandler";
import { library } from "../../utils/lazy/library.js";
import { elementTestOf } from "./css-combinators.js";
import { parseSelector } from "./css-syntax.js";
import { elementsIn, parseHtml } from "./html.js";
import { limitedTotal, SELECTED_TEXT } from "./limits.js";
import { type CompiledSelector, MarkupError } from "./markup-error.js";

type SelectedElements = { text: string; attributes: Record<string, string> }[];

const HOLDS_CODE = new Set(["script", "style"]);
const KEEPS_WHITE_SPACE = new Set([...HOLDS_CODE, "pre", "textarea"]);

/** Throws a `MarkupError` for a bad selector. */
export function compileCss(text: string): CompiledSelector<SelectedElements> {
  const selectors = checkedSelectors(text);
  return {
    select(input): SelectedElements {
      const page = parseHtml(input);
      const elements = elementsIn(page.root).filter(elementTestOf(selectors, page));
      const addText = limitedTotal(SELECTED_TEXT);
      return elements.map((element) => ({ text: textOf(element, addText), attributes: element.attribs }));
    },
  };
}

function checkedSelectors(text: string): Selector[][] {
  const { Document } = library("domhandler");
  try {
    const selectors = parseSelector(text);
    // Making the test finds the unknown pseudo-classes.
    elementTestOf(selectors, { root: new Document([]), isInQuirksMode: false });
    return selectors;
  } catch (error) {
    throw new MarkupError((error as Error).message.replace(/^[A-Z]/, (letter) => letter.toLowerCase()).trim());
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
