// Rewrites an expression's syntax tree in three ways:
// - Names match as the document writes them, so that a test declares no namespaces.
// - A function of one value takes the first of several nodes.
// - `a/b` becomes `in-order(a ! b)`, and `a | b` becomes `in-order((a, b))`. They mean the same, but the engine's own way
//   of sorting nodes takes time in the square of the number of siblings.
import type { Document, Element } from "slimdom";
import { Builder, IN_ORDER, XQUERYX } from "./xpath-builder.js";
import { isOfSingleValues, passFirstNodes } from "./xpath-functions.js";

/** Rewrites everything below `parent`, from the leaves up. The caller has to sort the nodes of an outermost path. */
export function rewriteBelow(parent: Element): void {
  const build = new Builder(parent.ownerDocument as Document);
  for (const child of parent.children) {
    if (child.localName === "pathExpr") mergeDescendantSteps(child);
    rewriteBelow(child);
    const replacement = rewritten(child, build);
    if (replacement) parent.replaceChild(replacement, child);
  }
}

function rewritten(element: Element, build: Builder): Element | undefined {
  if (element.localName === "pathExpr" && element.childElementCount > 1) return sortedPath(element, build);
  if (element.localName === "unionOp") {
    const operands = element.children.flatMap((operand) => operand.children);
    return build.inOrder(build.element("sequenceExpr", ...operands));
  }
  if (element.localName === "stepExpr") matchNameAsWritten(element, build);
  if (element.localName === "functionCallExpr") passFirstNodes(element, build);
  return undefined;
}

/** A sort inside the engine takes much memory, so it is put off for as long as no node can come twice. */
function sortedPath(path: Element, build: Builder): Element {
  const [first, ...steps] = path.children as [Element, ...Element[]];
  const last = steps.at(-1) as Element;
  const gives = itemsOf(last);
  let result = build.element("pathExpr", first);
  let isInOrder = first.localName === "rootExpr" || axisOf(first) !== undefined;
  for (const step of gives === "nodes" ? steps : steps.slice(0, -1)) {
    const axis = axisOf(step)?.textContent;
    const startsAtRoot = step === steps[0] && first.localName === "rootExpr";
    result = build.map(result, step);
    if (axis === "attribute" || (axis && startsAtRoot)) continue;
    isInOrder = axis !== "child";
    if (isInOrder) result = build.inOrder(result);
  }
  const callerSorts = gives === "nodes" && path.parentElement?.localName === "queryBody";
  if (!isInOrder && !callerSorts) result = build.inOrder(result);
  if (gives === "nodes") return result;
  return gives === "values" ? build.map(result, last) : build.element("pathExpr", build.step(result), last);
}

/** What a step gives, once rewritten. Values, such as those of `string()`, have no document order. */
function itemsOf(step: Element): "nodes" | "values" | "unknown" {
  if (axisOf(step)) return "nodes";
  let expression = step.firstElementChild?.firstElementChild;
  if (expression?.localName === "sequenceExpr" && expression.childElementCount === 1) {
    expression = expression.firstElementChild;
  }
  const called = expression?.localName === "functionCallExpr" ? expression.firstElementChild : undefined;
  if (!called) return "unknown";
  const name = called.textContent;
  if (name === IN_ORDER.localName) return "nodes";
  return isOfSingleValues(called) || name === "count" || name === "data" ? "values" : "unknown";
}

/** `//a` is short for two steps, of which the first lists every node. Unless `a` is filtered, one step does the same. */
function mergeDescendantSteps(path: Element): void {
  for (const step of path.children) {
    const next = step.nextElementSibling;
    const listsEveryNode = axisOf(step)?.textContent === "descendant-or-self" && isLast(step, "anyKindTest");
    const nextAxis = next && !isLast(next, "predicates") ? axisOf(next) : undefined;
    if (!listsEveryNode || nextAxis?.textContent !== "child") continue;
    nextAxis.textContent = "descendant";
    step.remove();
  }
}

/** `p:n` becomes `*:n[name() = "p:n"]`, and `p:*` becomes `*[starts-with(name(), "p:")]`. */
function matchNameAsWritten(step: Element, build: Builder): void {
  const [axis, test, predicates] = step.children;
  if (!axisOf(step) || !test) return;
  const nameOfNode = build.call("name");
  let condition: Element;
  if (test.localName === "nameTest" && !test.hasAttributeNS(XQUERYX, "URI")) {
    const prefix = test.getAttributeNS(XQUERYX, "prefix");
    const name = test.textContent ?? "";
    // An attribute without a prefix is in no namespace, whatever the default is.
    if (!prefix && axis?.textContent === "attribute") return;
    const written = build.string(prefix ? `${prefix}:${name}` : name);
    condition = build.element(
      "eqOp",
      build.element("firstOperand", nameOfNode),
      build.element("secondOperand", written),
    );
    test.replaceWith(build.element("Wildcard", build.element("star"), build.element("NCName", name)));
  } else if (test.localName === "Wildcard" && test.firstElementChild?.localName === "NCName") {
    condition = build.call("starts-with", nameOfNode, build.string(`${test.firstElementChild.textContent}:`));
    test.replaceChildren();
  } else return;
  (predicates ?? step.appendChild(build.element("predicates"))).prepend(condition);
}

function axisOf(step: Element): Element | undefined {
  return step.firstElementChild?.localName === "xpathAxis" ? step.firstElementChild : undefined;
}

function isLast(parent: Element, name: string): boolean {
  return parent.lastElementChild?.localName === name;
}
