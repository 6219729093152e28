// Negations that also hold for `null`, for a value of another type, or where a key is misspelt.
import type { Span } from "../../lexer/source.js";
import { printKey } from "../../parser/print.js";
import { Equals } from "../checks/equality.js";
import { comparableKindOf } from "../checks/inequality.js";
import type { Check, FieldNode, Node, StructNode } from "../model.js";
import { resolveDeclared } from "../runtime/tree.js";
import type { KnownHoles, NodeInPlace, Spelling, Warning } from "./warning.js";

type Parts = (string | Span)[];

export function looseNegation({ node, parent, isTyped, isNegated }: NodeInPlace): Warning[] {
  // Inside another negation, being loose makes the whole pattern stricter.
  if (node.kind !== "not" || isNegated) return [];
  const { inner } = node;
  const { span } = node.syntax;
  const opposite = strictOpposite(inner);
  // These bind tighter than the `&` or the `|` in the replacement.
  const needsParentheses = (parent?.kind === "bind" || parent?.kind === "and") && opposite?.some(isOperator);
  const spellings: Spelling[] = opposite ? [{ parts: needsParentheses ? ["(", ...opposite, ")"] : opposite }] : [];
  const warning = (problem: string, advice?: string): Warning => ({
    span,
    problem,
    spellings,
    advice: spellings.length === 0 ? advice : undefined,
  });

  if (inner.kind === "unordered" && !inner.isExact) {
    const problem = "`!contains(…)` also holds if a key is misspelt, or if a value is of another type";
    return [warning(problem, "Say what every element has to be, as in `Vec<{ id: != 7, .. }>`.")];
  }
  if (isStruct(inner) && inner.demands) {
    const problem = "`!like(…)` also holds if a key is misspelt, or if a value is of another type";
    return isTyped ? [] : [warning(problem, "Say what the fields have to be, as in `{ id: != 7, .. }`.")];
  }
  if (isTyped) return [];
  const choices = inner.kind === "or" ? inner.patterns : [inner];
  const problem = "`!` before a value also lets `null` and values of other types pass";
  if (choices.some(isValue)) return [warning(problem, "Join a type to it, as in `String & !…`.")];
  if (choices.some(isStruct)) {
    const advice = "Say what the fields have to be, as in `{ id: != 7, error: absent, .. }`.";
    return [warning("`!` before fields also lets `null`, text and an object with a misspelt key pass", advice)];
  }
  if (choices.some(isList)) {
    return [warning("`!` before elements also lets `null` and any other non-array pass", "Write `[..] & !…`.")];
  }
  const holes = choices.flatMap((choice) =>
    choice.syntax.kind === "hole" && choice.kind === "slot" ? choice.index : [],
  );
  const appliesTo = ({ slots }: KnownHoles): boolean => holes.some((index) => isComparable(slots?.[index]));
  return holes.length > 0 ? [{ ...warning(problem, "Write `!=` before the hole."), appliesTo }] : [];
}

/** Whether the node is a string, a number or a boolean that is written out or named by a constant. */
function isValue(node: Node): boolean {
  if (node.syntax.kind === "interpolation") return true;
  return node.kind === "check" && isComparable(node.check);
}

function isComparable(check: Check | undefined): boolean {
  const meaning = check && resolveDeclared(check);
  return meaning instanceof Equals && comparableKindOf(meaning.value) !== undefined;
}

/** A variant such as `Err(_)` is lowered to a struct too, but it has no keys that its author could misspell. */
function isStruct(node: Node): node is StructNode {
  return node.kind === "struct" && node.fields.length > 0 && node.fields.every((field) => field.syntax);
}

function isList(node: Node): boolean {
  return node.kind === "array" && !node.demands && (node.before.length + node.after.length > 0 || !node.rest);
}

function isOperator(part: string | Span): boolean {
  return part === " & " || part === " | ";
}

/** A pattern for the values that have the node's shape and differ from it, where there is a plain way to write one. */
function strictOpposite(node: Node): Parts | undefined {
  const { syntax } = node;
  if (syntax.kind === "regex" || syntax.kind === "range") return ["!", syntax.span];
  if (isValue(node) || syntax.kind === "hole") return ["!= ", syntax.span];
  if (node.kind === "or") return joined(node.patterns.map(parenthesised), " & ");
  if (isStruct(node)) return joined(node.fields.map(differingField), " | ");
  if (node.kind === "array" && !node.rest && node.before.length === 0) return ["[_, ..]"];
  if (node.kind !== "unordered" || node.patterns.length !== 1) return undefined;
  const element = strictOpposite(node.patterns[0] as Node);
  return element && ["Vec<", ...element, ">"];
}

function differingField({ key, pattern, presence }: FieldNode): Parts | undefined {
  const value = pattern.kind === "any" ? ["absent"] : strictOpposite(pattern);
  // Such a key could need escaping in the source file.
  if (!value || typeof key !== "string" || /[^\w-]/.test(key) || presence === "optional") return undefined;
  return [`{ ${printKey(key)}: `, ...value, ", .. }"];
}

function parenthesised(node: Node): Parts | undefined {
  const parts = strictOpposite(node);
  return parts?.includes(" | ") ? ["(", ...parts, ")"] : parts;
}

function joined(pieces: readonly (Parts | undefined)[], operator: string): Parts | undefined {
  return pieces.includes(undefined) ? undefined : pieces.flatMap((parts = []) => [operator, ...parts]).slice(1);
}
