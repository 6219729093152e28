// The walk cannot be chosen through the public interface, so this reaches into the source for it.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { matcherOf } from "../../src/compiler/holes.ts";
import { PassedOn } from "../../src/compiler/runtime/exceptions.ts";
import { blankRecord } from "../../src/compiler/runtime/records.ts";
import { explain, walkVerdict } from "../../src/compiler/walk/walk.ts";
import { match, PatternError, patterns, variants } from "../../src/index.ts";
import { check, patternText, smallValue } from "../support/arbitraries.js";
import { HOLES, NAMES } from "../support/given.js";

// `seconds_ago` has to bind the same number each time.
vi.useFakeTimers({ toFake: ["Date"] });

const declared = patterns({ ...NAMES, E: variants(), T: variants({ tag: "a" }) });
const holes = { ...HOLES, inner: match`{ a: inner } | [inner]` };

/** The matcher, unless the text breaks a rule. */
function compiled(text) {
  try {
    return matcherOf(declared(text, holes));
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof PassedOn) return "passed on";
    throw error;
  }
}

test("generated code and the walk agree on verdicts, bindings and exceptions", () => {
  const seen = { matches: 0, mismatches: 0 };
  const property = fc.property(patternText, fc.array(smallValue, { minLength: 12, maxLength: 12 }), (text, values) => {
    const matcher = compiled(text);
    if (!matcher) return;
    for (const value of values) {
      const generated = outcomeOf(() => matcher.match(value));
      const walked = outcomeOf(() => {
        const record = blankRecord(matcher.names);
        return walkVerdict(matcher.root, value, value, matcher.slots, record) ? record : undefined;
      });
      expect(walked).toEqual(generated);
      if (generated === "passed on") continue;
      expect(matcher.test(value)).toBe(generated !== undefined);
      expect(explain(matcher, value) === undefined).toBe(generated !== undefined);
      seen[generated ? "matches" : "mismatches"]++;
    }
  });
  check(property, 3000);
  expect(Math.min(seen.matches, seen.mismatches)).toBeGreaterThan(2000);
});

test("contains and unordered agree with trying every assignment", () => {
  const canPlace = ([first, ...others], values) =>
    !first || values.some((value, at) => first.includes(value) && canPlace(others, values.toSpliced(at, 1)));
  const digit = fc.integer({ min: 0, max: 4 });
  const sets = fc.array(fc.array(digit, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(sets, fc.array(digit, { maxLength: 7 }), (accepted, values) => {
    const inside = accepted.map((set) => set.join(" | "));
    expect(match(`contains(${inside})`).test(values)).toBe(canPlace(accepted, values));
    expect(match(`unordered(${inside})`).test(values)).toBe(
      canPlace(accepted, values) && accepted.length === values.length,
    );
  });
  check(property, 1000);
});

test("a long array, whose explanation leans on generated code, has the mismatches of its short parts", () => {
  const property = fc.property(patternText, fc.array(smallValue, { minLength: 10, maxLength: 10 }), (text, values) => {
    const matcher = compiled(`Vec<${text}>`);
    if (!matcher) return;
    const countIn = (array) => explain(matcher, array)?.count ?? 0;
    expect(countIn(Array(100).fill(values).flat())).toBe(100 * countIn(values));
  });
  check(property, 150);
});
