// Reads the keys of object expressions from ESLint's AST.
import type { Node } from "estree";

/** A property's name, where the text shows it. */
export function keyOf(key: Node, isComputed = false): string | undefined {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** The expression inside any `as`, `satisfies` and `!`. */
export function withoutAssertions(node: Node): Node {
  const isAssertion = /^TS(?:AsExpression|SatisfiesExpression|NonNullExpression|TypeAssertion)$/.test(node.type);
  return isAssertion ? withoutAssertions((node as { expression: Node }).expression) : node;
}

/** The keys of an object, and whether it can have no others. */
export function keysOf(expression: Node): { readonly keys: string[]; readonly isComplete: boolean } {
  const object = withoutAssertions(expression);
  if (object.type !== "ObjectExpression") return { keys: [], isComplete: false };
  const keys = object.properties.flatMap(
    (property) => (property.type === "Property" ? keyOf(property.key, property.computed) : undefined) ?? [],
  );
  return { keys, isComplete: keys.length === object.properties.length };
}
