import * as ts from "../../utils/type-data/ts-type.js";
import { compileXPath } from "../markup/xpath.js";
import type { ViewForm } from "./form.js";
import { selectorView } from "./selector.js";

// The result's type is spelt out, so that a user's declaration file needs no name of ours.
export const XPATH: ViewForm<string | Uint8Array, string[] | string | number | boolean> = selectorView({
  noun: "XPath expression",
  example: '"//item/@id"',
  yields: ts.either(ts.either(ts.arrayOf(ts.STRING), ts.STRING), ts.either(ts.NUMBER, ts.BOOLEAN)),
  compile: (expression) => compileXPath(expression),
  advice(expression) {
    if (/^\$[.[]/.test(expression)) return "For JSON, write its shape as the pattern: `{ items: [{ id, .. }] }`.";
    return /^[#.][a-z]/i.test(expression) ? "For a CSS selector, write `css` in place of `xpath`." : undefined;
  },
});
