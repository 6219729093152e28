// What becomes of a pattern that a person wrote.
import { describe, expect, test } from "vitest";
import { sharedUpdate } from "./support/cases.js";

const TODAY = new Date().toISOString().slice(0, 10);
const updated = sharedUpdate();

describe("an edit that accepts no more than before", () => {
  const cases = [
    { pattern: '{ role: "admin", .. }', value: { role: "owner" }, after: '{ role: "owner", .. }' },
    {
      pattern: "{ a: 1, /* b */ b: 0x10, c: ${5}, d: 'x' }",
      value: { a: 2, b: 16, c: 5, d: "y" },
      after: "{ a: 2, /* b */ b: 0x10, c: ${5}, d: 'y' }",
    },
    { pattern: '"2020-03-01T00:00:00Z"', value: "2020-03-02T00:00:00Z", after: '"2020-03-02T00:00:00Z"' },
    { pattern: "{ id: 4 }", value: { id: 5 }, after: "{ id: 5 }" },
    { pattern: '{ name: "Ada" }', value: { name: null }, after: "{ name: null }" },
    { pattern: "{ age: String }", value: { age: 36 }, after: "{ age: u32 }" },
    { pattern: "{ c as bool }", value: { c: "" }, after: "{ c as String }" },
    { pattern: "IsoDate", value: "2020-03-02T00:00:00Z", after: "DateTime" },
    { pattern: "{ a: { b: 1 } }", value: { a: [2] }, after: "{ a: [2] }" },
    { pattern: "{ a: 1 }", value: { a: 1, "b-c": true }, after: '{ a: 1, "b-c": true }' },
    { pattern: "{}", value: { a: 1 }, after: "{ a: 1 }" },
    { pattern: "{ a: 1, b: 2 }", value: { b: 2 }, after: "{ b: 2 }" },
    { pattern: "{ a: 1, b: 2 }", value: { a: 1, c: 3 }, after: "{ a: 1, c: 3 }" },
    { pattern: "{ id: 1, age: 1..120 }", value: { id: 1, years: 36 }, after: "{ id: 1, years: 1..120 }" },
    { pattern: "{ id: 1, a: true }", value: { user_id: 1, a: true }, after: "{ user_id: 1, a: true }" },
    { pattern: "[1, 3]", value: [1, 2, 3], after: "[1, 2, 3]" },
    { pattern: "[1, x @ 2, 3]", value: [0, 1, 2, 9, 3], after: "[0, 1, x @ 2, 9, 3]" },
    { pattern: "[1, 2, (3..), 4]", value: [1, 3, 4], after: "[1, (3..), 4]" },
    { pattern: "[1, 2, rest @ ..]", value: [0, 1, 2, 3], after: "[0, 1, 2, rest @ ..]" },
    { pattern: "[1]", value: [], after: "[]" },
    { pattern: "[]", value: ["late"], after: '["late"]' },
    { pattern: "[json({ n: 1 }), len(1)]", value: ['{"n":2}', "ab"], after: "[json({ n: 2 }), len(2)]" },
    { pattern: "like({ a: { b: 1 } })", value: { a: { b: 2, c: 3 }, d: 4 }, after: "like({ a: { b: 2 } })" },
    { pattern: "[like(${{ a: 1 }}), 1]", value: [{ a: 1, b: 2 }, 2], after: "[like(${{ a: 1 }}), 2]" },
    { pattern: "unordered(2, 1)", value: [1, 2, 3], after: "unordered(2, 1, 3)" },
    {
      pattern: 'contains({ id: ${2}, name: "x" })',
      value: [
        { id: 1, name: "a" },
        { id: 2, name: "b" },
      ],
      after: 'contains({ id: ${2}, name: "b" })',
    },
    { pattern: 'Ok({ name: "a" })', value: { Ok: { name: "b" } }, after: 'Ok({ name: "b" })' },
    {
      pattern: '{ t: "a", n: 1 } | { t: "b", n: 2 }',
      value: { t: "b", n: 3 },
      after: '{ t: "a", n: 1 } | { t: "b", n: 3 }',
    },
    {
      pattern: "{\n  a: 1, // stays\n  gone: 2,\n  // about b\n  b: 3, // stays too\n}",
      value: { a: 1, b: 3, c: 4 },
      after: "{\n  a: 1, // stays\n  // about b\n  b: 3, // stays too\n  c: 4,\n}",
    },
    { pattern: "{\n  a: 1 // one\n}", value: { a: 1, b: 2 }, after: "{\n  a: 1, // one\n  b: 2\n}" },
  ];
  const result = updated(cases);

  test.each(cases)("$pattern becomes $after", (one) => {
    expect(result.of(one)).toEqual({ after: one.after, notes: "", left: undefined });
  });
});

