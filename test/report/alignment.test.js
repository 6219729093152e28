// Arrays whose elements were inserted, removed or moved.
import { match } from "restest";
import { describe, expect, test } from "vitest";
import { reportOf } from "../support/verdicts.js";

const mismatchesOf = (pattern, value) => pattern.ensure(value).error.mismatches;
const range = (length) => Array.from({ length }, (_, n) => n + 1);
const user = (id) => ({ id, name: `user ${id}` });
const ORDER = "only the order differs; `unordered(…)`";

test("an insertion is one row, and the others keep their patterns beside them", () => {
  expect(reportOf(match`[1, 2, 3]`, [1, 9, 2, 3])).toBe(`The value does not match
     Value returned                │ Pattern expected
     [                             │ [
       [0] 1,                      │   [0] 1,
  !!   [1] 9,                      │   (not in the pattern)
       [2] 2,                      │   [1] 2,
       [3] 3,                      │   [2] 3,
     ]                             │ ]
  $: expected 3 elements, got 4
  $[1]: unexpected element, got 9`);
});

describe.each([
  ["numbers in a hole", (n) => n, (ids) => match`${ids}`],
  ["numbers written out", (n) => n, (ids) => match(`[${ids}]`)],
  ["objects in a hole", user, (ids) => match`${ids.map(user)}`],
  ["objects written out", user, (ids) => match(`[${ids.map((id) => `{ id: ${id}, name: String }`)}]`)],
])("%s", (_, element, patternOf) => {
  const pattern = patternOf(range(8));
  const of = (...ids) => ids.map(element);

  test("one insertion", () => {
    expect(mismatchesOf(pattern, of(1, 2, 3, 99, 4, 5, 6, 7, 8))).toEqual([
      { path: [3], expected: "absent", actual: element(99) },
    ]);
  });

  test("one removal", () => {
    expect(mismatchesOf(pattern, of(1, 2, 4, 5, 6, 7, 8))).toEqual([
      { path: [2], expected: expect.stringContaining("3"), actual: undefined },
    ]);
  });

  test("one move", () => {
    const value = of(1, 7, 2, 3, 4, 5, 6, 8);
    expect(mismatchesOf(pattern, value)).toHaveLength(1);
    expect(reportOf(pattern, value)).toContain(ORDER);
    expect(reportOf(pattern, value)).toContain("$[1]: belongs at [6]");
  });

  test("one of each", () => {
    const value = of(99, 1, 2, 8, 3, 4, 6, 7);
    expect(mismatchesOf(pattern, value).map(({ actual }) => actual)).toEqual([element(99), element(8), undefined]);
    expect(reportOf(pattern, value)).not.toContain(ORDER);
  });

  test("a long shuffle", () => {
    expect(reportOf(patternOf(range(1008)), of(...range(1008).map((n) => (n * 17) % 1009)))).toContain(ORDER);
  });
});

test("two elements that have changed places are both named", () => {
  expect(reportOf(match`[1, 2, 3]`, [3, 2, 1])).toContain("$[0]: belongs at [2], got 3\n  $[2]: belongs at [0], got 1");
});

test("a changed element beside an inserted one is compared with its own pattern", () => {
  const value = [user(1), user(9), { id: 2, name: "Bo" }, user(3)];
  expect(mismatchesOf(match`${range(3).map(user)}`, value).map(({ path }) => path)).toEqual([[1], [2, "name"]]);
});

test.each([
  ["[1, 2, 3, ..]", [0, 1, 2, 3, 4], [[0]]],
  ["[1, 2, 3, 4, ..]", [1, 3, 4, 5, 6], [[1]]],
  ["[.., 1, 2, 3]", [0, 1, 2, 3, 4], [[4]]],
  ["[1, 2, 3]", [1, 9, 3], [[1]]],
  ["[1, 2]", [1, 2, 3], [[]]],
])("%s against %j", (text, value, paths) => {
  expect(mismatchesOf(match(text), value).map(({ path }) => path)).toEqual(paths);
});

test("a function is called only with the element that is lined up with it, and still decides", () => {
  const seen = new Set();
  const isShort = (name) => seen.add(name) && name.length < 3;
  const pattern = match`[{ id: 1, name: ${isShort} }, { id: 2, .. }, { id: 3, .. }]`;
  const report = reportOf(pattern, [user(2), user(3), user(1)]);
  expect(report).toContain("$[2].name");
  expect(report).not.toContain(ORDER);
  expect([...seen]).not.toContain("user 3");
});

test("the order alone is blamed exactly when `unordered` would match", () => {
  let seed = 1;
  const random = (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const list = (length) => Array.from({ length }, () => random(4));
  for (let round = 0; round < 1500; round++) {
    const [wanted, value] = [list(1 + random(6)), list(random(8))];
    const rest = random(2) ? wanted.toSpliced(random(wanted.length + 1), 0, "..") : wanted;
    const { error } = match(`[${rest}]`).ensure(value);
    if (!error) continue;
    const isReordered = rest === wanted && match(`unordered(${wanted})`).test(value);
    expect(error.message.includes(ORDER), `[${rest}] ${value}`).toBe(isReordered);
    expect(error.message, `[${rest}] ${value}`).not.toMatch(/changed its answer|undefined|threw/);
    for (const { path, actual } of error.mismatches) {
      if (path.length > 0 && actual !== undefined) expect(value[path[0]]).toBe(actual);
    }
  }
});

test("one insertion among 200,000", () => {
  const ids = range(200_000);
  expect(mismatchesOf(match`${ids}`, ids.toSpliced(123_456, 0, 0))).toEqual([
    { path: [123_456], expected: "absent", actual: 0 },
  ]);
});

test("an endless sparse array is not lined up", () => {
  expect(reportOf(match`[1, 2]`, new Array(2 ** 32 - 1))).toContain("expected 2 elements");
});
