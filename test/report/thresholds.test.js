// How much a report and patternOf show before they fold or generalise.
import { match, patternOf } from "restest";
import { describe, expect, test } from "vitest";
import { reportOf } from "../support/verdicts.js";

const objectOf = (size) => Object.fromEntries(Array.from({ length: size }, (_, n) => [`k${n}`, n]));
const summaryLines = (report) => report.split("\n").filter((line) => line.startsWith("  $"));

describe("a report", () => {
  test("lists 25 mismatches in full, and a sample of 26", () => {
    expect(summaryLines(reportOf(match`HashMap<_, bool>`, objectOf(25)))).toHaveLength(25);
    expect(summaryLines(reportOf(match`HashMap<_, bool>`, objectOf(26)))).toHaveLength(10);
  });

  test("does not let a field with many mismatches crowd out the one after it", () => {
    const report = reportOf(match`{ map: HashMap<_, bool>, id: String }`, { map: objectOf(100), id: 7 });
    expect(report).toContain("$.id: expected String, got 7");
  });

  test("folds the levels on the way to a deep mismatch", () => {
    const value = Array.from({ length: 12 }).reduce((inner) => ({ a: inner }), 2);
    const report = reportOf(match(`${"{ a: ".repeat(12)}1${" }".repeat(12)}`), value);
    expect(report).toContain("a: … 7 levels down");
    expect(report).toContain(`$${".a".repeat(12)}: expected 1, got 2`);
  });

  test("suggests a key for a missing field only if the pattern does not already use it", () => {
    expect(reportOf(match`{ name: _, .. }`, { names: 1 })).toContain('did you mean "names"?');
    expect(reportOf(match`{ name: _, names: _ }`, { names: 1 })).not.toContain("did you mean");
  });

  test("says where two strings differ only if their common start is long", () => {
    const reportAfter = (length) => reportOf(match`${`${"x".repeat(length)}a`}`, `${"x".repeat(length)}b`);
    expect(reportAfter(20)).toContain("they differ from character 21");
    expect(reportAfter(19)).not.toContain("they differ");
  });
});

describe("patternOf", () => {
  test("lists up to five elements", () => {
    expect(patternOf([1, 2, 3, 4, 5])).toBe("[1, 2, 3, 4, 5]");
    expect(patternOf([1, 2, 3, 4, 5, 6])).toBe("Vec<u32>");
  });

  test("lists up to 200 keys", () => {
    expect(patternOf(objectOf(200))).toContain("k199: 199,");
    expect(patternOf(objectOf(201))).toBe("HashMap<String, u32>");
  });

  test("keeps a string of up to 200 characters", () => {
    expect(patternOf("x".repeat(200))).toBe(`"${"x".repeat(200)}"`);
    expect(patternOf("x".repeat(201))).toBe("String");
  });

  test("breaks a line that would reach 80 columns", () => {
    expect(patternOf(["x".repeat(75)])).toBe(`["${"x".repeat(75)}"]`);
    expect(patternOf(["x".repeat(76)])).toBe(`[\n  "${"x".repeat(76)}",\n]`);
  });
});
