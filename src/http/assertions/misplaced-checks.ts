// A response is always an object and its status a number, so asking whether either is something else checks nothing.
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import { Misuse } from "../../compiler/runtime/exceptions.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { testsOfValue, type ValueTest } from "../../compiler/runtime/tree.js";
import type { Pattern } from "../../pattern/pattern.js";
import { EVERY_STATUS } from "../model/response-fields.js";

const ABOUT_ARRAYS: readonly ValueTest["kind"][] = ["array", "each", "unordered"];
const ABOUT_CONTAINERS: readonly ValueTest["kind"][] = [...ABOUT_ARRAYS, "struct", "map"];

/** For a pattern that a whole response has matched. It throws if a negation made that certain, as in `status: !"500"`. */
export function refuseMisplacedChecks(pattern: Pattern<unknown>): void {
  const { root, slots } = matcherOf(pattern) as FilledTemplate;
  const ofResponse = testsOfValue(root, slots);
  if (ofResponse.length > 0 && ofResponse.every(([test]) => ABOUT_ARRAYS.includes(test.kind))) {
    throw new Misuse("A response is not an array, so this check could never fail. For the body, write `{ body: … }`.");
  }
  const ofStatus = ofResponse.flatMap(([test, testSlots]) => {
    const field = test.kind === "struct" && test.fields.find((it) => keyOf(it, testSlots) === "status");
    return field ? testsOfValue(field.pattern, testSlots) : [];
  });
  if (ofStatus.length > 0 && ofStatus.every(([test]) => fitsNoStatus(test))) {
    throw new Misuse(
      "A response's status is a number, so this check of it could never fail. " +
        "Write a number, as in `status: !500`. For a field of the body, write `body: { status: …, .. }`.",
    );
  }
}

function fitsNoStatus(test: ValueTest): boolean {
  if (test.kind !== "leaf") return ABOUT_CONTAINERS.includes(test.kind);
  return !test.isNumeric && !test.runsUserCode && !EVERY_STATUS.some((status) => test.test(status));
}
