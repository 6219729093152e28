import { holdsTodo } from "../checks/todo.js";
import { isOutright } from "../failure.js";
import { mismatch, type Outcome, type Visit } from "./visit.js";

/**
 * Blames a `todo!()` for the outcome of the nearest pattern around it. That also covers one that the value got round, as
 * an empty array does in `Vec<todo!()>`.
 */
export function withTodo(outcome: Outcome, visit: Visit): Outcome {
  const { explaining, slots } = visit.state;
  if (!explaining?.hasTodo || (outcome && !isOutright(outcome)) || !holdsTodo(visit.node, slots)) return outcome;
  if (!outcome) return mismatch(visit, { kind: "different", isTodo: true });
  const { reason } = outcome;
  // A note, such as why a view cannot decode the value, says more than a pattern for that value would.
  const isExplained = reason?.note !== undefined && visit.node.kind !== "or";
  return reason && !isExplained ? { ...outcome, reason: { ...reason, isTodo: true } } : outcome;
}
