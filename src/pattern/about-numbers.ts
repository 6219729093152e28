import { matcherOf } from "../compiler/holes.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import { testsOfValue, type ValueTest } from "../compiler/runtime/tree.js";
import type { Pattern } from "./pattern.js";

/** Whether some part of the pattern asks if the value is an object, an array, a string or anything else but a number. */
export function asksForNonNumber(pattern: Pattern<unknown>): boolean {
  const { root, slots } = matcherOf(pattern) as FilledTemplate;
  const tests = testsOfValue(root, slots);
  // `None` combines no other patterns, so it leaves no test.
  return tests.length === 0 || tests.some(([test]) => excludesNumbers(test));
}

function excludesNumbers(test: ValueTest): boolean {
  return test.kind === "leaf" ? !test.isNumeric && !test.runsUserCode : test.kind !== "any";
}
