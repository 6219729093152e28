import { match, PatternError, patterns } from "restest";
import { expect, test } from "vitest";
import { thrownBy } from "../support/cases.js";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const nest = (levels, wrap, core) => Array.from({ length: levels }).reduce(wrap, core);

function hitsLimit(action, words) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(PatternError);
  expect(error.message).toContain(words);
  expect(error.message.length).toBeLessThan(600);
}

test.each([
  ["[", "]", (inner) => [inner]],
  ["A { b?: _, a: null | _ & ", " }", (inner) => ({ a: inner })],
  ["E::V(null | _ & ", ")", (inner) => ({ V: inner })],
  ["Vec<_ & &", ">", (inner) => [inner]],
  ["(", ")", (inner) => inner],
  ["contains(", ")", (inner) => [inner]],
])("200 levels of %s work, and 201 do not", (opening, closing, wrap) => {
  const text = (levels) => `${opening.repeat(levels)}1${closing.repeat(levels)}`;
  const pattern = match(text(200));
  accepts(pattern, nest(200, wrap, 1));
  rejects(pattern, nest(200, wrap, 2));
  hitsLimit(() => match(text(201)), "limit of 200 levels");
  hitsLimit(() => match(text(30_000)), "limit of 200 levels");
});

test.each([
  ["1 2", 3],
  ["[1] |", 6],
  ["[1} ", 3],
  ["[2..]", 2],
])("a mistake 60 levels down has its place: %s", (core, column) => {
  expect(thrownBy(() => match(`${"[".repeat(60)}${core}${"]".repeat(60)} 3`)).column).toBe(60 + column);
});

test("prefixes, nested patterns and values count as levels too", () => {
  const cycle = [];
  cycle.push(cycle);
  hitsLimit(() => match(`${"!".repeat(100_000)}1`), "limit of 200 levels");
  hitsLimit(() => nest(300, (inner) => match`[${inner}]`, 1), "limit of 200 levels");
  hitsLimit(() => match`${cycle}`, "limit of 200 levels");
});

test("a pattern has at most 1 MB", () => {
  accepts(match(`[${"1,".repeat(100_000)}]`), Array(100_000).fill(1));
  hitsLimit(() => match(`"${"a".repeat(2 ** 20)}"`), "limit of 1 MB");
  hitsLimit(() => match(`"${"€".repeat(400_000)}"`), "limit of 1 MB");
  hitsLimit(() => match("9".repeat(10_001)), "limit of 10,000 digits");
});

test("a recursive name goes 1,000 levels into a value", () => {
  const list = patterns({ List: "null | { items: [List] }" })`List`;
  const chain = (levels, end) => nest(levels, (inner) => ({ items: [inner] }), end);
  accepts(list, chain(1000, null));
  expect(pathsOf(list, chain(1000, 1))[0]).toHaveLength(2000);
  expect(reportOf(list, chain(1000, 1)).split("\n").length).toBeLessThan(25);
  const cycle = { items: [] };
  cycle.items.push(cycle);
  for (const value of [chain(1001, null), chain(100_000, null), cycle]) {
    hitsLimit(() => list.test(value), "limit of 1,000 levels");
    hitsLimit(() => list.ensure(value), "limit of 1,000 levels");
  }
  accepts(list, chain(1000, null));
});

test("a failure keeps 250,000 mismatches of an array, and says so", () => {
  const { error } = match`Vec<String>`.ensure(new Array(2 ** 32 - 1));
  expect(error.mismatches).toHaveLength(250_000);
  expect(error.message).toContain("$[*], at least 250,000 of 4,294,967,295: expected String");
});

test("unordered places 200 overlapping patterns with no more than 200² tests", () => {
  const ranges = Array.from({ length: 200 }, (_, index) => `0..=${199 - index}`);
  const values = Array.from({ length: 200 }, (_, index) => index);
  let tests = 0;
  const counted = match(`unordered(${ranges.map((range) => `$count & ${range}`)})`, { count: () => ++tests > 0 });
  expect([counted.test(values), tests <= 200 * 200]).toEqual([true, true]);
  rejects(match(`unordered(${ranges})`), [...values.slice(1), 199]);
});
