// XPath gives `string(//typo)` the value "" and `sum(//typo)` the value 0, so a misspelt name would pass most patterns.
import type { Document, Element } from "slimdom";
import { Builder } from "./xpath-builder.js";

const SELECTIONS = new Set(["pathExpr", "unionOp", "intersectOp", "exceptOp", "simpleMapExpr"]);
/** For these functions and operators, finding nothing is an answer like any other. */
const ASKS_WHAT_EXISTS = new Set(["count", "exists", "empty", "boolean", "not", "andOp", "orOp"]);

/** Makes an expression that computes a value from selections give nothing if one of them finds nothing. */
export function requireSelections(outermost: Element): void {
  const selections = SELECTIONS.has(outermost.localName) ? [] : selectionsIn(outermost);
  if (selections.length === 0) return;
  const build = new Builder(outermost.ownerDocument as Document);
  const body = outermost.parentElement as Element;
  // if ((empty(a), empty(b)) = true()) then () else the expression
  const eachIsEmpty = selections.map((selection) => build.call("empty", selection.cloneNode(true)));
  const anyIsEmpty = build.element(
    "equalOp",
    build.element("firstOperand", build.element("sequenceExpr", ...eachIsEmpty)),
    build.element("secondOperand", build.call("true")),
  );
  body.append(
    build.element(
      "ifThenElseExpr",
      build.element("ifClause", anyIsEmpty),
      build.element("thenClause", build.element("sequenceExpr")),
      build.element("elseClause", outermost),
    ),
  );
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
