import type { SourceCode } from "eslint";
import type { Comment, Node } from "estree";
import type { RevisedMember } from "./revise.js";
import type { TypeNode } from "./stated.js";

/** Writes a type literal with these members. If it replaces an `old` one, it keeps that one's layout and comments. */
export function typeLiteralText(
  members: readonly RevisedMember[],
  old: TypeNode | undefined,
  sourceCode: SourceCode,
): string {
  const oldNode = old as unknown as Node | undefined;
  const oldText = oldNode ? sourceCode.getText(oldNode) : "";
  const textOf = ({ range }: Pick<Comment, "range">): string => sourceCode.text.slice(...(range ?? []));
  const commentsBefore = (node: object | null | undefined): string[] =>
    node ? sourceCode.getCommentsBefore(node as Node).map(textOf) : [];

  // The line breaks, with their indentation, before the first member and before the closing brace.
  const inner = /\r?\n[ \t]*/.exec(oldText)?.[0];
  const outer = /\r?\n[ \t]*(?=\}$)/.exec(oldText)?.[0] ?? inner;

  const parts = members.flatMap(({ original, text = original ? textOf(original) : "" }, at) => {
    const isLast = inner === undefined && at === members.length - 1;
    return [...commentsBefore(original), text.replace(/[;,]?$/, isLast ? "" : ";")];
  });
  parts.push(...commentsBefore(oldNode && sourceCode.getLastToken(oldNode)));
  return `{${inner ?? " "}${parts.join(inner ?? " ")}${outer ?? " "}}`;
}
