import { indexesIn } from "../../utils/text/hunks.js";
import { counted, grouped } from "../../utils/text/plural.js";
import {
  containerFailure,
  creditFor,
  type Failure,
  type Key,
  type Listing,
  MOST_MISMATCHES,
  type Reason,
  UNEXPLAINED,
} from "../failure.js";
import type { ArrayNode, EachNode, Node } from "../model.js";
import { elementsOf, rawElements } from "../runtime/fields.js";
import { explainAligned } from "./aligned-array.js";
import { collecting } from "./collecting.js";
import { expectedOf, isLiteral, mismatch, type Search, type Step, type Visit } from "./visit.js";

/** How many of the elements that make a length wrong are shown. */
export const MOST_NOTABLE = 3;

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
  const aligned = (search: Search): Step =>
    explainAligned({ node, elements: value, raw, state, wrongLength: reason }, search);
  const byEdits = reason && state.search && (yield* aligned(state.search));
  if (byEdits) return byEdits;
  for (const index of [...before.keys(), ...after.map((_, offset) => afterStart + offset)]) {
    if (index >= value.length) break;
    const pattern = patternAt(index) as Node;
    const outcome = yield { node: pattern, value: value[index], raw: raw[index], state };
    if (outcome && !state.explaining) return UNEXPLAINED;
    if (outcome && state.search && !reason && children.size === 0 && before.length + after.length > 1) {
      const explained = yield* aligned(state.search);
      if (explained) return explained;
    }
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
  const wanted = before.length + after.length;
  const start = Math.min(wanted, value.length);
  const notable = reason && indexesIn({ start, end: Math.min(Math.max(wanted, value.length), start + MOST_NOTABLE) });
  return containerFailure(value, expectedOf(node, state), children, { reason, listing, closeness, notable });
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
