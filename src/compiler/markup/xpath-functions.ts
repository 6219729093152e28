// Rewrites calls, so that a function of single values takes the first of several nodes, as in XPath 1.0. XPath 3.1
// would fail.
import type { Document, Element } from "slimdom";
import { Builder, XQUERYX } from "./xpath-builder.js";

const wordsIn = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** The functions that take single values and give no nodes. */
const OF_SINGLE_VALUES =
  wordsIn(`string concat starts-with ends-with contains substring substring-before substring-after
  string-length normalize-space translate upper-case lower-case matches replace tokenize compare codepoint-equal
  string-to-codepoints encode-for-uri iri-to-uri number abs floor ceiling round round-half-to-even format-integer name
  local-name namespace-uri node-name path has-children generate-id lang dateTime QName parse-json`);
/** Such as `year-from-date`. */
const EXTRACTS_COMPONENT = /-from-(?:date|time|dateTime|duration|QName)$/;
const PREFIXES_OF_SINGLE_VALUES = wordsIn("xs math");
/** The functions whose first argument is a list, and whose others are single values. */
const OF_LIST_AND_SINGLE_VALUES = wordsIn("string-join subsequence remove index-of id idref");

/** Whether a function with this `functionName` takes single values and gives no nodes. */
export function isOfSingleValues(functionName: Element): boolean {
  const name = functionName.textContent ?? "";
  const prefix = functionName.getAttributeNS(XQUERYX, "prefix") ?? "";
  return OF_SINGLE_VALUES.has(name) || EXTRACTS_COMPONENT.test(name) || PREFIXES_OF_SINGLE_VALUES.has(prefix);
}

export function passFirstNodes(call: Element, build: Builder): void {
  const [functionName, list] = call.children;
  if (!functionName || !list) return;
  const name = functionName.textContent ?? "";
  const startsWithList = OF_LIST_AND_SINGLE_VALUES.has(name);
  if (!startsWithList && !isOfSingleValues(functionName) && name !== "root") return;
  const passed = list.children.map((argument, index) => {
    const staysWhole = (startsWithList && index === 0) || argument.localName === "argumentPlaceholder";
    return staysWhole ? argument : build.firstOf(argument);
  });
  list.replaceChildren(...passed);
}

/** `a => f(b)` becomes `f(a, b)`, so that the other rewritings have one kind of call to know. */
export function replaceArrows(parent: Element): void {
  const build = new Builder(parent.ownerDocument as Document);
  for (const child of parent.children) {
    replaceArrows(child);
    const [input, name, list] = child.children;
    if (child.localName !== "arrowExpr" || !input || !list || name?.localName !== "EQName") continue;
    const call = build.call(name.textContent ?? "", ...input.children, ...list.children);
    for (const attribute of name.attributes) {
      call.firstElementChild?.setAttributeNS(attribute.namespaceURI, attribute.name, attribute.value);
    }
    child.replaceWith(call);
  }
}
