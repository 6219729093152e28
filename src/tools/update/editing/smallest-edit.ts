// Works out the smallest edit of a pattern's text that fits all the facts about it.
import type { PatternSource } from "../../../lexer/source.js";
import type { Sample } from "../../../pattern-of/lasting/sample.js";
import { haveKnownShape } from "../../../pattern-of/lasting/shape.js";
import { ts } from "../../inspect/index.js";
import { inspectPattern, type PatternInfo, type Surroundings } from "../../inspect/inspect-pattern.js";
import type { Fact, Obstacle } from "../protocol.js";
import { mend } from "./mender.js";
import { applyReplacements, type Edit, editedSource, inOrder, type TextStyle } from "./replacement.js";
import { wrapped } from "./wrap.js";

export function smallestEdit(
  source: PatternSource,
  facts: readonly Fact[],
  style: TextStyle,
  surroundings: Surroundings,
): Edit | Obstacle {
  const { replacements: onOneLine, loosenings, obstacle } = mend(source, facts, style);
  if (obstacle) return obstacle;
  const before = inspectPattern(source, surroundings);
  const after = inspectPattern(editedSource(source, onOneLine), surroundings);
  if (!after.syntax || !isSound(before, after)) return { kind: "doubtful" };
  const replacements = wrapped(source, inOrder(onOneLine), after.syntax, style);
  return { replacements, source: editedSource(source, replacements), loosenings, retyped: retyped(before, after) };
}

/** The last check of an edit: it has the same bindings and holes, and no new warning. */
function isSound(before: PatternInfo, after: PatternInfo): boolean {
  const kept = ({ bindings, holes }: PatternInfo): string =>
    JSON.stringify([[...(bindings?.types.keys() ?? [])].sort(), holes.map(({ key }) => key)]);
  const count = ({ diagnostics }: PatternInfo, message: string): number =>
    diagnostics.filter((diagnostic) => diagnostic.message === message).length;
  const hasNothingNew = after.diagnostics.every(({ message }) => count(after, message) <= count(before, message));
  return hasNothingNew && kept(before) === kept(after);
}

function retyped(before: PatternInfo, after: PatternInfo): Map<string, ts.TsType> {
  const hasChanged = ([name, type]: [string, ts.TsType]): boolean =>
    ts.printType(type) !== ts.printType(before.bindings?.types.get(name) ?? type);
  return new Map([...(after.bindings?.types ?? [])].filter(hasChanged));
}

/**
 * Whether the facts of another run bring only other values for the places that the command fills. Any other difference
 * would loosen what a person wrote, or take a passing fault for part of the API.
 */
export function areStable(
  source: PatternSource,
  known: readonly Fact[],
  later: readonly Fact[],
  style: TextStyle,
): boolean {
  const before = frameOf(source, known, style);
  const after = frameOf(source, [...known, ...later], style);
  if (before.text === undefined || before.text !== after.text) return false;
  return before.fillings.every((samples, index) => {
    const added = after.fillings[index]?.slice(samples.length) ?? [];
    return haveKnownShape(added, samples);
  });
}

/** An edited text in which the places to fill are left blank, and the values for each of them. */
interface Frame {
  readonly text: string | undefined;
  readonly fillings: readonly (readonly Sample[])[];
}

function frameOf(source: PatternSource, facts: readonly Fact[], style: TextStyle): Frame {
  const fillings: (readonly Sample[])[] = [];
  const { replacements, obstacle } = mend(source, facts, style, (samples) => {
    fillings.push(samples);
    return [{ outline: "_", form: "shape" }];
  });
  return { text: obstacle ? undefined : applyReplacements(source.text, replacements), fillings };
}
