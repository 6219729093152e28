// XPath gives `string(//typo)` the value "" and `sum(//typo)` the value 0, so a misspelt name would pass most patterns.
import type { Document, Element } from "slimdom";
import { Builder } from "./xpath-builder.js";

const SELECTIONS = new Set(["pathExpr", "unionOp", "intersectOp", "exceptOp", "simpleMapExpr"]);
/** For these functions and operators, finding nothing is an answer like any other. */
const ASKS_WHAT_EXISTS = new Set(["count", "exists", "empty", "boolean", "not", "andOp", "orOp"]);

/** Makes an expression that computes a value from selections give nothing if one of them finds nothing. */
export function requireSelections(outermost: Element): void {
  if (SELECTIONS.has(outermost.localName)) return;
  const build = new Builder(outermost.ownerDocument as Document);
  const body = outermost.parentElement as Element;
  for (const selection of selectionsIn(outermost)) {
    body.append(
      build.element(
        "ifThenElseExpr",
        build.element("ifClause", build.call("exists", selection.cloneNode(true))),
        build.element("thenClause", ...body.children),
        build.element("elseClause", build.element("sequenceExpr")),
      ),
    );
  }
}

/** The kind of an expression, or the name of the function if it is a call. */
export function kindOfExpression(expression: Element): string {
  const isCall = expression.localName === "functionCallExpr";
  return isCall ? (expression.firstElementChild?.textContent ?? "") : expression.localName;
}

function selectionsIn(expression: Element): Element[] {
  if (SELECTIONS.has(expression.localName)) return [expression];
  return ASKS_WHAT_EXISTS.has(kindOfExpression(expression)) ? [] : inputsOf(expression).flatMap(selectionsIn);
}

/** The arguments of a call, the operands of an operator, or what stands alone in parentheses. */
function inputsOf({ localName, children }: Element): Element[] {
  if (localName === "functionCallExpr") return children[1]?.children ?? [];
  if (localName.endsWith("Op")) return children.flatMap((operand) => operand.children);
  return localName === "sequenceExpr" && children.length === 1 ? children : [];
}
