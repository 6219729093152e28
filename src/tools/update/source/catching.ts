// Finds the code whose failures a test catches itself.
import type { Span } from "../../../lexer/source.js";
import { isCall, lastNameOf, type TreeNode, withoutTypes } from "./syntax-tree.js";

/** Code whose failure is caught, and the expressions in it that may name a promise or a function from elsewhere. */
interface Catch {
  readonly span: Span;
  readonly operands: readonly TreeNode[];
}

// `assert.throws`, `assert.rejects`, `test.fails`, `vi.waitFor`, and the usual names of helpers like them.
const CATCHING_FUNCTION =
  /^(?:(?:assert|expect|should)?(?:throws?|rejects|rejection|fails?|failing|failure|caught|catchError)(?:Async|Of|From)?|errorOf|waitFor|retry|allSettled)$/i;
const CATCHING_MATCHER = /^(?:toThrow|toReject|toPass$|rejects$|rejected|[tT]hrows?$)/;
// A handler that does one of these passes the failure on, as the `catch` of a hand-made runner does.
const REPORTING = /\bexit(?:Code)?\b|\b(?:fail|done|reject)\(|^(?:done|reject)$|\bfail\w*\s*(?:\+\+|\+=)/;

export function catchingSpans(nodes: readonly TreeNode[], text: string): Span[] {
  const catches = nodes.flatMap((node) => catchAt(node, nodes, text) ?? []);
  const followed = new Set<TreeNode>();
  for (const { operands } of catches) {
    for (const operand of operands.map(withoutTypes)) {
      if (operand.type !== "Identifier" || followed.has(operand)) continue;
      followed.add(operand);
      catches.push(...sourcesOf(operand, nodes));
    }
  }
  return catches.map(({ span }) => span);
}

function catchAt(node: TreeNode, nodes: readonly TreeNode[], text: string): Catch | undefined {
  const { block, handler } = node;
  if (block && handler) {
    if (passesOn(handler, nodes, text)) return undefined;
    const awaited = nodes.filter((inner) => inner.type === "AwaitExpression" && contains(block, inner));
    return { span: block, operands: awaited.flatMap(({ argument }) => argument ?? []) };
  }
  if (!isCall(node)) return undefined;
  const { callee } = node;
  const name = lastNameOf(callee);
  if (name === "expect" || callee.object?.name === "expect") return catchOfExpect(node, name === "poll");
  const onRejected = name === "catch" ? node.arguments[0] : name === "then" ? node.arguments[1] : undefined;
  if (onRejected && callee.object) {
    return passesOn(onRejected, nodes, text) ? undefined : { span: callee.object, operands: [callee.object] };
  }
  const isRace = name === "any" && callee.object?.name === "Promise";
  return isRace || CATCHING_FUNCTION.test(name) ? { span: node, operands: node.arguments } : undefined;
}

/** `expect(…).toThrow()` and `expect(…).rejects…`, and `expect.poll(…)`, whose early tries fail. */
function catchOfExpect(call: TreeNode, isPoll: boolean): Catch | undefined {
  const members: TreeNode[] = [];
  for (
    let link = call;
    link.parent && (link.parent.object === link || link.parent.callee === link);
    link = link.parent
  ) {
    if (link.parent.property) members.push(link.parent.property);
  }
  const first = members.find(({ name = "" }) => name === "not" || CATCHING_MATCHER.test(name));
  if (!isPoll && (!first || first.name === "not")) return undefined;
  const end = (isPoll ? members.at(-1) : first)?.end ?? call.end;
  return { span: { start: call.start, end }, operands: call.arguments ?? [] };
}

function passesOn(handler: TreeNode, nodes: readonly TreeNode[], text: string): boolean {
  const rethrows = nodes.some(({ type, parent }) => type === "ThrowStatement" && parent?.parent === handler);
  return rethrows || REPORTING.test(text.slice(handler.start, handler.end));
}

/** Where a variable's value is made: its declaration, or for a parameter the calls of its function. */
function sourcesOf(variable: TreeNode, nodes: readonly TreeNode[]): Catch[] {
  const declarations = nodes.filter(({ id }) => id?.name === variable.name);
  for (let scope = variable.parent; scope; scope = scope.parent) {
    if (scope.params?.some(({ name }) => name === variable.name)) {
      const helper = scope.id?.name ?? scope.parent?.id?.name;
      const calls = nodes.filter(({ callee }) => helper !== undefined && callee?.name === helper);
      return calls.map((call) => ({ span: call, operands: call.arguments ?? [] }));
    }
    const declaration = declarations.find(({ init, parent }) => (init ? parent?.parent : parent) === scope);
    if (declaration) return [{ span: declaration, operands: declaration.init ? [declaration.init] : [] }];
  }
  return [];
}

function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
