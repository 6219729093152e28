// Builds the nodes that match an enum's variant, as the object or string that serde writes for it.
import type { Call, Name, Struct, Syntax } from "../../parser/ast.js";
import { Equals } from "../checks/equality.js";
import type { FieldNode, Node, StructNode } from "../model.js";
import { arrayNode, structNode } from "./containers.js";
import { RENAME_RULES, type Representation } from "./representation.js";
import type { Analysis, Nesting } from "./state.js";

export function variantNode(
  syntax: Name | Call | Struct,
  { variant, representation }: { readonly variant: string; readonly representation: Representation },
  nesting: Nesting,
  analysis: Analysis,
): Node {
  const { tag, content, untagged, renameAll } = representation;
  const name = renameAll ? RENAME_RULES[renameAll](variant) : variant;
  const tagField: FieldNode | undefined =
    tag === undefined ? undefined : { key: tag, pattern: literal(name, syntax), presence: "required", isTag: true };

  if (syntax.kind === "name")
    return tagField ? envelope(syntax, [tagField], nesting) : literal(untagged ? null : name, syntax);
  if (tagField && content === undefined && syntax.kind === "struct")
    return structNode(syntax, nesting, analysis, tagField);

  const payload =
    syntax.kind === "struct" ? structNode(syntax, nesting, analysis) : payloadOf(syntax, nesting, analysis);
  if (untagged) return payload;
  if (!tagField) return wrapped(name, payload, syntax, nesting);
  if (content !== undefined)
    return envelope(syntax, [tagField, { key: content, pattern: payload, presence: "required" }], nesting);
  if (payload.kind === "array") {
    const fix = `Match its fields with \`${variant} { … }\`, or declare \`content\` beside \`tag\`.`;
    throw analysis.error(syntax, "An enum with only a `tag` cannot have a tuple variant", fix);
  }
  return { ...envelope(syntax, [tagField], nesting), rest: payload };
}

/**
 * Builds the node for a tuple variant's or tuple struct's data. One pattern matches the value itself, and several match
 * an array.
 */
export function payloadOf({ elements, span }: Call, nesting: Nesting, analysis: Analysis): Node {
  const [only] = elements;
  if (only && elements.length === 1) {
    if (only.kind !== "rest") return analysis.node(only, analysis.inside(nesting));
    if (!only.binder) return { kind: "any", syntax: { kind: "name", path: ["_"], span } };
  }
  return arrayNode({ kind: "list", bracket: "(", elements, span }, elements, nesting, analysis);
}

/** An externally tagged variant, such as `{"Ok": …}`. */
export function wrapped(name: string, payload: Node, syntax: Syntax, nesting: Nesting): StructNode {
  return envelope(syntax, [{ key: name, pattern: payload, presence: "required", isTag: true }], nesting);
}

function envelope(syntax: Syntax, fields: readonly FieldNode[], { isNegated }: Nesting): StructNode {
  // Under `!`, other fields are allowed, so that a value cannot pass the negation just by having an extra one.
  const rest: Node | undefined = isNegated ? { kind: "any", syntax } : undefined;
  return { kind: "struct", syntax, fields, keys: new Set(fields.map(({ key }) => String(key))), rest };
}

function literal(value: string | null, { span }: Syntax): Node {
  return { kind: "check", check: new Equals(value), syntax: { kind: "literal", value, span } };
}
