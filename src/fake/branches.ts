// Chooses among the alternatives and the types of a goal.
import type { ConditionalNode } from "../compiler/model.js";
import { type Fields, hasFields } from "../utils/values/kinds.js";
import { tagAt } from "./annotations.js";
import { depthOf, isPossible } from "./depth.js";
import type { Draft } from "./draft.js";
import { alternativesOf, type Goal } from "./goal.js";
import { fieldsOf } from "./parts.js";
import { remembered } from "./remembered.js";
import { shapesOf } from "./shape.js";
import { helper, type Term } from "./term.js";
import { guardedType } from "./value-types.js";

/** The branches that have a value. The flattest come first, since a value shrinks towards the first. */
export const possibleBranches: (goal: Goal) => readonly Goal[] = remembered((goal) => {
  const [choice] = goal.choices;
  if (choice) {
    const possible = goal.branches.map((branch, index) => tagged(branch, choice, index)).filter(isPossible);
    return possible.sort((one, other) => Number(depthOf(one)) - Number(depthOf(other)));
  }
  const possible = goal.branches.filter(isPossible);
  // A schema that lists properties and forgets its `type` means an object.
  const meant = goal.all.filter((term) => term.is("conditional")).map(guardedType);
  const likely = possible.filter(({ type }) => meant.includes(type));
  return likely.length > 0 ? likely : possible;
});

/** A server goes by the tag of a `discriminator`, even where the schema would take any text for it. */
function tagged(branch: Goal, choice: Term, index: number): Goal {
  const tag = choice.is("choice") ? tagAt(choice, index) : undefined;
  if (!tag) return branch;
  const narrowed = branch.and([helper(`{ ${JSON.stringify(tag.key)}: ${JSON.stringify(tag.value)}, .. }`)]);
  return depthOf(narrowed) === depthOf(branch) ? narrowed : branch;
}

export function pickBranch(goal: Goal, branches: readonly Goal[], refused: ReadonlySet<Goal>, draft: Draft): Goal {
  const { random, wild, example } = draft;
  const left = branches.filter((branch) => !refused.has(branch));
  const shown = example === undefined ? undefined : left.find((branch) => branch.test(example));
  if (shown) return shown;
  if (wild) {
    // The draw is from all branches, so that it means the same when the value is made again.
    const start = random.below(branches.length);
    return [...branches.slice(start), ...left].find((branch) => !refused.has(branch)) as Goal;
  }
  if (goal.choices.length === 0) return left[0] as Goal;
  const best = Math.max(...left.map(appealOf));
  return random.pick(left.filter((branch) => appealOf(branch) === best));
}

/** An open alternative can differ from call to call, so it beats a fixed value. Nobody would type `null` or "". */
const appealOf = remembered(({ all }: Goal): number => {
  const listed = all.flatMap(({ constraints }) => constraints).find((constraint) => constraint.kind === "values");
  if (!listed) return 2;
  return listed.values.some((value) => value !== null && value !== "") ? 1 : 0;
});

/** The goal in which a condition goes the way that it goes for this value, or holds if it cannot fail. */
export function decidedLike(goal: Goal, term: Term<ConditionalNode>, value: unknown): Goal | undefined {
  const { condition, whenTrue, whenFalse } = term.node;
  const holds = goal.deciding(term, [term.child(condition), term.child(whenTrue)]);
  const fails = goal.deciding(term, [term.child(whenFalse)]);
  return (term.child(condition).test(value) ? [holds] : [fails, holds]).find(isPossible);
}

/**
 * In many documents, the objects of a `oneOf` overlap, so that a natural value fits several. As a last resort, this
 * gives the value a field that each rival refuses.
 */
export function setApart(goal: Goal, choice: Term, value: unknown): Fields | undefined {
  if (!hasFields(value)) return undefined;
  const rivals = alternativesOf(choice).filter((alternative) => !goal.terms.includes(alternative));
  const [own] = alternativesOf(choice).filter((alternative) => goal.terms.includes(alternative));
  let object = value;
  for (const rival of rivals) {
    if (!rival.test(object)) continue;
    const keys = shapesOf(goal.other([rival])).flatMap((shape) => fieldsOf(shape).map(({ key }) => key));
    const changed = keys.flatMap((key) => [null, "", 0].map((odd) => ({ ...object, [key]: odd })));
    object = changed.find((candidate) => own?.test(candidate) && !rival.test(candidate)) ?? object;
  }
  return goal.test(object) ? object : undefined;
}
