import { stripVTControlCharacters } from "node:util";
import { match, patterns, variants } from "restest";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { pathsOf, reportOf } from "../support/verdicts.js";

afterEach(() => vi.unstubAllEnvs());

const markedRows = (report) => report.split("\n").filter((line) => line.startsWith("  !! "));
const person = match`User { first_name: _, last_name: "Lovelace" }`;
const grace = { first_name: "Grace", last_name: "Hopper" };

test("the value and the pattern stand side by side", () => {
  expect(reportOf(person, grace)).toBe(`The value does not match
     Value returned                │ Pattern expected
     User {                        │ User {
       first_name: "Grace",        │   first_name: _,
  !!   last_name: "Hopper",        │   last_name: "Lovelace",
     }                             │ }
  $.last_name: expected "Lovelace", got "Hopper"`);
});

test("nested, missing and extra fields are each marked, and nothing that matched", () => {
  const pattern = match`{ address: { city: "Bath", zip: String, .. }, lines: Vec<{ qty: 1.. }> }`;
  const value = { address: { city: "Bath", zpi: "1" }, lines: [{ qty: 1 }, { qty: 0, note: "x" }] };
  expect(reportOf(pattern, value)).toBe(`The value does not match
     Value returned                │ Pattern expected
     {                             │ {
       address: {                  │   address: {
         city: "Bath",             │     city: "Bath",
         zpi: "1",                 │     ..
  !!     zip: (missing)            │     zip: String,
       },                          │   },
       lines: [                    │   lines: [
         { qty: 1 },               │     { qty: 1.. },
         {                         │     {
  !!       qty: 0,                 │       qty: 1..,
  !!       note: "x",              │       (not in the pattern)
         },                        │     },
       ],                          │   ],
     }                             │ }
  $.address.zip: missing, expected String (did you mean "zpi"?)
  $.lines[1].qty: expected 1.., got 0
  $.lines[1].note: unexpected field, got "x" (\`..\` allows other fields)`);
});

describe("folding", () => {
  const rows = Array.from({ length: 200_000 }, (_, id) => ({ id, name: `user ${id}` }));

  test("one bad element among 200,000", () => {
    expect(reportOf(match`Vec<{ id: u32, .. }>`, rows.with(123_456, { id: null }))).toBe(`The value does not match
     Value returned                │ Pattern expected
     [                             │ [
       … 123,456 elements          │   …
       [123456] {                  │   [123456] {
  !!     id: null,                 │     id: u32,
       },                          │   },
       … 76,543 elements           │   …
     ]                             │ ]
  $[123456].id: expected u32, got null`);
  });

  test("200,000 bad elements are counted, and all listed in `mismatches`", () => {
    const { error } = match`Vec<{ id: String, .. }>`.ensure(rows);
    expect(error.message.split("\n").length).toBeLessThan(40);
    expect(error.message).toContain("$[*].id, 200,000 of 200,000: expected String");
    expect(error.mismatches).toHaveLength(200_000);
  });

  test("a mismatch at each of 900 levels", () => {
    const value = Array.from({ length: 900 }).reduce((inner) => ({ replies: [inner], id: "x" }), {
      replies: [],
      id: 1,
    });
    const report = reportOf(patterns({ C: "{ id: u64, replies: Vec<C> }" })`C`, value);
    expect(report.split("\n").length).toBeLessThan(40);
    expect(report).toContain('$.id: expected u64, got "x"');
  });

  test("a wide object keeps its first fields and the key that was meant", () => {
    const wide = { id: 7, ...Object.fromEntries(rows.slice(0, 500).map(({ id }) => [`field${id}`, id])), emial: "a" };
    const report = reportOf(match`{ email: Email, .. }`, wide);
    expect(report).toMatch(/id: 7,[\s\S]*… 498 fields[\s\S]*emial: "a"/);
    expect(report.split("\n").length).toBeLessThan(15);
  });

  test("a huge string, array or cycle in place of a small value", () => {
    const cycle = {};
    cycle.self = cycle;
    for (const value of ["x".repeat(10_000_000), rows, cycle]) {
      expect(reportOf(match`{ a: 1 }`, { a: value }).length).toBeLessThan(900);
    }
  });

  test("long strings are shown from where they differ", () => {
    const start = "https://example.test/".repeat(20);
    expect(reportOf(match`${`${start}?page=1`}`, `${start}?page=2`)).toContain(
      'expected "…t/?page=1", got "…t/?page=2" (they differ from character 427)',
    );
  });
});

