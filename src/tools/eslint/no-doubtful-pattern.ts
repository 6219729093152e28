import type { Rule, SourceCode } from "eslint";
import type { Diagnostic, Spelling } from "../inspect/index.js";
import { mayReadBinding } from "./reading/binding-reads.js";
import { type FoundPattern, findPatterns } from "./reading/find-patterns.js";
import { withoutAssertions } from "./reading/keys.js";
import { variableAt } from "./reading/variables.js";
import { locationOf } from "./reading/written-text.js";

export const noDoubtfulPattern: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Report a pattern that is valid, but would let a wrong value pass", recommended: true },
    hasSuggestions: true,
    schema: [],
    messages: { doubtful: "{{summary}}", write: "Write `{{spelling}}`." },
  },

  create(context): Rule.RuleListener {
    const { sourceCode } = context;
    return findPatterns(context, (found) => {
      for (const warning of found.info.diagnostics.filter(({ severity }) => severity === "warning")) {
        if (warning.binding !== undefined && isMeantToBind(warning.binding, found, context)) continue;
        context.report({
          loc: locationOf(found.text, warning.span, sourceCode),
          messageId: "doubtful",
          data: { summary: warning.message },
          suggest: ranked(warning.spellings, found, sourceCode).map((spelling) =>
            suggestionOf(spelling, warning, found, sourceCode),
          ),
        });
      }
    });
  },
};

function isMeantToBind(name: string, found: FoundPattern, context: Rule.RuleContext): boolean {
  // A strict `match` throws even if the binding is read, and the bindings of a declared name are private.
  if (found.traits.deniesWarnings) return false;
  if (found.info.syntax?.kind === "guard") return true;
  return found.form !== "declaration" && mayReadBinding(found.node, name, context);
}

/** A spelling with a hole comes first where its variable exists. */
function ranked(spellings: readonly Spelling[], found: FoundPattern, sourceCode: SourceCode): Spelling[] {
  const isInScope = ({ variable }: Spelling): boolean =>
    variable !== undefined &&
    ((found.form === "call" && found.given.keys.includes(variable)) ||
      // ESLint also lists globals such as `name` and `event`, which have no definition in the file.
      Boolean(variableAt(found.node, variable, sourceCode)?.defs.length));
  return spellings.toSorted((first, second) => Number(isInScope(second)) - Number(isInScope(first)));
}

function suggestionOf(
  { parts, variable }: Spelling,
  { span }: Diagnostic,
  found: FoundPattern,
  sourceCode: SourceCode,
): Rule.SuggestionReportDescriptor {
  const { text } = found;
  // A pattern takes either quote, so inside a string in double quotes it needs no escape.
  const inFile = (added: string): string => (text.quote === '"' ? added.replaceAll('"', "'") : added);
  const spelling = parts
    .map((part) => (typeof part === "string" ? inFile(part) : sourceCode.text.slice(...text.rangeOf(part))))
    .join("");
  return {
    messageId: "write",
    data: { spelling },
    fix: (fixer) => [fixer.replaceTextRange(text.rangeOf(span), spelling), ...passHole(variable, found, fixer)],
  };
}

/** The call form also needs the variable among its holes. */
function passHole(variable: string | undefined, found: FoundPattern, fixer: Rule.RuleFixer): Rule.Fix[] {
  if (variable === undefined || found.form !== "call" || found.given.keys.includes(variable)) return [];
  const [text, given] = found.node.arguments;
  if (!given) return text ? [fixer.insertTextAfter(text, `, { ${variable} }`)] : [];
  const holes = withoutAssertions(given);
  if (holes.type !== "ObjectExpression") return [];
  const last = holes.properties.at(-1);
  return [last ? fixer.insertTextAfter(last, `, ${variable}`) : fixer.replaceText(holes, `{ ${variable} }`)];
}
