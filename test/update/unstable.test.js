// What differs from one run to the next.
import { describe, expect, test } from "vitest";
import { updateCases, updatedBeforeAll } from "./support/cases.js";

const ADA = { id: 1, name: "Ada" };

describe("a filled pattern is put back", () => {
  const cases = [
    { name: "another object", pattern: "todo!()", runs: [[ADA], [{ error: "busy" }]] },
    { name: "a field that goes", pattern: "todo!()", runs: [[ADA], [{ id: 1 }]] },
    { name: "a field that comes", pattern: "todo!()", runs: [[ADA], [{ ...ADA, odd: true }]] },
    { name: "another kind of value", pattern: "{ a: todo!() }", runs: [[{ a: "x" }], [{ a: null }]] },
    { name: "a list that empties", pattern: "todo!()", runs: [[[ADA]], [[]]] },
    { name: "other rows", pattern: "todo!()", runs: [[[ADA]], [[ADA, { error: "busy" }]]] },
    { name: "an error for a map", pattern: "todo!()", runs: [[{ "2026-01-01T00:00": "a" }], [{ error: "busy" }]] },
    { name: "a person's literal", pattern: "{ id: 1, name: todo!() }", runs: [[ADA], [{ id: 2, name: "Ada" }]] },
  ];
  const result = updatedBeforeAll(cases);

  test.each(cases)("for $name in the second run", (one) => {
    const unstable = expect.stringContaining("unstable");
    expect(result.of(one)).toEqual({ after: one.pattern, notes: unstable, left: unstable });
  });
});

// The first two runs come before the edit, and the third after it.
describe("a mended pattern", () => {
  const unstable = [
    { pattern: '{ state: "paid" }', runs: [[{ state: "settled" }], [{ state: "failed" }]] },
    { pattern: '{ state: "paid" }', runs: [[{ state: "settled" }], [{ state: "settled" }], [{ state: "failed" }]] },
    { pattern: '"a" | "b"', runs: [["c"], ["d"]] },
    { pattern: '"a" | "b"', runs: [["c"], ["c"], ["d"]] },
    { pattern: '"a" | "b"', runs: [["c"], ["a"]] },
    { pattern: "{ k: 1 }", runs: [[{ k: 1, odd: true }], [{ k: 1, odd: true }], [{ k: 1 }]] },
    { pattern: "{ k: String }", runs: [[{ k: 1 }], [{ k: 1 }], [{ k: null }]] },
  ];
  const widened = [
    { pattern: "{ k: 1 }", runs: [[{ k: 1, n: 1 }], [{ k: 1, n: 2 }]], after: "{ k: 1, n: u32 }" },
    { pattern: "{ k: 1 }", runs: [[{ k: 1, n: 1 }], [{ k: 1, n: 1 }], [{ k: 1, n: 2 }]], after: "{ k: 1, n: u32 }" },
  ];
  const result = updatedBeforeAll([...unstable, ...widened]);

  test.each(unstable)("stays $pattern for $runs", (one) => {
    expect(result.of(one)).toMatchObject({ after: one.pattern, left: expect.stringContaining("unstable") });
  });

  test.each(widened)("has a type for a new field whose value differs: $runs", (one) => {
    expect(result.of(one).after).toBe(one.after);
  });
});

test("the command fails for an unstable pattern, even if the last run passes", async () => {
  const one = { pattern: '"paid"', runs: [["settled"], ["paid"]] };
  const result = await updateCases([one]);
  expect([result.status, result.of(one).after]).toEqual([1, one.pattern]);
});