describe("the closest candidate", () => {
  test("of alternatives", () => {
    const shape = match`{ kind: "circle", r: number } | { kind: "box", w: number, h: number } | null`;
    expect(pathsOf(shape, { kind: "box", w: 1, h: "2" })).toEqual([["h"]]);
    expect(reportOf(shape, { kind: "circle" })).toContain("closest of 3 alternatives");
    expect(reportOf(match`"active" | "banned"`, "actve")).toContain('(the closest is "active")');
  });

  test("of variants", () => {
    const m = patterns({ E: variants({ tag: "t" }) });
    expect(pathsOf(m`E::A { x: 1, y: 2 } | E::B { x: 5, y: 6 }`, { t: "B", x: 1, y: 2 })).toEqual([["x"], ["y"]]);
    expect(pathsOf(match`E::A(1) | E::B(2)`, { B: 3 })).toEqual([["B"]]);
    expect(pathsOf(match`Ok(_)`, { Err: 1 })).toEqual([[]]);
  });

  test("for contains and unordered", () => {
    const people = [
      { name: "Ada", age: 1 },
      { name: "Bo", age: 2 },
      { name: "Cy", age: 3 },
    ];
    expect(pathsOf(match`contains({ name: "Bo", age: 9 })`, people)).toEqual([[1, "age"]]);
    expect(pathsOf(match`unordered(3, 1, 2)`, [1, 4, 3])).toEqual([[1]]);
    expect(reportOf(match`unordered(1)`, [2, 1])).toContain("expected 1 element, got 2 (left over: [0])");
    expect(reportOf(match`contains(1, 1)`, [1, 2])).toContain("no other element matches 1");
  });
});

test.each([
  ["2000", "2000", 'got "2000" (a string)'],
  ['"7"', 7, "got 7 (a number, not a string)"],
  ["number", 2n ** 60n, "write `u64` or `i64`"],
  ["number | null", 2n ** 60n, "write `u64` or `i64`"],
  ['"x y"', "x\u00a0y", "an invisible U+00A0 at character 2"],
  ["u8", 256, "u8 goes from 0 to 255"],
  ["IsoDate", "2026-02-30", "not in the calendar"],
  ["{ .. }", "{}", "encoded twice"],
  ['"é"', "e\u0301", "another Unicode form"],
  ["!/a/", null, "it still has to be a string"],
  ["len(3)", "ab", "its length is 2"],
  ["[1, 2]", [1, 2, 3], "$: expected 2 elements, got 3"],
  ["[1, .., 2]", [1], "expected at least 2 elements, got 1"],
  ["HashMap<u8, _>", { x: 1 }, "$.x: expected a key that matches u8"],
  ["{ a: 1, .. } & { b: 1, .. }", { a: 2, b: 2 }, "$.a: expected 1, got 2\n  $.b: expected 1, got 2"],
  ["{ id }", undefined, "got nothing"],
])("%s explains itself", (text, value, words) => {
  expect(reportOf(match(text), value)).toContain(words);
});

test("a schema's issues stand at their fields", () => {
  const report = reportOf(patterns({ User: z.object({ id: z.uuid("not an id"), name: z.string("no name") }) })`User`, {
    id: "x",
  });
  expect(report).toContain(
    '$.id: got "x", which User rejects: not an id\n  $.name: missing, which User rejects: no name',
  );
  expect(markedRows(report)).toHaveLength(2);
});

