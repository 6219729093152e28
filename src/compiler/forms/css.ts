import * as ts from "../../utils/type-data/ts-type.js";
import { compileCss } from "../markup/css.js";
import type { ViewForm } from "./form.js";
import { selectorView } from "./selector.js";

export const CSS: ViewForm<string | Uint8Array, { text: string; attributes: Record<string, string> }[]> = selectorView({
  noun: "CSS selector",
  example: '"a.next"',
  yields: ts.arrayOf(ts.objectOf({ text: ts.STRING, attributes: ts.recordOf(ts.STRING) })),
  compile: (selector) => compileCss(selector),
  advice(selector) {
    if (selector.startsWith("/")) return "For an XPath expression, write `xpath` in place of `css`.";
    return /::(?:text|attr)/.test(selector) ? "Select the element, and match its `{ text, attributes }`." : undefined;
  },
});
