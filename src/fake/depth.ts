// Works out, before anything is drawn, whether a goal has a value, and how deeply the flattest one is nested. That
// refuses a contradiction at once, and shows the way out of a recursive pattern.
import type { Goal } from "./goal.js";
import { hasNumber } from "./numbers.js";
import { elementsOf, fieldsOf } from "./parts.js";
import { MOST_CHARACTERS, MOST_VALUES, Refusal, TOO_MANY_CHARACTERS, TOO_MANY_VALUES } from "./refusal.js";
import { remembered } from "./remembered.js";
import { type Shape, shapeOf } from "./shape.js";
import { hasText } from "./text.js";

const DEEPEST = 200;
const MOST_STEPS = 20_000;
const TOO_DEEP = "it would have to contain itself for ever, or is past the limit of 200 levels";
const TOO_MANY_STEPS = "the search among its alternatives is past the limit of 20,000 steps";
const CONTRADICTION = "nothing fits all that is asked of it";

interface Known {
  /** The least depth that was found to be enough, and the greatest that was not. */
  enough: number;
  tooLittle: number;
  refusal?: Refusal;
}

const knownOf = remembered((_goal: Goal): Known => ({ enough: Infinity, tooLittle: -1 }));

let stepsLeft = 0;

/** The depth of the flattest value, or why there is none. */
export const depthOf: (goal: Goal) => number | Refusal = remembered((goal) => {
  stepsLeft = MOST_STEPS;
  for (let depth = 0; ; depth++) {
    const refusal = refusalWithin(goal, depth);
    if (!refusal) return depth;
    if (refusal.reason !== TOO_DEEP || depth === DEEPEST) return refusal;
  }
});

export function isPossible(goal: Goal): boolean {
  return typeof depthOf(goal) === "number";
}

function refusalWithin(goal: Goal, depth: number): Refusal | undefined {
  const known = knownOf(goal);
  if (depth >= known.enough) return undefined;
  if (depth <= known.tooLittle) return known.refusal;
  const refusal = goal.isDecided ? refusalOfShape(shapeOf(goal), depth) : refusalOfBranches(goal, depth);
  if (!refusal) known.enough = depth;
  else Object.assign(known, { refusal, tooLittle: refusal.reason === TOO_DEEP ? depth : Infinity });
  return refusal;
}

function refusalOfBranches(goal: Goal, depth: number): Refusal | undefined {
  // Each further choice multiplies the branches.
  if (goal.choices.length > 1) {
    stepsLeft -= goal.terms.length;
    if (stepsLeft < 0) return Refusal.of(goal, TOO_MANY_STEPS);
    const refusal = refusalWithin(goal.relaxed, depth);
    if (refusal) return refusal;
  }
  const refusals: Refusal[] = [];
  for (const branch of goal.branches) {
    const refusal = refusalWithin(branch, depth);
    if (!refusal) return undefined;
    refusals.push(refusal);
  }
  const undecided = refusals.find(({ reason }) => reason === TOO_DEEP || reason === TOO_MANY_STEPS);
  return undecided ?? refusals[0] ?? Refusal.of(goal, CONTRADICTION);
}

function refusalOfShape(shape: Shape, depth: number): Refusal | undefined {
  const { goal, type, values, view } = shape;
  if (values) return values.length > 0 ? undefined : Refusal.of(goal, CONTRADICTION);
  const reason = ownFault(shape);
  if (reason) return Refusal.of(goal, reason);
  if (!view && type !== "array" && type !== "object") return undefined;
  if (depth === 0) return Refusal.of(goal, TOO_DEEP);
  for (const [key, part] of neededParts(shape)) {
    const refusal = refusalWithin(part, depth - 1);
    if (refusal) return refusal.under(key, goal);
  }
  return undefined;
}

function ownFault(shape: Shape): string | undefined {
  const { type, counts, least, most } = shape;
  if (type === "number") return hasNumber(shape) ? undefined : "no number fits all of its bounds";
  if (counts.length === 0) return "no length fits all of its bounds";
  if (type === "string" && least > MOST_CHARACTERS) return TOO_MANY_CHARACTERS;
  if (type === "string") return hasText(shape) ? undefined : "no text was found that fits all that is asked of it";
  if (least >= MOST_VALUES) return TOO_MANY_VALUES;
  const required = type === "object" ? fieldsOf(shape).filter(({ isRequired }) => isRequired) : [];
  return required.length > most ? "it requires more fields than it may have" : undefined;
}

const neededParts = remembered((shape: Shape): [key: string | number | undefined, goal: Goal][] => {
  if (shape.view) return [[undefined, shape.view.inner]];
  if (shape.type === "object")
    return fieldsOf(shape).flatMap((field) => (field.isRequired ? [[field.key, field.goal]] : []));
  const wanted = shape.wanted.flat().map((term): [undefined, Goal] => [undefined, shape.goal.other([term])]);
  return [...elementsOf(shape, shape.least).entries(), ...wanted];
});