describe("the terminal", () => {
  test("columns stay aligned with wide characters", () => {
    const report = reportOf(match`{ a: 1, .. }`, { 名前: "東京", emoji: "👨‍👩‍👧🇯🇵", accent: "e\u0301", a: 2 });
    const asNarrow = report.replace(/[名前東京]|👨‍👩‍👧|🇯🇵/gu, "xx").replaceAll("\u0301", "");
    expect(
      new Set(
        asNarrow
          .split("\n")
          .slice(1, -1)
          .map((line) => line.indexOf("│")),
      ),
    ).toEqual(new Set([35]));
  });

  test.each([30, 45, 60, 80, 200])("no line is wider than %i columns", (columns) => {
    vi.stubEnv("COLUMNS", String(columns));
    const value = {
      description: "word ".repeat(100),
      nested: { list: Array(100).fill("item"), n: "text ".repeat(50) },
    };
    const report = reportOf(match`{ description: String, nested: { n: 1 | 2 | 3 } }`, value);
    expect(Math.max(...report.split("\n").map((line) => line.length))).toBeLessThanOrEqual(columns);
  });

  test("a narrow one stacks the columns", () => {
    vi.stubEnv("COLUMNS", "40");
    expect(reportOf(person, grace)).toBe(`The value does not match
  Value returned
     User {
       first_name: "Grace",
  !!   last_name: "Hopper",
     }
  Pattern expected
     User {
       first_name: _,
  !!   last_name: "Lovelace",
     }
  $.last_name:
      expected "Lovelace"
      got      "Hopper"`);
  });

  test("colour follows FORCE_COLOR and NO_COLOR, and changes nothing else", () => {
    const plain = reportOf(person, grace);
    vi.stubEnv("FORCE_COLOR", "1");
    expect(reportOf(person, grace)).toBe(plain);
    vi.stubEnv("NO_COLOR", "");
    expect(reportOf(person, grace)).toContain('\u001b[31m"Hopper"');
    expect(stripVTControlCharacters(reportOf(person, grace))).toBe(plain);
  });

  test("control characters are escaped, wherever they come from", () => {
    const evil = "\u001b[2J\u009b\u202e\r\u2028";
    const thrower = () => {
      throw new Error(evil);
    };
    const report = reportOf(match`{ a: ${thrower}, b: ${z.number(evil)}, c: ${evil} }`, {
      a: evil,
      b: evil,
      c: 1,
      [evil]: evil,
    });
    expect(report).not.toMatch(/(?!\n)[\p{Cc}\u202e\u2028]/u);
    expect(report).toContain("\\u001b[2J");
  });
});

describe("credentials", () => {
  const session = { accessToken: "t0ps3cret", user: { password: "hunter2", n: 1 }, secrets: { a: "k3y", n: 1 } };
  const pattern = match`{ accessToken: ${session.accessToken}, user: [..], secrets: { a: "k3y", n: 2 } }`;

  test("are hidden on both sides, at any depth", () => {
    expect(reportOf(pattern, session)).not.toMatch(/t0ps3cret|hunter2|k3y/);
    expect(reportOf(match`[${pattern}]`, 1)).not.toMatch(/t0ps3cret|k3y/);
  });

  test("are hidden in URLs, and in the bindings that a guard refused", () => {
    const url = "https://bob:hunter2@a.test/?page=1&token=hunter2";
    expect(reportOf(match`{ a: 1, .. }`, { url })).toContain("https://[redacted]@a.test/?page=1&token=[redacted]");
    expect(reportOf(match`{ token: t } if ${() => false}`, { token: "hunter2" })).not.toContain("hunter2");
    expect(reportOf(match`{ a: n } if ${() => false}`, { a: 1 })).toContain("refused the bindings, got { n: 1 }");
  });

  test("counts of tokens are not taken for one", () => {
    const report = reportOf(match`[]`, { max_tokens: 512, tokensUsed: 77, token_type: "Bearer", tokens: ["t0k"] });
    expect(report).toContain('{ max_tokens: 512, tokensUsed: 77, token_type: "Bearer", tokens: [redacted] }');
  });

  test("are shown where they are the mismatch", () => {
    expect(reportOf(match`{ password: "a" }`, { password: "b" })).toContain('expected "a", got "b"');
  });

  test("are shown with RESTEST_REVEAL=1", () => {
    vi.stubEnv("RESTEST_REVEAL", "1");
    expect(reportOf(pattern, session)).toContain("t0ps3cret");
  });
});
