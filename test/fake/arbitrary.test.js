import { createRequire } from "node:module";
import fc from "fast-check";
import { match } from "restest";
import { arbitrary } from "restest/fake";
import { jsonSchema } from "restest/openapi";
import { expect, test } from "vitest";

const sample = (pattern, numRuns = 300) => fc.sample(arbitrary(pattern), { seed: 1, numRuns });

function smallestFailing(pattern, holds, library = fc) {
  return library.check(library.property(arbitrary(pattern), holds), { seed: 1, numRuns: 1000 }).counterexample[0];
}

test("it reaches both ends of each bound, and each alternative", () => {
  expect(sample(match`i64`)).toEqual(expect.arrayContaining([-(2n ** 63n), 0, 2n ** 63n - 1n]));
  expect(sample(match`0.5..=99.25`)).toEqual(expect.arrayContaining([0.5, 99.25]));
  const lengths = (pattern) => sample(pattern, 60).map(({ length }) => length);
  expect(lengths(match`Vec<u8> & len(2..=100)`)).toEqual(expect.arrayContaining([2, 100]));
  expect(lengths(match`/^[a-z]+$/ & len(..=255)`)).toEqual(expect.arrayContaining([1, 255]));
  expect(sample(jsonSchema({ type: "string", maxLength: 255 })).map((text) => [...text].length)).toContain(255);
  expect(sample(match`{ a: Option<"x" | 7>, .. }`)).toEqual(
    expect.arrayContaining([{}, { a: null }, { a: "x" }, { a: 7 }]),
  );
  expect(new Set(sample(match`form({ a: "1", .. })`, 20))).toEqual(new Set(["a=1"]));
  expect(sample(match`String`).join("")).toMatch(/[^\0-\x7f]/);
});

test("it leaves out `readOnly` fields, and keeps to reserved hosts", () => {
  const schema = { properties: { id: { readOnly: true }, name: { type: "string" } } };
  match`each({ name?: String }) & contains({ name: _ }, {})`(sample(jsonSchema(schema)));
  const reserved = /(?:[.@/]example\.(?:com|org|net)|\.test)(?:$|[:/])/;
  for (const pattern of [match`Email`, match`Url`, match`Url & len(30)`, match(String.raw`/^\S+@\S+\.\S+$/`)])
    match`each(${reserved})`(sample(pattern, 100));
});

test.each([
  ["import", fc],
  ["require", createRequire(import.meta.url)("fast-check")],
])("it shrinks to the smallest failing value, with the fast-check that %s gives", (_how, library) => {
  const order = match`{ note?: String, items: each({ sku: /^[A-Z]{3}$/, quantity: u32 & 1.. }), email: Email }`;
  const isModest = ({ items }) => items.every(({ quantity }) => quantity < 1234);
  expect(smallestFailing(order, isModest, library)).toEqual({
    items: [{ sku: "AAA", quantity: 1234 }],
    email: "a@example.com",
  });
  const mixed = library.record({ n: arbitrary(match`1 | 2`).map(String) }).chain(({ n }) => arbitrary(match`[${n}]`));
  expect(new Set(library.sample(mixed, { seed: 1, numRuns: 20 }).flat())).toEqual(new Set(["1", "2"]));
});

test("text shrinks to the character that matters", () => {
  expect(smallestFailing(match`String`, (text) => !text.includes("é"))).toBe("é");
});

test("a pattern that has no value is refused before the run", () => {
  expect(() => arbitrary(match`u8 & 300..`)).toThrow("No value can be made");
});
