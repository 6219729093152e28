// The nodes that come only from a JSON Schema.
import { printKey } from "../../parser/print.js";
import { containerFailure, type Failure, type Key, type Listing, MOST_MISMATCHES, UNEXPLAINED } from "../failure.js";
import type { ChoiceNode, ConditionalNode, PartsNode } from "../model.js";
import { expectedOf, type Outcome, type Step, type Visit, verdictOnly } from "./visit.js";

export function* visitConditional({ condition, whenTrue, whenFalse }: ConditionalNode, visit: Visit): Step {
  const differs = yield { ...visit, node: condition, state: verdictOnly(visit.state) };
  return yield { ...visit, node: differs ? whenFalse : whenTrue };
}

export function* visitChoice(choice: ChoiceNode, visit: Visit): Step {
  const outcomes: Outcome[] = [];
  for (const node of choice.patterns) {
    const outcome = yield { ...visit, node };
    if (!outcome && !choice.isExclusive) return undefined;
    outcomes.push(outcome);
  }
  if (outcomes.filter((outcome) => !outcome).length === 1) return undefined;
  return visit.state.explaining ? choice.explain(visit.value, outcomes) : UNEXPLAINED;
}

export function* visitParts(node: PartsNode, { value, state }: Visit): Step {
  const { inner, reason } = node;
  const children = new Map<Key, Failure>();
  let count = 0;
  const keys = node.keysOf(value);
  for (const key of keys) {
    const part = (value as Record<Key, unknown>)[key];
    const failure = yield { node: inner, value: part, raw: part, state };
    if (!failure) continue;
    if (!state.explaining) return UNEXPLAINED;
    children.set(key, reason ? { ...failure, reason } : failure);
    count += failure.count;
    if (count >= MOST_MISMATCHES) break;
  }
  const listing: Listing = {
    textAt(key, redactor): string | undefined {
      const text = keys.includes(key) ? expectedOf(inner, state)(redactor) : undefined;
      return text && typeof key === "string" ? `${printKey(key)}: ${text}` : text;
    },
  };
  return containerFailure(value, expectedOf(node, state), children, { listing });
}
