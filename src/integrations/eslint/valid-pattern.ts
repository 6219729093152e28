import type { Rule } from "eslint";
import type { CallExpression, Node } from "estree";
import type { Span } from "../../lexer/source.js";
import { didYouMean } from "../../text/nearest.js";
import { keysOf } from "./reading/keys.js";
import type { KnownNames } from "./reading/masking.js";
import { type Reading, readPattern } from "./reading/read-pattern.js";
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

    const check = (text: WrittenText, names: KnownNames): Reading | undefined => {
      const result = readPattern(text.source, names);
      if (!(result instanceof Error)) return result;
      report(text, result.span, "invalid", { summary: result.summary });
      return undefined;
    };

    const checkCall = ([first, holes]: readonly Node[], names: KnownNames): void => {
      const text = first && literalText(first, sourceCode.text);
      const reading = text && check(text, names);
      const given = holes ? keysOf(holes) : { keys: [], isComplete: true };
      if (!reading || !given.isComplete) return;
      for (const hole of reading.holes) {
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
