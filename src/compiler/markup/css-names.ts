// Tests of an element's name and attributes. css-select puts a selector's names in lower case, so it misses SVG's.
import type { AttributeSelector, TagSelector } from "css-what";
import type { Element } from "domhandler";
import { type ElementTest, isHtml, type Page } from "./html.js";

type Comparison = (value: string, wanted: string) => boolean;

/** The HTML standard lists these attributes as the ones whose values a selector matches in any case. */
const IN_ANY_CASE = new Set(
  `accept accept-charset align alink axis bgcolor charset checked clear codetype color compact declare defer dir direction
  disabled enctype face frame hreflang http-equiv lang language link media method multiple nohref noresize noshade nowrap
  readonly rel rev rules scope scrolling selected shape target text type valign valuetype vlink`.split(/\s+/),
);
/** On an element of SVG or MathML, the parser puts these in a namespace, where a plain name does not find them. */
const IN_A_NAMESPACE = /^(?:xlink:(?:actuate|arcrole|href|role|show|title|type)|xml:(?:lang|space)|xmlns(?::xlink)?)$/;

const COMPARISONS: Readonly<Record<string, Comparison>> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  element: (value, wanted) => wanted !== "" && value.includes(wanted) && value.split(/[ \t\n\f\r]/).includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  start: (value, wanted) => wanted !== "" && value.startsWith(wanted),
  end: (value, wanted) => wanted !== "" && value.endsWith(wanted),
  any: (value, wanted) => wanted !== "" && value.includes(wanted),
};

export function tagTest({ name, namespace }: TagSelector): ElementTest {
  if (namespace !== null) throw new Error("it cannot name a namespace");
  const lowered = asciiLowerCase(name);
  return (element) => (isHtml(element) ? element.name : asciiLowerCase(element.name)) === lowered;
}

export function attributeTest(selector: AttributeSelector, page: Page): ElementTest | undefined {
  if (selector.namespace !== null) throw new Error("it cannot name a namespace");
  const compare = COMPARISONS[selector.action];
  if (!compare) return undefined;
  const name = asciiLowerCase(selector.name);
  const lowered = asciiLowerCase(selector.value);
  // The parser marks classes and ids with "quirks".
  const stated = selector.ignoreCase === "quirks" ? page.isInQuirksMode : selector.ignoreCase;
  return (element) => {
    const value = attributeOf(element, name);
    if (value === undefined) return false;
    const ignoresCase = stated ?? (isHtml(element) && IN_ANY_CASE.has(name));
    return ignoresCase ? compare(asciiLowerCase(value), lowered) : compare(value, selector.value);
  };
}

/** `name` is in lower case. */
function attributeOf(element: Element, name: string): string | undefined {
  const { attribs } = element;
  if (isHtml(element)) return Object.hasOwn(attribs, name) ? attribs[name] : undefined;
  if (IN_A_NAMESPACE.test(name)) return undefined;
  const key = Object.keys(attribs).find((candidate) => asciiLowerCase(candidate) === name);
  return key === undefined ? undefined : attribs[key];
}

function asciiLowerCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
