// The interpreter for a tree of nodes. It explains failures, and also does the matching where code cannot be generated.

import type { PatternSource } from "../../lexer/source.js";
import { describeThrown, isReadable } from "../../utils/values/kinds.js";
import { holdsTodo } from "../checks/todo.js";
import { creditFor, type Failure, isOutright, outrightFailure, restated, UNEXPLAINED } from "../failure.js";
import type { BindingRecord, Matcher, Node, Program, Slots, Traced } from "../model.js";
import { PassedOn, testerOf } from "../runtime/exceptions.js";
import { bindersOf, blankRecord, clearBindings } from "../runtime/records.js";
import { checkAt } from "../runtime/tree.js";
import { visitArray, visitEach } from "./arrays.js";
import { leafOutcome, visitCheck, visitMatcher } from "./checks.js";
import { visitAlternatives, visitBinding, visitConjunction, visitConversion, visitNegation } from "./logic.js";
import { visitMap, visitStruct } from "./objects.js";
import { visitChoice, visitConditional, visitParts } from "./schema-nodes.js";
import { visitUnordered } from "./unordered.js";
import { visitView } from "./views.js";
import {
  expectedOf,
  isKnownToMatch,
  mismatch,
  type Outcome,
  type Search,
  type Step,
  type Visit,
  type WalkState,
} from "./visit.js";
import { hintsFor } from "./wrong-level.js";

export function walkVerdict(node: Node, value: unknown, raw: unknown, slots: Slots, record?: BindingRecord): boolean {
  return run({ node, value, raw, state: { slots, record, recursions: new Map() } }) === undefined;
}

export function walkingProgram(root: Node, names: readonly string[], source: PatternSource): Program {
  return {
    bind: (value, slots, record) => walkVerdict(root, value, value, slots, record),
    blank: () => blankRecord(names),
    tester: (slots) => testerOf((value) => walkVerdict(root, value, value, slots), source),
  };
}

/** Returns every reason why a value does not match, or `undefined` if it matches. */
export function explain(matcher: Matcher, value: unknown): Outcome {
  const search = newSearch();
  const state = { slots: matcher.slots, explaining: matcher, recursions: new Map(), search };
  const visit: Visit = { node: matcher.root, value, raw: value, state };
  const failure = run(visit, visitMatcher(matcher, visit));
  return failure && { ...failure, hints: hintsFor(failure, search) };
}

/** The same for one of the pattern's nodes, without hints. */
export function explainPart(matcher: Matcher, node: Node, value: unknown, raw: unknown): Outcome {
  const state = { slots: matcher.slots, explaining: matcher, recursions: new Map(), search: newSearch() };
  return run({ node, value, raw, state });
}

const SEARCH_BUDGET = 400_000;

function newSearch(): Search {
  // What was learnt of a recursive name without users' code must not be mixed with what was learnt with it.
  const recursions: WalkState["recursions"] = new Map();
  const attempt = (node: Node, value: unknown, state: WalkState): Outcome => {
    try {
      const visit: Visit = { node, value, raw: value, state };
      const started = start(visit);
      return started && "next" in started ? run(visit, started) : started;
    } catch {
      return UNEXPLAINED;
    }
  };
  const search: Search = {
    budget: SEARCH_BUDGET,
    skipped: 0,
    mayMatch: (node, slots, value) => !attempt(node, value, { slots, recursions, skipping: search }),
    matches: (node, slots, value) => !attempt(node, value, { slots, recursions: new Map() }),
    closeness: (node, { slots, explaining }, value) =>
      creditFor(attempt(node, value, { slots, explaining, recursions, skipping: search }), false),
  };
  return search;
}

/**
 * Runs the steps on an explicit stack, so that deep values cannot overflow the call stack. While explaining, an
 * exception is reported as a failure at the place where it was thrown.
 */
