// Follows a pattern through a file, to see whether the code may read one of its bindings.

import type { Rule } from "eslint";
import type { Pattern as EsPattern, Node } from "estree";
import { keyOf } from "./keys.js";
import { variableAt } from "./variables.js";

/** What an expression evaluates to. A `result` is what `ensure` gives, whose `value` is the record. */
type Carrier = "pattern" | "record" | "result";

const PASSES_VALUE_ON = /^(?:AwaitExpression|ChainExpression|TS(?:As|Satisfies|NonNull)Expression)$/;

/** What the library's functions and methods return when they are given a pattern. */
const RETURNED_BY: ReadonlyMap<string, Carrier> = new Map([
  ...["expect", "expectResponse", "until", "assertBodyMatches"].map((name): [string, Carrier] => [name, "record"]),
  ...["ensure", "ensureResponse", "ensureBodyMatches"].map((name): [string, Carrier] => [name, "result"]),
]);

/** These take a pattern and hand none of its bindings back. */
const DROPS_BINDINGS: readonly string[] = ["toMatchPattern", "expectStatus", "ensureStatus"];

/** Whether the code reads this binding of the pattern, or hands it to code that cannot be followed. */
export function mayReadBinding(pattern: Node, name: string, { sourceCode }: Rule.RuleContext): boolean {
  const followed = new Set<unknown>();

  const reads = (node: Node, carrier: Carrier): boolean => {
    const { parent } = node as Rule.Node;
    if (!parent) return true;
    if (PASSES_VALUE_ON.test(parent.type)) return reads(parent, carrier);
    switch (parent.type) {
      case "ExpressionStatement":
      case "UnaryExpression":
        return false;
      case "VariableDeclarator":
        return readsThrough(parent.id, carrier);
      case "MemberExpression":
        return parent.object !== node || readsMember(parent, keyOf(parent.property, parent.computed), carrier);
      case "CallExpression":
        if (carrier !== "pattern") return true;
        return parent.callee === node ? reads(parent, "record") : readsFromCall(parent, parent.callee);
      case "TemplateLiteral":
        // A pattern in a hole adds its bindings to those of the pattern around it.
        return parent.parent.type !== "TaggedTemplateExpression" || reads(parent.parent, carrier);
      case "ReturnStatement":
      case "ArrowFunctionExpression":
        return carrier === "pattern" || !isTestCallback(enclosingFunction(parent));
      default:
        return true;
    }
  };

  const readsFromCall = (call: Node, callee: Node): boolean => {
    const called = callee.type === "MemberExpression" ? keyOf(callee.property, callee.computed) : keyOf(callee);
    const returned = RETURNED_BY.get(called ?? "");
    return returned ? reads(call, returned) : !DROPS_BINDINGS.includes(called ?? "");
  };

  const readsMember = (member: Rule.Node, key: string | undefined, carrier: Carrier): boolean => {
    if (key === undefined) return true;
    // A promise of the record has methods too, which pass it on.
    if (carrier !== "pattern" && ["then", "catch", "finally"].includes(key)) return true;
    if (carrier === "record") return key === name;
    if (carrier === "result") return key === "value" && reads(member, "record");
    const { parent } = member;
    if (key !== "ensure" && key !== "typed") return false;
    return parent?.type !== "CallExpression" || key === "typed" || reads(parent, "result");
  };

  const readsThrough = (target: EsPattern, carrier: Carrier): boolean => {
    if (target.type === "Identifier") return readsVariable(target, carrier);
    if (target.type !== "ObjectPattern" || carrier === "pattern") return true;
    return target.properties.some((property) => {
      const key = property.type === "Property" ? keyOf(property.key, property.computed) : undefined;
      if (key === undefined || property.type !== "Property") return true;
      return carrier === "record" ? key === name : key === "value" && readsThrough(property.value, "record");
    });
  };

  const readsVariable = (identifier: Node, carrier: Carrier): boolean => {
    const variable = variableAt(identifier, keyOf(identifier) ?? "", sourceCode);
    if (!variable || variable.defs.some(({ parent }) => isExported(parent as Rule.Node | undefined))) return true;
    if (followed.has(variable)) return false;
    followed.add(variable);
    return variable.references.some((reference) => reference.isRead() && reads(reference.identifier as Node, carrier));
  };

  return reads(pattern, "pattern");
}

function isExported(declaration: Rule.Node | undefined): boolean {
  return declaration?.parent?.type === "ExportNamedDeclaration";
}

function enclosingFunction(node: Rule.Node | null): Rule.Node | null {
  return node === null || node.type.includes("Function") ? node : enclosingFunction(node.parent);
}

/** A test runner waits for what its callback returns, and reads nothing of it. */
function isTestCallback(callback: Rule.Node | null): boolean {
  const call = callback?.parent;
  if (call?.type !== "CallExpression") return false;
  let callee: Node = call.callee;
  while (callee.type === "MemberExpression" || callee.type === "CallExpression") {
    // Playwright's `test.step` does return its callback's value.
    if (callee.type === "MemberExpression" && keyOf(callee.property) === "step") return false;
    callee = callee.type === "MemberExpression" ? callee.object : callee.callee;
  }
  return callee.type === "Identifier" && (callee.name === "test" || callee.name === "it");
}
