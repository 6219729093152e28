import { counted, grouped } from "../../text/plural.js";
import type { ArrayNode, EachNode, Node } from "../model.js";
import { rawElements } from "../runtime/fields.js";
import { collecting } from "./collecting.js";
import {
  creditFor,
  type Failure,
  type Key,
  MOST_MISMATCHES,
  type Problem,
  type Shape,
  UNEXPLAINED,
  within,
} from "./failure.js";
import { expectedOf, isLiteral, mismatch, type Step, type Visit } from "./visit.js";

export function* visitArray(node: ArrayNode, visit: Visit): Step {
  const { value, context } = visit;
  if (!Array.isArray(value)) return mismatch(visit);
  const { before, rest, after } = node;
  const problem = lengthProblem(before.length + after.length, !rest, value.length);
  if (problem && !context.explaining) return UNEXPLAINED;

  const raw = rawElements(value, visit.raw);
  const afterStart = Math.max(before.length, value.length - after.length);
  const patternAt = (index: number): Node | undefined => before[index] ?? after[index - afterStart];
  const children = new Map<Key, Failure>();
  let closeness = problem ? -1 : 0;
  for (const index of [...before.keys(), ...after.map((_, offset) => afterStart + offset)]) {
    if (index >= value.length) break;
    const pattern = patternAt(index) as Node;
    const outcome = yield { node: pattern, value: value[index], raw: raw[index], context };
    if (outcome && !context.explaining) return UNEXPLAINED;
    if (outcome) children.set(index, outcome);
    closeness += creditFor(outcome, isLiteral(pattern, context.slots));
  }
  if (rest?.kind === "bind") {
    const middle = Array.prototype.slice.call(value, before.length, afterStart);
    if (context.record) context.record[rest.name] = middle;
  }

  const shape: Shape = {
    rest: rest && "..",
    textAt(index, censor): string | undefined {
      const pattern = patternAt(index as number);
      return pattern && expectedOf(pattern, context)(censor);
    },
  };
  return within(value, expectedOf(node, context), children, { problem, shape, closeness });
}

export function lengthProblem(wanted: number, isExact: boolean, length: number): Problem | undefined {
  if (isExact ? length === wanted : length >= wanted) return undefined;
  return {
    kind: "length",
    sentence: () => `expected ${isExact ? "" : "at least "}${counted(wanted, "element")}, got ${grouped(length)}`,
  };
}

export function* visitEach(node: EachNode, visit: Visit): Step {
  const { value } = visit;
  if (!Array.isArray(value)) return mismatch(visit);
  if (value.length === 0 && !node.allowsEmpty) {
    return mismatch(visit, { kind: "different", note: () => "`each` needs an element; `Vec<…>` allows none" });
  }
  const raw = rawElements(value, visit.raw);
  const { context, keepItem, finish } = collecting(node.inner, value.length, visit.context);
  const children = new Map<Key, Failure>();
  let closeness = -1;
  for (let index = 0, count = 0; index < value.length && count < MOST_MISMATCHES; index++) {
    const outcome = yield { node: node.inner, value: value[index], raw: raw[index], context };
    if (outcome && !context.explaining) return UNEXPLAINED;
    if (outcome) children.set(index, outcome);
    else keepItem();
    count += outcome?.count ?? 0;
    closeness = Math.max(closeness, creditFor(outcome, false));
  }
  finish();
  const shape: Shape = { textAt: (_index, censor) => expectedOf(node.inner, context)(censor) };
  return within(value, expectedOf(node, context), children, { shape, closeness });
}