function run(first: Visit, firstStep: Step = delegate(first)): Outcome {
  const visits = [first];
  const steps = [firstStep];
  let outcome: Outcome;
  let escaping: { thrown: unknown } | undefined;
  for (let step = steps.at(-1); step; step = steps.at(-1)) {
    let pending: Visit | undefined;
    try {
      const next = escaping ? step.throw(escaping.thrown) : step.next(outcome);
      escaping = undefined;
      if (next.done) {
        outcome = withTodo(next.value, visits.at(-1) as Visit);
        steps.pop();
        noteOrigin(outcome, visits.pop() as Visit);
        continue;
      }
      pending = next.value;
      const started = start(pending);
      if (started && "next" in started) {
        steps.push(started);
        visits.push(pending);
      } else {
        outcome = withTodo(started, pending);
      }
    } catch (thrown) {
      if (!pending) steps.pop();
      const visit = pending ?? (visits.pop() as Visit);
      escaping = visit.state.explaining ? undefined : { thrown };
      if (!escaping) outcome = thrownFailure(visit, thrown);
    }
  }
  if (escaping) throw escaping.thrown;
  return outcome;
}

/**
 * Blames a `todo!()` for the outcome of the nearest pattern around it. That also covers one that the value got round, as
 * an empty array does in `Vec<todo!()>`.
 */
function withTodo(outcome: Outcome, visit: Visit): Outcome {
  const { explaining, slots } = visit.state;
  if (!explaining?.hasTodo) return outcome;
  const failedInside = outcome && !isOutright(outcome);
  if (failedInside || !holdsTodo(visit.node, slots)) return outcome;
  if (!outcome) return mismatch(visit, { kind: "different", isTodo: true });
  const { reason } = outcome;
  // A note, such as why a view cannot decode the value, says more than a pattern for that value would.
  const isExplained = reason?.note !== undefined && visit.node.kind !== "or";
  return reason && !isExplained ? { ...outcome, reason: { ...reason, isTodo: true } } : outcome;
}

function noteOrigin(outcome: Outcome, { node, value, state }: Visit): void {
  if (outcome && state.search && outcome.value === value) (outcome as Traced).origin = { node, slots: state.slots };
}

function* delegate(visit: Visit): Step {
  return yield visit;
}

/** Returns the outcome at once for a leaf. For any other node, returns the step that will compute it. */
function start(visit: Visit): Outcome | Step {
  if (isKnownToMatch(visit)) return undefined;
  const { node, value, state } = visit;
  switch (node.kind) {
    case "any":
      return undefined;
    case "absent":
      return visit.raw === undefined ? undefined : mismatch({ ...visit, value: visit.raw });
    case "check":
    case "slot": {
      const check = checkAt(node, state.slots);
      if (check.kind === "leaf") return leafOutcome(check, visit, () => expectedOf(node, state));
      const isPrivate = node.kind === "slot" && node.isPrivate;
      return visitCheck(
        check,
        isPrivate ? { ...visit, state: { ...state, record: undefined } } : visit,
        expectedOf(node, state),
      );
    }
    case "option":
      if (value !== null && value !== undefined) return node.inner ? visitWrapped(node.inner, visit) : mismatch(visit);
      if (state.record) clearBindings(bindersOf(node), state.slots, state.record);
      return undefined;
    case "some":
      return value === null || value === undefined ? mismatch(visit) : visitWrapped(node.inner, visit);
    case "bind":
      return visitBinding(node, visit);
    case "convert":
      return visitConversion(node, visit);
    case "or":
      return visitAlternatives(node, visit);
    case "and":
      return visitConjunction(node, visit);
    case "not":
      return visitNegation(node, visit);
    case "view":
      return visitView(node, visit);
    case "array":
      return visitArray(node, visit);
    case "each":
      return visitEach(node, visit);
    case "unordered":
      return visitUnordered(node, visit);
    case "struct":
      return visitStruct(node, visit);
    case "map":
      return visitMap(node, visit);
    case "conditional":
      return visitConditional(node, visit);
    case "choice":
      return visitChoice(node, visit);
    case "parts":
      return visitParts(node, visit);
  }
}

function* visitWrapped(inner: Node, visit: Visit): Step {
  return restated(yield { ...visit, node: inner }, expectedOf(visit.node, visit.state));
}

function thrownFailure({ node, value, state }: Visit, thrown: unknown): Failure {
  const cause = isReadable(thrown) && thrown instanceof PassedOn ? thrown.thrown : thrown;
  const sentence = (): string => `matching it threw ${describeThrown(cause)}`;
  return outrightFailure(value, expectedOf(node, state), { kind: "different", sentence });
}
