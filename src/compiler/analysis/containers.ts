// Builds the nodes for array and struct patterns.
import { PatternError, type Site } from "../../lexer/pattern-error.js";
import type { Element, Field, Rest, Struct, Syntax } from "../../parser/ast.js";
import { printKey } from "../../parser/print.js";
import type { ArrayNode, FieldNode, Node, StructNode } from "../model.js";
import { bindingNode, bindNode } from "./binding-nodes.js";
import type { Analysis, Nesting } from "./state.js";

export function arrayNode(
  syntax: Syntax,
  elements: readonly Element[],
  nesting: Nesting,
  analysis: Analysis,
): ArrayNode {
  const inside = analysis.inside(nesting);
  const before: Node[] = [];
  const after: Node[] = [];
  let rest: Node | undefined;
  for (const element of elements) {
    if (element.kind !== "rest") (rest ? after : before).push(analysis.node(element, inside));
    else if (!rest) rest = restNode(element, syntax, analysis);
    else
      throw analysis.error(element, "There can be only one `..`", "To find an element anywhere, write `contains(…)`.");
  }
  const isFromHole = syntax.kind === "list" && syntax.isValue;
  const asksOnlyForArray = rest !== undefined && before.length + after.length === 0;
  const takesBytes = !isFromHole && !asksOnlyForArray;
  return { kind: "array", syntax, before, rest, after, takesBytes };
}

/** `tag` is a field that an enum's representation adds to those written. */
export function structNode(syntax: Struct, nesting: Nesting, analysis: Analysis, tag?: FieldNode): StructNode {
  if (!syntax.rest && !nesting.isOpen) {
    if (nesting.isNegated) throw closedUnderNegation(analysis.site(syntax));
    analysis.hasClosedStruct = true;
  }
  const inside = analysis.inside(nesting);
  const fields = tag ? [tag] : [];
  const keys = new Set(fields.map(({ key }) => String(key)));
  for (const field of syntax.fields) {
    if (typeof field.key === "string") {
      if (keys.has(field.key)) throw repeatedKey(field.key, analysis.site(field));
      keys.add(field.key);
    }
    fields.push(fieldNode(field, inside, analysis));
  }
  const impliedRest: Node | undefined = nesting.isOpen ? { kind: "any", syntax } : undefined;
  const rest = syntax.rest ? restNode(syntax.rest, syntax, analysis) : impliedRest;
  const label = syntax.head?.kind === "name" ? syntax.head.path.join("::") : undefined;
  const node: StructNode = { kind: "struct", syntax, fields, keys, rest, label };
  if (keys.size < fields.length) analysis.keyedStructs.push(node);
  return node;
}

function fieldNode(syntax: Field, nesting: Nesting, analysis: Analysis): FieldNode {
  const { key, optional, shorthand, pattern } = syntax;
  if (shorthand && key === "_") {
    throw analysis.error(
      syntax,
      "`_` is not a field",
      "Write `..` to allow other fields, or `_: pattern` for the key.",
    );
  }
  const presence = optional ? "optional" : "stated";
  if (typeof key !== "string") {
    const parts = key.kind === "hole" ? [key] : key.parts;
    const slot = analysis.plan({ kind: "text", parts }, parts);
    return { key: slot, pattern: analysis.node(pattern, nesting), presence, syntax };
  }
  const node =
    shorthand && pattern.kind === "binding" ? bindingNode(pattern, nesting, analysis) : analysis.node(pattern, nesting);
  if (pattern.kind === "name" && node.kind === "bind" && node.name === key) {
    const hole = analysis.holeFor(key);
    const fix = `Write \`${key}: ${hole}\` to compare with a variable, or just \`${key}\` to bind.`;
    throw analysis.error(pattern, `\`${key}: ${key}\` would match any value`, fix);
  }
  return { key, pattern: node, presence, syntax };
}

function restNode({ binder }: Rest, syntax: Syntax, analysis: Analysis): Node {
  const any: Node = { kind: "any", syntax };
  return binder ? bindNode(binder, any, syntax, analysis) : any;
}

export function repeatedKey(key: string, site: Site): PatternError {
  return new PatternError(
    site,
    `The key \`${printKey(key)}\` is given twice`,
    "Join two patterns for one field with `&`.",
  );
}

export function closedUnderNegation(site: Site): PatternError {
  const fix = "Add `..`. Without it, any other field would make the negation hold.";
  return new PatternError(site, "A struct under `!` needs `..`", fix);
}
