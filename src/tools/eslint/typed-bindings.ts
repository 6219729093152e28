import type { Rule } from "eslint";
import type { Node, TaggedTemplateExpression } from "estree";
import type { BindingInfo } from "../inspect/index.js";
import { findPatterns } from "./reading/find-patterns.js";
import { keyOf } from "./reading/keys.js";
import { revise } from "./typing/revise.js";
import { type TypeNode, typeArgumentsOf } from "./typing/stated.js";
import { typeLiteralText } from "./typing/write.js";

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

/** Expressions whose value cannot be, or hold, a pattern. */
const PLAIN_DATA: readonly string[] = ["Literal", "TemplateLiteral", "UnaryExpression", "ArrowFunctionExpression"];

export const typedBindings: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Write the type argument of a pattern's tag, and keep it true", recommended: true },
    fixable: "code",
    schema: [],
    messages: {
      untyped: "The bindings have no types. They are `{{type}}`.",
      unfit: "The type argument does not fit the pattern: {{reasons}}.",
    },
  },

  create(context): Rule.RuleListener {
    // In JavaScript, a type argument would be two comparisons.
    if (!TYPESCRIPT_FILE.test(context.filename)) return {};
    const { sourceCode } = context;

    const check = (node: TaggedTemplateExpression & Rule.NodeParentExtension, bindings: BindingInfo): void => {
      const { possibleNames, openHoles } = bindings;
      const types = isMatchedToResponse(node) ? bindings.typesInResponse() : bindings.types;
      const typeArguments = typeArgumentsOf(node);
      const stated: TypeNode | undefined = typeArguments?.params[0];
      if (!typeArguments || !stated) {
        if (types.size === 0 || isTypedByCall(node.parent)) return;
        const { members } = revise([], types, { possible: possibleNames, mayBeAny: false });
        const type = typeLiteralText(members, undefined, sourceCode);
        const fix: Rule.ReportFixer = (fixer) => fixer.insertTextBefore(node.quasi, `<${type}>`);
        context.report({ node: node.tag, messageId: "untyped", data: { type }, fix });
        return;
      }
      // A named type is left alone, which is how users opt out.
      if (stated.type !== "TSTypeLiteral") return;
      const mayBeAny = openHoles.some(
        ({ key }) => !PLAIN_DATA.includes(node.quasi.expressions[Number(key)]?.type ?? ""),
      );
      const { members, reasons } = revise(stated.members, types, { possible: possibleNames, mayBeAny }, bindings.types);
      if (reasons.length === 0) return;
      context.report({
        node: stated as unknown as Node,
        messageId: "unfit",
        data: { reasons: reasons.join("; ") },
        fix: (fixer) =>
          members.length === 0
            ? fixer.removeRange(typeArguments.range)
            : fixer.replaceTextRange(stated.range, typeLiteralText(members, stated, sourceCode)),
      });
    };

    return findPatterns(context, (found) => {
      if (found.form === "tag" && found.info.bindings) check(found.node, found.info.bindings);
    });
  },
};

function isMatchedToResponse(node: TaggedTemplateExpression & Rule.NodeParentExtension): boolean {
  const { parent } = node;
  if (parent.type !== "CallExpression" || parent.arguments[0] !== node || parent.callee.type !== "MemberExpression")
    return false;
  const method = keyOf(parent.callee.property, parent.callee.computed);
  return method === "expectResponse" || method === "ensureResponse";
}

function isTypedByCall(parent: Node): boolean {
  return parent.type === "MemberExpression" && keyOf(parent.property, parent.computed) === "typed";
}
