// Makes a matcher from a template and the values of its holes. It generates no code, and checks the rules that depend
// on those values.
import { PatternError, type Site } from "../lexer/pattern-error.js";
import type { Hole, Interpolation, Syntax } from "../parser/ast.js";
import { MOST_LEVELS, tooDeep } from "../parser/nesting-limit.js";
import { describeThrown, isReadable, kindOf } from "../utils/values/kinds.js";
import { boundNames } from "./analysis/bound-names.js";
import { closedUnderNegation, repeatedKey } from "./analysis/containers.js";
import { PLAIN_SCOPE } from "./analysis/scope.js";
import type { Argument, SlotPlan } from "./analysis/state.js";
import { Equals } from "./checks/equality.js";
import { UNFINISHED } from "./checks/todo.js";
import { predicateCheck } from "./checks/user-code.js";
import { matcherOf, syntaxOfValue, undefinedHole, wholeCheck } from "./holes.js";
import { FilledTemplate, type HoleValues, holeValue } from "./matcher.js";
import type { Check, Refinement, Slots } from "./model.js";
import { keyOf } from "./runtime/fields.js";
import { type Template, templateOf } from "./template.js";
import { walkingProgram } from "./walk/walk.js";

const NO_REFINEMENTS: readonly Refinement[] = [];

export function fill(template: Template, values: HoleValues): FilledTemplate {
  const { plans } = template;
  const slots = new Array<Check>(plans.length);
  for (let index = 0; index < plans.length; index++) slots[index] = slotOf(plans[index] as SlotPlan, template, values);
  return matcherWith(template, values, slots);
}

/** Makes the check for a value given to `patterns` or `typed`, which accept anything that a hole does. */
export function checkOf(value: unknown, site: Site, isOpen = false): Check {
  // Strings and numbers come first because they are the most common holes, and a tag in a loop runs this every time.
  if (typeof value === "string" || typeof value === "number") return new Equals(value);
  try {
    return wholeCheck(value, site) ?? equalTo(value, site, isOpen);
  } catch (thrown) {
    if (isReadable(thrown) && thrown instanceof PatternError) throw thrown;
    throw new PatternError(site, `Reading the value in this hole threw ${describeThrown(thrown)}`);
  }
}

/**
 * Makes a deep equality check, in which objects may have other fields if `isOpen` is set. The value can differ on each
 * use, so the walk matches it and no code is generated.
 */
function equalTo(value: unknown, site: Site, isOpen: boolean): Check {
  const [syntax, checks] = syntaxOfValue(value, site);
  const template = templateOf(isOpen ? insideLike(syntax) : syntax, site.source, PLAIN_SCOPE, walkingProgram);
  // `!${object}` is plain inequality, which needs no `..`.
  return matcherWith({ ...template, syntax, hasClosedStruct: false }, [], checks);
}

function insideLike(syntax: Syntax): Syntax {
  const { span } = syntax;
  return { kind: "call", head: { kind: "name", path: ["like"], span }, elements: [syntax], span };
}

function matcherWith(template: Template, values: HoleValues, slots: Slots): FilledTemplate {
  const { plans, syntax, source } = template;
  let { levels, hasTodo, needsHoles: hasNewNames } = template;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    const plan = plans[index];
    if (slot?.kind !== "matcher" || plan?.kind !== "value") continue;
    levels = Math.max(levels, Math.max(1, plan.nesting.level) + slot.levels);
    if (levels > MOST_LEVELS) throw tooDeep(plan.site);
    if (plan.nesting.isNegated && slot.hasClosedStruct()) throw closedUnderNegation(plan.site);
    hasNewNames ||= slot.names.length > 0;
    hasTodo ||= slot.hasTodo === true;
  }
  if (template.keyedStructs.length > 0) refuseRepeatedKeys(template, slots);
  const names = hasNewNames
    ? Object.freeze([...boundNames(template.root, source, slots).spans.keys()])
    : template.names;
  const guards = syntax.kind === "guard" ? [guardOf(syntax.condition, template, values)] : NO_REFINEMENTS;
  return new FilledTemplate(template, values, slots, names, hasTodo ? [...guards, UNFINISHED] : guards, levels);
}

function slotOf(plan: SlotPlan, template: Template, values: HoleValues): Check {
  switch (plan.kind) {
    case "value":
      return checkOf(holeValue(values, plan.hole), plan.site, plan.nesting.isOpen);
    case "text":
      return new Equals(joinedText(plan.parts, template, values));
    case "arguments":
      return plan.build(plan.arguments.map((argument) => argument && argumentValue(argument, template, values)));
  }
}

function argumentValue(argument: Argument, template: Template, values: HoleValues): unknown {
  switch (argument.kind) {
    case "constant":
      return argument.value;
    case "hole":
      return definedIn(argument, template, values);
    case "interpolation":
      return joinedText(argument.parts, template, values);
  }
}

function joinedText(parts: Interpolation["parts"], template: Template, values: HoleValues): string {
  return parts.map((part) => (typeof part === "string" ? part : textIn(part, template, values))).join("");
}

function definedIn(hole: Hole, { source }: Template, values: HoleValues): unknown {
  const value = holeValue(values, hole);
  if (value === undefined) throw undefinedHole({ source, span: hole.span });
  if (!isReadable(value)) throw new PatternError({ source, span: hole.span }, "The value in this hole cannot be read");
  return value;
}

function textIn(hole: Hole, template: Template, values: HoleValues): string {
  const value = definedIn(hole, template, values);
  if (typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol") return String(value);
  const problem = `This hole stands for text, but holds ${matcherOf(value) ? "a pattern" : kindOf(value)}`;
  throw new PatternError(
    { source: template.source, span: hole.span },
    problem,
    "Give it a string, a number or a boolean.",
  );
}

function guardOf(condition: Hole, template: Template, values: HoleValues): Refinement {
  const guard = definedIn(condition, template, values);
  const site = { source: template.source, span: condition.span };
  if (typeof guard !== "function" || matcherOf(guard)) {
    const problem = `A guard has to be a function, but this is ${matcherOf(guard) ? "a pattern" : kindOf(guard)}`;
    throw new PatternError(site, problem, "It gets the bindings and returns a boolean: ({ n }) => n > 0.");
  }
  return { check: predicateCheck(guard as (bindings: unknown) => unknown, site) };
}

function refuseRepeatedKeys({ keyedStructs, source }: Template, slots: Slots): void {
  for (const struct of keyedStructs) {
    const seen = new Set<string>();
    for (const field of struct.fields) {
      const key = keyOf(field, slots);
      if (seen.has(key)) throw repeatedKey(key, { source, span: (field.syntax ?? struct.syntax).span });
      seen.add(key);
    }
  }
}
