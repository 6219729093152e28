import { counted, grouped } from "../../text/plural.js";
import type { ArrayNode, EachNode, Node } from "../model.js";
import { elementsOf, rawElements } from "../runtime/fields.js";
import { collecting } from "./collecting.js";
import {
  containerFailure,
  creditFor,
  type Failure,
  type Key,
  type Listing,
  MOST_MISMATCHES,
  type Reason,
  UNEXPLAINED,
} from "./failure.js";
import { expectedOf, isLiteral, mismatch, type Step, type Visit } from "./visit.js";

export function* visitArray(node: ArrayNode, visit: Visit): Step {
  const { state } = visit;
  const value = elementsOf(visit.value, node.takesBytes);
  if (!value) return mismatch(visit);
  const { before, rest, after } = node;
  const reason = wrongLengthReason(before.length + after.length, !rest, value.length);
  if (reason && !state.explaining) return UNEXPLAINED;

  const raw = rawElements(value, visit.raw);
  const afterStart = Math.max(before.length, value.length - after.length);
  const patternAt = (index: number): Node | undefined => before[index] ?? after[index - afterStart];
  const children = new Map<Key, Failure>();
  let closeness = reason ? -1 : 0;
  for (const index of [...before.keys(), ...after.map((_, offset) => afterStart + offset)]) {
    if (index >= value.length) break;
    const pattern = patternAt(index) as Node;
    const outcome = yield { node: pattern, value: value[index], raw: raw[index], state };
    if (outcome && !state.explaining) return UNEXPLAINED;
    if (outcome) children.set(index, outcome);
    closeness += creditFor(outcome, isLiteral(pattern, state.slots));
  }
  if (rest?.kind === "bind") {
    const middle = Array.prototype.slice.call(value, before.length, afterStart);
    if (state.record) state.record[rest.name] = middle;
  }

  const listing: Listing = {
    rest: rest && "..",
    textAt(index, redactor): string | undefined {
      const pattern = patternAt(index as number);
      return pattern && expectedOf(pattern, state)(redactor);
    },
  };
  return containerFailure(value, expectedOf(node, state), children, { reason, listing, closeness });
}

export function wrongLengthReason(wanted: number, isExact: boolean, length: number): Reason | undefined {
  if (isExact ? length === wanted : length >= wanted) return undefined;
  return {
    kind: "length",
    sentence: () => `expected ${isExact ? "" : "at least "}${counted(wanted, "element")}, got ${grouped(length)}`,
  };
}

export function* visitEach(node: EachNode, visit: Visit): Step {
  const value = elementsOf(visit.value, node.takesBytes);
  if (!value) return mismatch(visit);
  if (value.length === 0 && !node.allowsEmpty) {
    return mismatch(visit, { kind: "different", note: () => "`each` needs an element; `Vec<…>` allows none" });
  }
  const raw = rawElements(value, visit.raw);
  const { state, keepItem, finish } = collecting(node.inner, value.length, visit.state);
  const children = new Map<Key, Failure>();
  let closeness = -1;
  for (let index = 0, count = 0; index < value.length && count < MOST_MISMATCHES; index++) {
    const outcome = yield { node: node.inner, value: value[index], raw: raw[index], state };
    if (outcome && !state.explaining) return UNEXPLAINED;
    if (outcome) children.set(index, outcome);
    else keepItem();
    count += outcome?.count ?? 0;
    closeness = Math.max(closeness, creditFor(outcome, false));
  }
  finish();
  const listing: Listing = { textAt: (_index, redactor) => expectedOf(node.inner, state)(redactor) };
  return containerFailure(value, expectedOf(node, state), children, { listing, closeness });
}
