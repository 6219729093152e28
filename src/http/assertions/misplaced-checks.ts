// A response is an object, its status a number and its headers text. Denying that one is something else checks nothing.
import { matcherOf } from "../../compiler/holes.js";
import type { FilledTemplate } from "../../compiler/matcher.js";
import type { Slots } from "../../compiler/model.js";
import { Misuse } from "../../compiler/runtime/exceptions.js";
import { keyOf } from "../../compiler/runtime/fields.js";
import { testsOfValue, type ValueTest } from "../../compiler/runtime/tree.js";
import type { Pattern } from "../../pattern/pattern.js";
import { EVERY_STATUS } from "../model/response-fields.js";
import type { ResponseHeaders } from "../model/wire.js";

type Tests = readonly [ValueTest, Slots][];

const ABOUT_ARRAYS: readonly ValueTest["kind"][] = ["array", "each", "unordered"];
const ABOUT_CONTAINERS: readonly ValueTest["kind"][] = [...ABOUT_ARRAYS, "struct", "map"];

/** For a pattern that a whole response has matched. It throws if a negation made that certain, as in `status: !"500"`. */
export function refuseMisplacedChecks(pattern: Pattern<unknown>, headers: ResponseHeaders): void {
  const { root, slots } = matcherOf(pattern) as FilledTemplate;
  const ofResponse = testsOfValue(root, slots);
  if (areAll(ofResponse, ({ kind }) => ABOUT_ARRAYS.includes(kind))) {
    throw new Misuse("A response is not an array, so this check could never fail. For the body, write `{ body: … }`.");
  }
  if (areAll(testsOfField(ofResponse, "status"), fitsNoStatus)) {
    throw new Misuse(
      "A response's status is a number, so this check of it could never fail. " +
        "Write a number, as in `status: !500`. For a field of the body, write `body: { status: …, .. }`.",
    );
  }
  const ofHeaders = testsOfField(ofResponse, "headers");
  // Among alternatives, another one may have matched, so a number there proves nothing.
  if (ofResponse.length !== 1 || ofHeaders.length !== 1) return;
  for (const [name, value] of Object.entries(headers)) {
    if (areAll(testsOfField(ofHeaders, name), (test) => wantsNumberInstead(test, value))) {
      throw new Misuse(
        `The header ${name} is text, so this check of it could never fail. Quote the number, as in \`!"0"\`.`,
      );
    }
  }
}

function areAll(tests: Tests, holds: (test: ValueTest) => boolean): boolean {
  return tests.length > 0 && tests.every(([test]) => holds(test));
}

function testsOfField(ofObject: Tests, name: string): Tests {
  return ofObject.flatMap(([test, slots]) => {
    const field = test.kind === "struct" && test.fields.find((it) => keyOf(it, slots).toLowerCase() === name);
    return field ? testsOfValue(field.pattern, slots) : [];
  });
}

function fitsNoStatus(test: ValueTest): boolean {
  if (test.kind !== "leaf") return ABOUT_CONTAINERS.includes(test.kind);
  return !test.isNumeric && !test.runsUserCode && !EVERY_STATUS.some((status) => test.test(status));
}

function wantsNumberInstead(test: ValueTest, text: unknown): boolean {
  return test.kind === "leaf" && test.isNumeric === true && !test.runsUserCode && !test.test(text);
}
