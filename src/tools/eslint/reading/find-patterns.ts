// Finds the patterns in a file: tags, the call form's texts, and names that are declared as text.
import type { Rule } from "eslint";
import type { CallExpression, Node, TaggedTemplateExpression } from "estree";
import { inspectPattern, type PatternInfo } from "../../inspect/index.js";
import { keyOf, keysOf } from "./keys.js";
import { type MatchTraits, References } from "./references.js";
import { literalText, tagText, type WrittenText } from "./written-text.js";

export type FoundPattern = { readonly text: WrittenText; readonly info: PatternInfo; readonly traits: MatchTraits } & (
  | { readonly form: "tag"; readonly node: TaggedTemplateExpression & Rule.NodeParentExtension }
  | { readonly form: "call"; readonly node: CallExpression & Rule.NodeParentExtension; readonly given: GivenHoles }
  | { readonly form: "declaration"; readonly node: Node }
);

type GivenHoles = ReturnType<typeof keysOf>;

/** A rule's listener that calls `onPattern` for each pattern whose text is written out. */
export function findPatterns(context: Rule.RuleContext, onPattern: (found: FoundPattern) => void): Rule.RuleListener {
  const references = new References(context);
  const file = context.sourceCode.text;

  const readCall = (node: CallExpression & Rule.NodeParentExtension, traits: MatchTraits): void => {
    const [first, holes] = node.arguments;
    const text = first && literalText(first, file);
    if (!text) return;
    const given = holes ? keysOf(holes) : { keys: [], isComplete: true };
    const info = inspectPattern(text.source, { names: traits.names, givenHoles: given.keys });
    onPattern({ form: "call", node, text, info, traits, given });
  };

  const readDeclarations = ({ arguments: [definitions] }: CallExpression, traits: MatchTraits): void => {
    for (const node of definitions?.type === "ObjectExpression" ? definitions.properties : []) {
      const text = node.type === "Property" ? literalText(node.value, file) : undefined;
      if (!text || node.type !== "Property") continue;
      const source = { ...text.source, defines: keyOf(node.key, node.computed) ?? "" };
      onPattern({ form: "declaration", node, text, info: inspectPattern(source, { names: traits.names }), traits });
    }
  };

  return {
    TaggedTemplateExpression(node): void {
      const traits = references.matchAt(node.tag);
      if (!traits) return;
      const text = tagText(node.quasi, file);
      onPattern({ form: "tag", node, text, info: inspectPattern(text.source, { names: traits.names }), traits });
    },
    CallExpression(node): void {
      const called = references.matchAt(node.callee);
      if (called) readCall(node, called);
      const returned = references.matchAt(node);
      if (returned) readDeclarations(node, returned);
    },
  };
}
