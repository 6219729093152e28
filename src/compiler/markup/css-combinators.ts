// Turns a selector into a test of elements. css-select's own combinators give wrong answers inside `:has`, and they count
// through an element's siblings again for each of them, which takes time in the square of their number.
import type { Selector } from "css-what";
import type { AnyNode, Element, ParentNode } from "domhandler";
import { library } from "../../utils/lazy/library.js";
import { attributeTest, tagTest } from "./css-names.js";
import { stateTest } from "./css-states.js";
import { childElements, type ElementTest, type Page, parentElement } from "./html.js";

/** Makes the test for elements that stand in a relation to one that passes `test`. */
type Relation = (test: ElementTest) => ElementTest;

/** A compound selector, such as `a.next`, and the combinator before it. */
interface Step {
  readonly combinator: string;
  readonly tokens: Selector[];
}

const NTH = /^nth-(?<fromEnd>last-)?(?:child|(?<ofType>of-type))$/;

/** From the right side of a combinator to its left. */
const BACKWARDS: Readonly<Record<string, Relation>> = {
  descendant: hasAncestor,
  child: hasParent,
  adjacent: (test) => hasNeighbour(test, "prev"),
  sibling: (test) => hasSibling(test, "before"),
};

/** From the left side to the right, which is how `:has` looks. */
const FORWARDS: Readonly<Record<string, Relation>> = {
  descendant: hasDescendant,
  child: (test) => remembered((element) => childElements(element).some(test)),
  adjacent: (test) => hasNeighbour(test, "next"),
  sibling: (test) => hasSibling(test, "after"),
};

/** A test for the elements of one page, since it remembers what it has seen. */
export function elementTestOf(selectors: readonly Selector[][], page: Page): ElementTest {
  return anyOf(selectors.map((tokens) => complexTest(tokens, page)));
}

function complexTest(tokens: readonly Selector[], page: Page): ElementTest {
  let left: ElementTest | undefined;
  for (const step of stepsOf(tokens)) {
    const relation = BACKWARDS[step.combinator] as Relation;
    left = allOf([...compoundTests(step, page), ...(left ? [relation(left)] : [])]);
  }
  return left as ElementTest;
}

/** The test for `:has(…)` with one selector inside. */
function relativeTest(tokens: readonly Selector[], page: Page): ElementTest {
  let right: ElementTest | undefined;
  for (const step of stepsOf(tokens).reverse()) {
    const relation = FORWARDS[step.combinator] as Relation;
    right = relation(allOf([...compoundTests(step, page), ...(right ? [right] : [])]));
  }
  return right as ElementTest;
}

function stepsOf(tokens: readonly Selector[]): Step[] {
  const { isTraversal } = library("css-what");
  const steps: Step[] = [{ combinator: "descendant", tokens: [] }];
  for (const token of tokens) {
    if (isTraversal(token)) steps.push({ combinator: token.type, tokens: [] });
    else steps.at(-1)?.tokens.push(token);
  }
  // In `:has(> a)`, nothing stands before the first combinator.
  return steps.filter((step) => step.tokens.length > 0);
}

function compoundTests({ tokens }: Step, page: Page): ElementTest[] {
  return tokens.map(
    (token) => ownTest(token, page) ?? library("css-select").compile<AnyNode, Element>([[{ ...token }]]),
  );
}

/** Returns nothing for the simple selectors that css-select answers as a browser does, or refuses. */
function ownTest(token: Selector, page: Page): ElementTest | undefined {
  if (token.type === "tag") return tagTest(token);
  if (token.type === "attribute") return attributeTest(token, page);
  if (token.type !== "pseudo") return undefined;
  const { name, data } = token;
  if (data === null) return stateTest(name, page);
  if (typeof data === "string") return positionTest(name, data);
  if (name === "has") return anyOf(data.map((tokens) => relativeTest(tokens, page)));
  if (!["is", "where", "matches", "not"].includes(name)) throw new Error(`unknown pseudo-class :${name}`);
  const isListed = elementTestOf(data, page);
  return name === "not" ? (element) => !isListed(element) : isListed;
}

function positionTest(name: string, formula: string): ElementTest | undefined {
  const nth = NTH.exec(name)?.groups;
  if (!nth) return undefined;
  const accepts = library("nth-check").default(formula);
  return amongSiblings((siblings) => {
    const counts = new Map<string, number>();
    return (nth.fromEnd ? siblings.reverse() : siblings).filter((sibling) => {
      const kind = nth.ofType ? sibling.name : "";
      const index = counts.get(kind) ?? 0;
      counts.set(kind, index + 1);
      return accepts(index);
    });
  });
}

function hasParent(test: ElementTest): ElementTest {
  const passes = remembered(test);
  return (element) => {
    const parent = parentElement(element);
    return parent !== undefined && passes(parent);
  };
}

function hasAncestor(test: ElementTest): ElementTest {
  const isInside: ElementTest = hasParent((parent) => test(parent) || isInside(parent));
  return isInside;
}

function hasDescendant(test: ElementTest): ElementTest {
  const holds: ElementTest = remembered((element) =>
    childElements(element).some((child) => test(child) || holds(child)),
  );
  return holds;
}

function hasNeighbour(test: ElementTest, side: "prev" | "next"): ElementTest {
  const { isTag } = library("domhandler");
  return (element) => {
    let node = element[side];
    while (node && !isTag(node)) node = node[side];
    return node !== null && test(node);
  };
}

function hasSibling(test: ElementTest, side: "before" | "after"): ElementTest {
  return amongSiblings((siblings) => {
    if (side === "after") siblings.reverse();
    const first = siblings.findIndex(test);
    return first < 0 ? [] : siblings.slice(first + 1);
  });
}

/** Matches the elements that `choose` picks from the children of their parent. It asks once for each parent. */
function amongSiblings(choose: (siblings: Element[]) => Element[]): ElementTest {
  const asked = new Set<ParentNode>();
  const chosen = new Set<Element>();
  return (element) => {
    const parent = element.parent as ParentNode;
    if (!asked.has(parent)) {
      asked.add(parent);
      for (const sibling of choose(childElements(parent))) chosen.add(sibling);
    }
    return chosen.has(element);
  };
}

function remembered(test: ElementTest): ElementTest {
  const answers = new Map<Element, boolean>();
  return (element) => {
    const answer = answers.get(element) ?? test(element);
    answers.set(element, answer);
    return answer;
  };
}

function allOf(tests: readonly ElementTest[]): ElementTest {
  return (element) => tests.every((test) => test(element));
}

function anyOf(tests: readonly ElementTest[]): ElementTest {
  return (element) => tests.some((test) => test(element));
}
