import { Equals } from "../checks/equality.js";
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
import { type Expected, type Failure, type Reason, UNEXPLAINED, wrong } from "./failure.js";

/** Nothing, for a match. */
export type Outcome = Failure | undefined;

export interface WalkState {
  readonly slots: Slots;
  readonly record?: BindingRecord;
  /** The pattern being explained. Without it the walk stops at the first mismatch and gives only a verdict. */
  readonly explaining?: Matcher;
  /** A check from `typed` to apply where its name is bound. */
  readonly refinement?: Refinement;
  /** Among many elements, generated verdicts by which to pass over the parts that have nothing to explain. */
  readonly shortcuts?: Map<Node, Tester>;
  readonly recursions: Map<Declared, RecursionTracker<Outcome>>;
}

export interface Visit {
  readonly node: Node;
  readonly value: unknown;
  /** The value as it came, before any schema. */
  readonly raw: unknown;
  readonly state: WalkState;
}

/** A node's part of the walk. It yields the visits that it needs, so a deep value costs heap and not stack. */
export type Step<Result = Outcome> = Generator<Visit, Result, Outcome>;

export function expectedOf(node: Node, { explaining }: WalkState): Expected {
  return explaining?.textOf(node.syntax) ?? UNEXPLAINED.expected;
}

/** The value is not what the node asks for. */
export function mismatch({ node, value, state }: Visit, reason?: Reason): Failure {
  return state.explaining ? wrong(value, expectedOf(node, state), reason) : UNEXPLAINED;
}

/** The context for a trial whose bindings and reasons nobody wants. */
export function verdictOnly({ slots, recursions }: WalkState): WalkState {
  return { slots, recursions };
}

export function isLiteral(node: Node, slots: Slots): boolean {
  return isCheckNode(node) && checkAt(node, slots) instanceof Equals;
}

/** Whether generated code can tell that there is nothing to explain here. */
export function isKnownToMatch({ node, value, raw, state: { shortcuts, explaining } }: Visit): boolean {
  if (!shortcuts || !explaining || value !== raw || node.kind === "any") return false;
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