describe("an edit that accepts more says so", () => {
  const cases = [
    { pattern: '"new" | "paid"', value: "sent", after: '"new" | "paid" | "sent"', note: "another alternative" },
    { pattern: 'Vec<"a" | "b">', value: ["c", "d", "c"], after: 'Vec<"a" | "b" | "c" | "d">', note: "alternative" },
    {
      pattern: '{ t: "a" } | { t: "b" }',
      value: { t: "c" },
      after: '{ t: "a" } | { t: "b" } | { t: "c" }',
      note: "another alternative",
    },
    {
      pattern: "{ note: String }",
      values: [{ note: "x" }, { note: null }, {}],
      after: "{ note?: String | null }",
      note: "`note: String` may be missing",
    },
    { pattern: "Vec<{ c as u8 }>", value: [{ c: 1 }, { c: null }], after: "Vec<{ c @ u8 | null }>", note: "`u8` gets" },
    { pattern: "{ a: 1 }", values: [{ a: 1 }, { a: 1, b: 2 }], after: "{ a: 1, b?: 2 }", note: "a further field" },
    { pattern: "u8", value: 300, after: "u32", note: "`u8` becomes a wider type" },
    { pattern: "Vec<u8>", value: [1, 300], after: "Vec<u32>", note: "`u8` becomes a wider type" },
    {
      pattern: "{ a: 1, b: 2, .. }",
      value: { a: 1, c: 3 },
      after: "{ a: 1, .. }",
      note: "`b: 2` is no longer checked",
    },
    {
      pattern: "[1, 9]",
      values: [
        [1, 9],
        [1, 5, 9],
      ],
      after: "[1, .., 9]",
      note: "more elements unchecked",
    },
  ];
  const result = updated(cases);

  test.each(cases)("$pattern becomes $after", (one) => {
    expect(result.of(one).after).toBe(one.after);
    expect(result.of(one).notes).toMatch(/^! Accepts more than before: /);
    expect(result.of(one).notes).toContain(one.note);
  });
});

describe("a pattern is left as it is, and listed", () => {
  const cases = [
    { pattern: "7", values: [7, 8], reason: "7: a literal only becomes another literal" },
    { pattern: "each({ active: true })", value: [{ active: true }, { active: false }], reason: "write `todo!()`" },
    { pattern: '{ token: "old" }', value: { token: "abc" }, reason: "write `todo!()`" },
    { pattern: '"Paid on 2020-01-01"', value: `Paid on ${TODAY}`, reason: "write `todo!()`" },
    { pattern: "{ next: null }", value: { next: { id: 7 } }, reason: "write `todo!()`" },
    { pattern: "[]", values: [[], [1]], reason: "write `todo!()`" },
    { pattern: 'Vec<"a" | "b">', value: [..."cdefgh"], reason: "write `todo!()`" },
    { pattern: "Uuid", value: "none", reason: "never becomes a plain string" },
    { pattern: "Email | null", value: "", reason: "never becomes a plain string" },
    {
      pattern: '{ id: 1, name: "Ada", age: 1..120, .. }',
      value: { id: 1, full_name: "Ada", years: 36 },
      reason: "`name` may now be `full_name`, and `age` may now be `years`",
    },
    { pattern: "{ a: u8, b: 0 }", value: { b: 0, c: 1, d: 2 }, reason: "`a` may now be `c` or `d`" },
    { pattern: "{ id: 1, age: 1..120, .. }", value: { id: 1 }, reason: "1..120: this is a rule" },
    { pattern: "{ id: 1, tags: contains(1) }", value: { id: 1 }, reason: "a rule" },
    { pattern: 'includes("tea")', value: "milk", reason: "a rule" },
    { pattern: "sorted_numeric()", value: ["10", "9"], reason: "a rule" },
    { pattern: "{ id: 1, sku: /^A/ }", value: null, reason: "a rule" },
    {
      pattern: "{ error: String, code: u32 }",
      values: [{ error: "", code: 1 }, { ok: true }],
      reason: "nothing would",
    },
    { pattern: "{ a: 1, b: Option<u8> }", value: { b: 2 }, reason: "nothing would be checked" },
    { pattern: "{ nmae: todo!(), .. }", value: { name: "Ada" }, reason: "nothing would be checked" },
    { pattern: '{ name: "Ada", .. }', value: { error: "gone" }, reason: "nothing would be checked" },
    { pattern: "[1, ..]", value: [], reason: "nothing would be checked" },
    { pattern: "[1]", values: [[1], []], reason: "nothing would be checked" },
    { pattern: "each(u8)", value: [], reason: "a rule" },
    { pattern: "{ id: ${1}, name: todo!() }", value: { id: 2, name: "" }, reason: "{1}: a hole" },
    { pattern: "{ id: ${1} }", value: {}, reason: "a hole" },
    { pattern: "{ a: absent }", value: { a: 1 }, reason: "`absent`" },
    { pattern: "{ a: None }", value: { a: 1 }, reason: "`None`" },
    { pattern: "{ a: != 1 }", value: { a: 1 }, reason: "negation" },
    { pattern: "!todo!()", value: 1, reason: "negation" },
    { pattern: "1..5", value: 7, reason: "a rule" },
    { pattern: "{ n, a: 1 } if ${({ n }) => n > 5}", value: { n: 1, a: 2 }, reason: "guard" },
    { pattern: "{ id, a: 1 }", value: { a: 1 }, reason: "lose this binding" },
    { pattern: "{ a: /* why */ 1 }", value: {}, reason: "lose this comment" },
    { pattern: 'contains({ name: "Ada", .. })', value: [{ name: "Bob" }], reason: "no element" },
    { pattern: "Vec<todo!()>", value: [], reason: "no value reached" },
  ];
  const result = updated(cases);

  test.each(cases)("$pattern: $reason", (one) => {
    expect(result.of(one).after).toBe(one.pattern);
    expect(result.of(one).left).toContain(one.reason);
  });

  test("and of all the tests, only theirs go on failing", () => {
    expect(result.stdout.match(/(?<=fail )\d+$/gm).at(-1)).toBe(String(cases.length));
    expect(result.status).toBe(1);
  });
});
