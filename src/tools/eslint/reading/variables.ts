import type { Scope, SourceCode } from "eslint";
import type { Node } from "estree";

/** The variable that this name would refer to if it were written at the node. */
export function variableAt(node: Node, name: string, sourceCode: SourceCode): Scope.Variable | undefined {
  let scope: Scope.Scope | null = sourceCode.getScope(node);
  while (scope && !scope.set.has(name)) scope = scope.upper;
  return scope?.set.get(name);
}
