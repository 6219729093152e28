// css-select counts through an element's siblings for `~` and for `:nth-child` and its kin, which takes time in the
// square of their number. Here they become pseudo-classes that count each parent's children once.
import type { Selector } from "css-what";
import type { AnyNode, Element, ParentNode } from "domhandler";
import { library } from "../../utils/lazy/library.js";

type ElementTest = (element: Element) => boolean;

const NTH = /^nth-(?<fromEnd>last-)?(?:child|(?<ofType>of-type))$/;

/** A test for the elements of one document, since it remembers what it has seen. */
export function elementTestOf(selectors: readonly Selector[][]): ElementTest {
  const pseudos: Record<string, ElementTest> = {};

  const pseudoClass = (matcher: ElementTest): Selector => {
    // A selector's own names are in lower case once parsed, so it cannot name these.
    const name = `Own${Object.keys(pseudos).length}`;
    pseudos[name] = matcher;
    return { type: library("css-what").SelectorType.Pseudo, name, data: null };
  };

  const rewriteToken = (token: Selector, isRelative: boolean): Selector => {
    if (token.type !== "pseudo" || token.data === null) return { ...token };
    if (Array.isArray(token.data)) {
      return { ...token, data: token.data.map((inner) => rewrite(inner, isRelative || token.name === "has")) };
    }
    const nth = NTH.exec(token.name)?.groups;
    return nth ? pseudoClass(atPosition(token.data, Boolean(nth.fromEnd), Boolean(nth.ofType))) : token;
  };

  // Inside `:has`, what stands before a `~` depends on the element that is being asked about, so it stays as it is.
  const rewrite = (tokens: readonly Selector[], isRelative: boolean): Selector[] => {
    const tilde = isRelative ? -1 : tokens.findLastIndex(({ type }) => type === "sibling");
    const rest = tokens.slice(tilde + 1).map((token) => rewriteToken(token, isRelative));
    return tilde < 0 ? rest : [pseudoClass(afterSibling(elementTestOf([tokens.slice(0, tilde)]))), ...rest];
  };

  const rewritten = selectors.map((tokens) => rewrite(tokens, false));
  return library("css-select").compile<AnyNode, Element>(rewritten, { pseudos });
}

function atPosition(formula: string, fromEnd: boolean, ofType: boolean): ElementTest {
  const accepts = library("nth-check").default(formula);
  return amongSiblings((siblings) => {
    const counts = new Map<string, number>();
    return (fromEnd ? siblings.reverse() : siblings).filter(({ name }) => {
      const kind = ofType ? name : "";
      const index = counts.get(kind) ?? 0;
      counts.set(kind, index + 1);
      return accepts(index);
    });
  });
}

function afterSibling(matches: ElementTest): ElementTest {
  return amongSiblings((siblings) => {
    const first = siblings.findIndex((sibling) => matches(sibling));
    return first < 0 ? [] : siblings.slice(first + 1);
  });
}

/** Matches the elements that `choose` picks from the children of their parent. It asks once for each parent. */
function amongSiblings(choose: (siblings: Element[]) => Element[]): ElementTest {
  const { isTag } = library("domhandler");
  const asked = new Set<ParentNode>();
  const chosen = new Set<Element>();
  return (element) => {
    const parent = element.parent as ParentNode;
    if (!asked.has(parent)) {
      asked.add(parent);
      for (const sibling of choose(parent.children.filter(isTag))) chosen.add(sibling);
    }
    return chosen.has(element);
  };
}
