// The types and helpers that every step of the walk uses.
import { Equals } from "../checks/equality.js";
import { type Expected, type Failure, outrightFailure, type Reason, UNEXPLAINED } from "../failure.js";
import {
  type BindingRecord,
  type Declared,
  type Matcher,
  NESTED,
  type Node,
  type Refinement,
  type Slots,
  type Tester,
} from "../model.js";
import type { RecursionTracker } from "../runtime/recursion.js";
import { checkAt, isCheckNode } from "../runtime/tree.js";

/** A failure, or `undefined` if the value matches. */
export type Outcome = Failure | undefined;

export interface WalkState {
  readonly slots: Slots;
  readonly record?: BindingRecord;
  /** The pattern being explained. Without it the walk stops at the first mismatch and gives only a verdict. */
  readonly explaining?: Matcher;
  /** A check from `typed` to apply where its name is bound. */
  readonly refinement?: Refinement;
  /** In a large container, generated testers that let the walk skip the parts that match. */
  readonly shortcuts?: Map<Node, Tester>;
  readonly recursions: Map<Declared, RecursionTracker<Outcome>>;
  /** Present while a failure is being explained. */
  readonly search?: Search;
  /** If present, users' functions and schemas are taken to pass, and counted here. */
  readonly skipping?: Pick<Search, "skipped">;
}

/**
 * Tries patterns on values that they were not written for, to find a better explanation of a failure. One search serves
 * a whole report. It treats an exception as a mismatch.
 */
export interface Search {
  /** How many more comparisons the report may spend, beyond a few for each element. */
  budget: number;
  /** How often a function or a schema of the user's was taken to pass, without being called. */
  skipped: number;
  /** Whether the value matches, leaving users' functions and schemas aside. */
  mayMatch(node: Node, slots: Slots, value: unknown): boolean;
  /** How nearly it matches, leaving them aside too. */
  closeness(node: Node, state: WalkState, value: unknown): number;
  /** Whether the value matches. This does call users' functions. */
  matches(node: Node, slots: Slots, value: unknown): boolean;
}

export interface Visit {
  readonly node: Node;
  readonly value: unknown;
  /** The original value, before any schema converted it. */
  readonly raw: unknown;
  readonly state: WalkState;
}

/**
 * The walk of one node. It yields its children's visits instead of recursing, so deep values cannot overflow the stack.
 */
export type Step<Result = Outcome> = Generator<Visit, Result, Outcome>;

export function expectedOf(node: Node, { explaining }: WalkState): Expected {
  return explaining?.textOf(node.syntax) ?? UNEXPLAINED.expected;
}

/** Returns the failure for a value that is wrong as a whole. */
export function mismatch({ node, value, state }: Visit, reason?: Reason): Failure {
  return state.explaining ? outrightFailure(value, expectedOf(node, state), reason) : UNEXPLAINED;
}

/** Returns a state for trying a pattern without recording bindings or explaining failures. */
export function verdictOnly({ slots, recursions, skipping }: WalkState): WalkState {
  return { slots, recursions, skipping };
}

/** Whether the walk leaves users' code uncalled. Ask only where there is some to call, because this counts it. */
export function skipsUserCode({ skipping }: WalkState): boolean {
  if (skipping) skipping.skipped++;
  return skipping !== undefined;
}

export function isLiteral(node: Node, slots: Slots): boolean {
  return isCheckNode(node) && checkAt(node, slots) instanceof Equals;
}

/** Whether a generated tester says that the value matches, so that the walk can skip it. */
export function isKnownToMatch({ node, value, raw, state: { shortcuts, explaining } }: Visit): boolean {
  if (!shortcuts || !explaining || explaining.hasTodo || value !== raw || node.kind === "any") return false;
  if (node.kind === "check" && node.check.kind === "leaf") return false;
  let tester = shortcuts.get(node);
  if (!tester) {
    tester = explaining.testerFor(node);
    shortcuts.set(node, tester);
  }
  try {
    return tester(value, NESTED);
  } catch {
    return false;
  }
}
