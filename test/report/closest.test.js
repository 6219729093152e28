// A report shows the candidate that came closest to matching. These cases hold the weights that rank the candidates.
import { isDeepStrictEqual } from "node:util";
import { patterns, variants } from "restest";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { pathsOf, reportOf } from "../support/verdicts.js";

const match = patterns({ TextInA: z.object({ a: z.string() }), E: variants() });
const mismatchesOf = (text, value) => match(text).ensure(value).error.mismatches;

/** Which of two alternatives the report shows, when they are written in this order. */
function shownOf(first, second, value) {
  const shown = mismatchesOf(`${first} | ${second}`, value);
  return [first, second].filter((text) => isDeepStrictEqual(mismatchesOf(text, value), shown));
}

describe("the closer alternative is shown, whichever is written first", () => {
  const nested = { a: 1, n: { p: 1, q: 1, r: 1 } };

  test.each([
    ["a literal counts for more than a type", { k: "a", x: 1 }, '{ k: "a", x: bool }', "{ k: String, x: Uuid }"],
    ["a literal counts for more in an array too", ["a", 1], '["a", bool]', "[String, Uuid]"],
    ["a variant's tag counts as a literal", { A: 1, x: 1 }, "E::A(u8)", "{ A: u8, x: bool }"],
    ["a full match beats a partial one", nested, "{ a: u8, n: bool }", "{ n: { p: 1, q: 1, r: 2 }, .. }"],
    ["even a poor partial match beats none", nested, "{ n: { z: 1 }, .. }", "{ n: bool, .. }"],
    ["the better partial match wins", nested, "{ n: { p: 1, q: 2, r: 2 }, .. }", "{ n: { q: 3, .. }, .. }"],
    ["a wrong field beats a missing one", { a: 1 }, "{ a: bool }", "{ b: bool, .. }"],
    ["a wrong field beats an extra one", { a: 1, b: 1 }, "{ a: bool, b: bool }", "{ a: Uuid }"],
    ["a wrong element beats a wrong length", [1, 2], "[bool, bool]", "[Uuid]"],
    ["one matching element counts for a Vec", [1, "x", "y"], "Vec<u8>", "[bool, ..]"],
    ["a long Vec does not win by its length", [1, 2, 3, "x"], "[1, bool, ..]", "Vec<u8>"],
    ["each pattern that contains() placed counts", [1, 2], "contains(1, 9)", "contains(8, 9)"],
    [
      "`&` keeps what its first part matched",
      { a: 1, b: 1 },
      "{ a: u8, b: bool } & { b: Uuid, .. }",
      "{ a: bool, .. }",
    ],
    ["the right kind of value beats the wrong kind", { a: 1 }, "{ x: 1, y: 1, z: 1 }", "[..]"],
    ["with equal scores, fewer mismatches win", { a: 1, b: 1 }, "{ a: bool, .. }", "{ a: Uuid, b: Uuid }"],
  ])("%s", (_, value, closer, further) => {
    expect(shownOf(closer, further, value)).toEqual([closer]);
    expect(shownOf(further, closer, value)).toEqual([closer]);
  });
});

describe("of two equally close alternatives, the first is shown", () => {
  const numbers = { a: 1, b: 1, c: 1 };
  const mixed = { a: 1, b: "x", c: "y" };

  test.each([
    ["a literal is worth two types", numbers, "{ a: 1, b: bool, .. }", "{ a: bool, b: u8, c: u8 }"],
    ["two missing fields cancel a type", numbers, "{ a: u8, y: _, z: _, .. }", "{ a: bool, b: bool, .. }"],
    ["two extra fields cancel a type", numbers, "{ a: u8 }", "{ a: bool, b: bool, .. }"],
    ["a literal in a Vec is worth a type", [1, 2], "Vec<1>", "[u8, bool]"],
    ["a HashMap with a matching entry is worth a type", mixed, "HashMap<String, u8>", "{ a: u8, b: bool, c: bool }"],
    ["a HashMap with none is worth nothing", { a: 1 }, "HashMap<String, Uuid>", "{ a: bool }"],
    ["two patterns that contains() placed are worth a type", [1, 2], "contains(1, 2, 9)", "[u8, bool]"],
    ["a field that a schema rejects costs as much as a missing one", numbers, "TextInA", "{ z: _, .. }"],
  ])("%s", (_, value, one, other) => {
    expect(shownOf(one, other, value)).toEqual([one]);
    expect(shownOf(other, one, value)).toEqual([other]);
  });
});

describe("contains and unordered", () => {
  test("show the closest element, wherever it is", () => {
    const pattern = match`contains({ id: 1, name: "Bo" })`;
    const [near, far] = [
      { id: 1, name: "Ada" },
      { id: 2, name: "Cy" },
    ];
    expect(pathsOf(pattern, [near, far, null])).toEqual([[0, "name"]]);
    expect(pathsOf(pattern, [null, far, near])).toEqual([[2, "name"]]);
  });

  test("take a misspelt string for the closest, but not an unrelated one", () => {
    expect(pathsOf(match`contains("active")`, ["banned", "actve", "activ"])).toEqual([[1]]);
    expect(pathsOf(match`contains("active")`, ["banned"])).toEqual([[]]);
  });

  test("show no element as the candidate for two patterns", () => {
    expect(pathsOf(match`contains({ a: 1, b: 8 }, { a: 1, b: 9 })`, [{ a: 1, b: 0 }, {}])).toEqual([
      [0, "b"],
      [1, "a"],
      [1, "b"],
    ]);
  });

  test("list the first three elements that are left over", () => {
    expect(reportOf(match`unordered(1)`, [1, 2, 3, 4, 5])).toContain("(left over: [1], [2], [3], …)");
  });
});
