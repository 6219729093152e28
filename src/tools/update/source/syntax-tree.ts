// JavaScript and TypeScript, parsed by Babel.

import type { ParserPlugin } from "@babel/parser";
import { library } from "../../../utils/lazy/library.js";

/** The little that we read of Babel's nodes. */
export interface TreeNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  parent?: TreeNode;
  readonly name?: string;
  readonly key?: TreeNode;
  readonly value?: unknown;
  readonly params?: readonly TreeNode[];
  readonly callee?: TreeNode;
  readonly arguments?: readonly TreeNode[];
  readonly property?: TreeNode;
  readonly expression?: TreeNode;
  readonly imported?: TreeNode;
  readonly local?: TreeNode;
  readonly tag?: TreeNode;
  readonly quasi?: TreeNode;
  readonly quasis?: readonly TreeNode[];
  readonly typeParameters?: TreeNode;
  readonly typeAnnotation?: TreeNode;
  readonly members?: readonly TreeNode[];
}

const NEWER_SYNTAX: readonly ParserPlugin[] = [
  "decoratorAutoAccessors",
  "explicitResourceManagement",
  "deprecatedImportAssert",
];
const DECORATORS: readonly ParserPlugin[] = ["decorators-legacy", "decorators"];

/** All nodes in the order of the text, each with its parent, or `undefined` if the text does not parse. */
export function parseNodes(text: string, path: string): TreeNode[] | undefined {
  const { parse } = library("@babel/parser");
  for (const dialect of dialectsOf(path)) {
    for (const decorators of DECORATORS) {
      try {
        // The file has run, so what Babel could recover from is no mistake, such as a `return` at the top.
        const plugins = [...dialect, decorators, ...NEWER_SYNTAX];
        const { program } = parse(text, {
          sourceType: "unambiguous",
          errorRecovery: true,
          attachComment: false,
          plugins,
        });
        return nodesIn(program as TreeNode);
      } catch {
        // The next dialect may fit.
      }
    }
  }
  return undefined;
}

function dialectsOf(path: string): ParserPlugin[][] {
  if (/\.[cm]?ts$/i.test(path)) return [["typescript"]];
  return /\.tsx$/i.test(path) ? [["typescript", "jsx"]] : [["jsx"], ["jsx", "flow"], ["typescript"]];
}

function nodesIn(root: TreeNode): TreeNode[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const [key, value] of Object.entries(node)) {
      if (key === "parent") continue;
      for (const child of Array.isArray(value) ? value : [value]) {
        if (typeof child?.type === "string") nodes.push(Object.assign(child, { parent: node }));
      }
    }
  }
  return nodes.sort((first, second) => first.start - second.start);
}

export function isCall(
  node: TreeNode | undefined,
): node is TreeNode & Required<Pick<TreeNode, "callee" | "arguments">> {
  return node?.type === "CallExpression" || node?.type === "OptionalCallExpression";
}

/** The name of a variable, or the last name in `a.b.c`. */
export function lastNameOf(node: TreeNode | undefined): string {
  return (node?.property ?? node)?.name ?? "";
}

/** The expression inside `x as T`, `x satisfies T` or `x!`. */
export function withoutTypes(node: TreeNode): TreeNode {
  return node.type.startsWith("TS") && node.expression ? withoutTypes(node.expression) : node;
}
