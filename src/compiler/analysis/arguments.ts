// The forms that take values and not patterns: ranges, `!= x` and functions such as `approx(x)`.
import type { Atom, Inequality, Range, Syntax } from "../../parser/ast.js";
import { inequalityCheck } from "../checks/inequality.js";
import { rangeCheck } from "../checks/range.js";
import type { CheckNode, SlotNode } from "../model.js";
import { resolve } from "./resolve-name.js";
import type { Analysis, Argument, LeafBuilder } from "./state.js";

/** The value that the syntax stands for, or `undefined` if it is a pattern. */
export function argumentOf(syntax: Syntax, analysis: Analysis): Argument | undefined {
  if (syntax.kind === "hole" || syntax.kind === "interpolation") return syntax;
  if (syntax.kind === "literal") return { kind: "constant", value: syntax.value };
  const referent = syntax.kind === "name" ? resolve(syntax, analysis) : undefined;
  return referent?.kind === "check" && referent.value !== undefined
    ? { kind: "constant", value: referent.value }
    : undefined;
}

/** The word, if the syntax is a single word that means nothing yet. Users who write one mean a variable or a string. */
export function bareWordOf(syntax: Syntax, analysis: Analysis): string | undefined {
  const referent = syntax.kind === "name" ? resolve(syntax, analysis) : undefined;
  return referent?.kind === "word" ? referent.word : undefined;
}

/** Builds the check at once where all arguments are written out, and otherwise plans a slot for it. */
export function leafNode(
  syntax: Syntax,
  given: readonly (Argument | undefined)[],
  build: LeafBuilder,
  analysis: Analysis,
): CheckNode | SlotNode {
  if (given.every(isKnown)) {
    return { kind: "check", syntax, check: build(given.map((argument) => argument?.value)) };
  }
  const index = analysis.plan({ kind: "arguments", arguments: given, build }, given);
  return { kind: "slot", syntax, index, isPrivate: true };
}

function isKnown(argument: Argument | undefined): argument is Extract<Argument, { kind: "constant" }> | undefined {
  return argument === undefined || argument.kind === "constant";
}

export function rangeNode(syntax: Range, analysis: Analysis): CheckNode | SlotNode {
  const { inclusive } = syntax;
  const ofCharacters = isCharacter(syntax.from) || isCharacter(syntax.to);
  const ends = [syntax.from, syntax.to].map((end) => end && rangeEndOf(end, analysis));
  const site = analysis.site(syntax);
  return leafNode(syntax, ends, ([from, to]) => rangeCheck({ from, to, inclusive, ofCharacters }, site), analysis);
}

/** Whether it is in single quotes, or is a constant such as `char::MAX`. */
function isCharacter(end: Atom | undefined): boolean {
  if (end?.kind === "literal") return end.singleQuoted === true;
  return end?.kind === "name" && end.path.at(-2) === "char";
}

function rangeEndOf(end: Atom, analysis: Analysis): Argument {
  const argument = argumentOf(end, analysis);
  if (argument && argument.kind !== "interpolation") return argument;
  const word = bareWordOf(end, analysis);
  const fix =
    word === undefined
      ? "Build the whole end in one hole."
      : `Write \`\${${word}}\` for a variable, or \`${word} @ ..\` to bind the rest.`;
  throw analysis.error(end, "A range ends in a literal, a constant or a hole", fix);
}

export function inequalityNode(syntax: Inequality, analysis: Analysis): CheckNode | SlotNode {
  const { operand } = syntax;
  const argument = argumentOf(operand, analysis);
  const site = analysis.site(operand);
  if (argument) return leafNode(syntax, [argument], ([value]) => inequalityCheck(value, site), analysis);
  const word = bareWordOf(operand, analysis);
  const fix =
    word === undefined || word === "None" || word === "absent"
      ? "Write `!` before any other pattern, or `Some(_)` for a value that is there and not null."
      : `Write \`!= "${word}"\` for the text, or \`!= ${analysis.holeFor(word)}\` for a variable.`;
  throw analysis.error(operand, "`!=` takes a string, a number or a boolean", fix);
}
