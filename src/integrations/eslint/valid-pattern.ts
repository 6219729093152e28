import type { Rule } from "eslint";
import type { CallExpression, Node } from "estree";
import { didYouMean, inspectPattern, type KnownNames, type PatternInfo, type Span } from "../../tools/index.js";
import { keysOf } from "./reading/keys.js";
import { References } from "./reading/references.js";
import { literalText, tagText, type WrittenText } from "./reading/written-text.js";

export const validPattern: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Report a pattern that would throw a PatternError", recommended: true },
    schema: [],
    messages: { invalid: "{{summary}}", missingHole: "No value is given for `${{key}}`. {{fix}}" },
  },

  create(context): Rule.RuleListener {
    const { sourceCode } = context;
    const references = new References(context);

    const report = (text: WrittenText, span: Span, messageId: string, data: Record<string, string>): void => {
      const [start, end] = text.rangeOf(span);
      const loc = { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
      context.report({ loc, messageId, data });
    };

    const check = (text: WrittenText, names: KnownNames): PatternInfo => {
      const info = inspectPattern(text.source, names);
      for (const { span, message } of info.diagnostics) report(text, span, "invalid", { summary: message });
      return info;
    };

    const checkCall = ([first, holes]: readonly Node[], names: KnownNames): void => {
      const text = first && literalText(first, sourceCode.text);
      const info = text && check(text, names);
      const given = holes ? keysOf(holes) : { keys: [], isComplete: true };
      if (!info || !given.isComplete) return;
      for (const hole of info.holes) {
        const key = String(hole.key);
        if (given.keys.includes(key)) continue;
        report(text, hole.span, "missingHole", {
          key,
          fix: didYouMean(key, given.keys) ?? `Pass it: match(text, { ${key} }).`,
        });
      }
    };

    const checkDeclarations = ({ arguments: [definitions] }: CallExpression, names: KnownNames): void => {
      for (const property of definitions?.type === "ObjectExpression" ? definitions.properties : []) {
        const text = property.type === "Property" ? literalText(property.value, sourceCode.text) : undefined;
        if (text) check(text, names);
      }
    };

    return {
      TaggedTemplateExpression({ tag, quasi }): void {
        const names = references.namesKnownTo(tag);
        if (names) check(tagText(quasi, sourceCode.text), names);
      },
      CallExpression(call): void {
        const names = references.namesKnownTo(call.callee);
        if (names) checkCall(call.arguments, names);
        const declared = references.namesKnownTo(call);
        if (declared) checkDeclarations(call, declared);
      },
    };
  },
};
