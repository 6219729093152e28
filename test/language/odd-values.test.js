// What the fuzzer has found, and the values that it found it with.
import { match, PatternError, patternOf, patterns } from "restest";
import { expect, test } from "vitest";
import { thrownBy } from "../support/cases.js";
import { ODD_VALUES } from "../support/odd-values.js";
import { rejects, reportOf } from "../support/verdicts.js";

const { "a promise": _promise, ...values } = ODD_VALUES;

test.each(Object.keys(values))("%s gives a short, clean report, a verdict or a PatternError", (name) => {
  const value = values[name];
  for (const pattern of [match`[1, { a: [1, 2], b: 0 }]`, match`[_, unordered(1, "a") | HashMap<u8, _> & 0]`]) {
    rejects(pattern, [0, value]);
    expect(reportOf(pattern, [0, value]).length).toBeLessThan(5000);
    expect(reportOf(pattern, [0, value])).not.toMatch(/(?!\n)[\p{Cc}\p{Cs}]/u);
  }
  expect(match(patternOf([value])).test([value])).toBe(true);
  for (const make of [() => match`${value}`, () => match`"${value}"`, () => match`${value}..`]) {
    try {
      expect(typeof String(make())).toBe("string");
    } catch (error) {
      expect(error).toBeInstanceOf(PatternError);
    }
  }
});

test("a cycle that only the explanation reaches is reported where it closes", () => {
  const pattern = patterns({ Tree: "Vec<Tree>" })`{ kind: "tree", root: Tree }`;
  const { error } = pattern.ensure({ kind: "bush", root: values["an array cycle"] });
  expect(error.mismatches.map(({ path }) => path)).toEqual([["kind"], ["root", 0], ["root", 1]]);
  expect(error.message).toContain("it contains itself");
});

test("a shared part that fails along 2^60 paths is listed in bounded memory", () => {
  const value = Array.from({ length: 60 }).reduce((part) => ({ a: part, b: part }), 1);
  const { error } = patterns({ Tree: "null | { a: Tree, b: Tree }" })`Tree`.ensure(value);
  expect(error.mismatches.length).toBeLessThan(100_000);
  expect(error.message).toContain("… and at least");
});

test("`test` and a call agree on an element that throws under a rest", () => {
  rejects(match`[rest @ ..]`, values["an element that throws"]);
});

test.each(["a getter that throws null", "a getter that throws a revoked proxy"])(
  "under `!`, a hole passes on what %s threw",
  (name) => {
    const caught = [];
    const read = (value) => {
      try {
        return value.a;
      } catch (thrown) {
        caught.push(thrown);
        throw thrown;
      }
    };
    expect(thrownBy(() => match`!${read}`.test(values[name])) === caught[0]).toBe(true);
  },
);

test("a long string inside a selector is refused, since parsing it would take minutes", () => {
  const long = ODD_VALUES["a long string"];
  expect(() => match`xpath("//a${long}/@id", _)`).toThrow("limit of 10,000 characters");
  expect(() => match`css("a${long}", _)`).toThrow("limit of 10,000 characters");
});
