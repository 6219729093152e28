import type { Rule } from "eslint";
import { didYouMean, type Span } from "../inspect/index.js";
import { findPatterns } from "./reading/find-patterns.js";
import { locationOf } from "./reading/written-text.js";

export const validPattern: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Report a pattern that would throw a PatternError", recommended: true },
    schema: [],
    messages: { invalid: "{{summary}}", missingHole: "No value is given for `${{key}}`. {{fix}}" },
  },

  create(context): Rule.RuleListener {
    return findPatterns(context, (found) => {
      const report = (span: Span, messageId: string, data: Record<string, string>): void =>
        context.report({ loc: locationOf(found.text, span, context.sourceCode), messageId, data });

      for (const { severity, span, message } of found.info.diagnostics) {
        if (severity === "error") report(span, "invalid", { summary: message });
      }
      if (found.form !== "call" || !found.given.isComplete) return;
      const { keys } = found.given;
      for (const hole of found.info.holes) {
        const key = String(hole.key);
        if (keys.includes(key)) continue;
        report(hole.span, "missingHole", { key, fix: didYouMean(key, keys) ?? `Pass it: match(text, { ${key} }).` });
      }
    });
  },
};
