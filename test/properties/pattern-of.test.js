import fc from "fast-check";
import { match, patternOf } from "restest";
import { expect, test } from "vitest";
import { check } from "../support/arbitraries.js";

const UUID = "3f2b8c1e-9a4d-4e6f-8b7a-1c2d3e4f5a6b";
const pasted = (text) => new Function("match", `return match\`${text}\`;`)(match);

test("it matches the value that it came from, as text and pasted between backticks", () => {
  const odd = fc.constantFrom(
    "`",
    "${x}",
    "\\",
    "\\`",
    "__proto__",
    "_",
    "..",
    "r#a",
    "if",
    "\ud800",
    "\r\n",
    "*/",
    "",
  );
  const text = fc.oneof(odd, fc.string({ unit: "binary" }), fc.uuid());
  const leaves = [text, fc.double(), fc.integer(), fc.bigInt(), fc.boolean(), fc.constantFrom(null, undefined)];
  const value = fc.anything({
    key: text,
    values: leaves,
    maxKeys: 8,
    maxDepth: 3,
    withDate: true,
    withMap: true,
    withSparseArray: true,
  });
  const property = fc.property(value, (original) => {
    const written = patternOf(original);
    expect(written).not.toMatch(/`|\$\{/);
    expect([match(written).test(original), pasted(written).test(original), match(written).names]).toEqual([
      true,
      true,
      [],
    ]);
  });
  check(property, 1500);
});

test("it is indented, keeps values, and turns what changes on every run into types", () => {
  const orders = Array.from({ length: 30 }, (_, n) => ({
    number: n,
    total: n / 2,
    note: n % 2 ? "gift" : null,
    ...(n % 3 === 0 && { coupon: { code: "x" } }),
  }));
  const value = {
    id: UUID,
    created: "2026-01-01T00:00:00Z",
    "content-type": "a",
    big: 2n ** 63n,
    token: "t",
    tags: ["a"],
    orders,
  };
  expect(patternOf(value)).toBe(`{
  id: Uuid,
  created: DateTime,
  "content-type": "a",
  big: 9223372036854775808,
  token: String,
  tags: ["a"],
  orders: Vec<{
    number: u32,
    total: number,
    note: String | null,
    coupon?: { code: String },
  }>,
}`);
  expect(match(patternOf(value)).test({ ...value, tags: ["b"] })).toBe(false);
});

test("it stays within a pattern's limits for deep, cyclic, wide and large values", () => {
  const nest = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 1);
  const cycle = {};
  Object.assign(cycle, { left: cycle, right: [cycle] });
  const wide = Object.fromEntries(Array.from({ length: 100_000 }, (_, n) => [`key${n}`, { n }]));
  for (const value of [
    nest(100_000, (inner) => [inner]),
    cycle,
    wide,
    nest(7, (inner) => Array(5).fill(inner)),
    "x".repeat(2 ** 21),
  ]) {
    expect(match(patternOf(value)).test(value)).toBe(true);
  }
  expect(patternOf(wide)).toBe("HashMap<String, { n: u32 }>");
});
