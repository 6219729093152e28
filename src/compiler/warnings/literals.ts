// Literals that do not mean what they seem to.

import type { Atom, Literal, Range } from "../../parser/ast.js";
import { lazyRegex } from "../../utils/lazy/once.js";
import type { Node } from "../model.js";
import { isCheckNode } from "../runtime/tree.js";
import type { NodeInPlace, Warning } from "./warning.js";

const NUMERAL = /^-?\d+(?:\.\d+)?$/;
const HOLE_IN_TEXT = lazyRegex(String.raw`\$(?:\{(\p{XID_Continue}+)\}|(\p{XID_Continue}+))`, "gu");

export function doubtfulLiterals({ node, source }: NodeInPlace): Warning[] {
  const { syntax } = node;
  // Only the call form has named holes.
  const hasNamedHoles = !source.holes && source.defines === undefined;
  const warnings = isCheckNode(node) && syntax.kind === "range" ? numeralRange(syntax) : [];
  for (const literal of literalsIn(node)) {
    warnings.push(...longDecimal(literal));
    if (hasNamedHoles) warnings.push(...quotedHole(literal));
  }
  return warnings;
}

function literalsIn(node: Node): Literal[] {
  const { syntax } = node;
  const isLiteral = (part: { kind: string } | undefined): part is Literal => part?.kind === "literal";
  // The last argument of a view is its pattern, which is a node of its own.
  if (node.kind === "view" && syntax.kind === "call") return syntax.elements.slice(0, -1).filter(isLiteral);
  if (!isCheckNode(node)) return [];
  if (syntax.kind === "range") return [syntax.from, syntax.to].filter(isLiteral);
  if (syntax.kind === "call") return syntax.elements.filter(isLiteral);
  return [syntax.kind === "inequality" ? syntax.operand : syntax].filter(isLiteral);
}

/** `"100"..`, which compares letter by letter. */
function numeralRange({ from, to, inclusive, span }: Range): Warning[] {
  const numeralOf = (end: Atom | undefined): string | undefined => {
    if (!end) return "";
    const isText = end.kind === "literal" && typeof end.value === "string" && !end.singleQuoted;
    return isText && NUMERAL.test(String(end.value)) ? String(end.value) : undefined;
  };
  const low = numeralOf(from);
  const high = numeralOf(to);
  if (low === undefined || high === undefined) return [];
  const problem = 'A range of strings compares them letter by letter, so "60" comes after "100"';
  return [{ span, problem, spellings: [{ parts: [`numeric(${low}${inclusive ? "..=" : ".."}${high})`] }] }];
}

/** `0.1000000000000000055`, whose last digits are lost in the pattern and in the response alike. */
function longDecimal({ value, spelling, span }: Literal): Warning[] {
  if (typeof value !== "number" || spelling === undefined || /^-?0[xob]/.test(spelling)) return [];
  const written = spelling.replace(/[fiu](?:\d+|size)$/, "");
  if (significantDigits(written) === significantDigits(String(value))) return [];
  const nearest = /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
  return [
    {
      span,
      problem: "This number has more digits than an `f64` holds, so its neighbours match too",
      spellings: [{ parts: [nearest] }],
      advice: "To check every digit, match the response's `text`.",
    },
  ];
}

function significantDigits(number: string): string {
  const digits = number.replace(/[eE].*|\D/g, "").replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

/** `"$id"`, where the quotes make plain text of a hole. */
function quotedHole({ value, span }: Literal): Warning[] {
  if (typeof value !== "string" || !value.includes("$")) return [];
  return Array.from(value.matchAll(HOLE_IN_TEXT()), ([written, inBraces, name = inBraces ?? ""]) => ({
    span,
    problem: `Inside quotes, \`${written}\` is plain text and not a hole`,
    spellings: written === value ? [{ parts: [`$${name}`] }] : [],
    advice: written === value ? undefined : "Build the whole string in one hole.",
    appliesTo: ({ given }) => given.includes(name),
  }));
}
