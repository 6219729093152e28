// What a report says beyond single mismatches: repeats, wrong levels, ties, neighbours and decoded values.
import { Context, match, patterns } from "restest";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { reportOf } from "../support/verdicts.js";

const flat = (pattern, value) => reportOf(pattern, value).replace(/\s+/g, " ");
const forty = (element) => Array.from({ length: 40 }, (_, n) => element(n));

describe("elements that are wrong in the same way", () => {
  test("are one line, and all in `mismatches`", () => {
    const { error } = match`Vec<{ id: u32 }>`.ensure(forty((n) => ({ id: `u${n}` })));
    expect(error.message.split("\n").filter((line) => line.startsWith("  $"))).toEqual([
      '  $[*].id, 40 of 40: expected u32, got "u0" (then "u1", "u2", …)',
    ]);
    expect(error.mismatches).toHaveLength(40);
  });

  test.each([
    [
      "Vec<{ id: u32 }>",
      forty((n) => ({ id: n % 4 ? n : null })),
      "$[*].id, 10 of 40: expected u32, got null (at [0], [4], [8], …)",
    ],
    ["Vec<{ id }>", forty(() => ({})), "$[*].id, 40 of 40: missing"],
    ["Vec<{ tags: Vec<String> }>", forty((n) => ({ tags: n ? [1, 2] : ["a"] })), "$[*].tags[*], 78 of 79"],
    ["Vec<Vec<u8>>", [[1], forty(() => "x")], "$[1][*], 40 of 40"],
    ["Vec<[1, 2, 3]>", forty(() => [2, 3]), "$[*][0], 40 of 40: missing element, expected 1"],
    [`[${forty((n) => `{ id: ${n} }`)}]`, forty((n) => ({ id: `${n}` })), "$[*].id, 40 of 40"],
  ])("are counted (%#)", (text, value, words) => {
    expect(flat(match(text), value)).toContain(words);
  });

  test("do not hide the one that is wrong in another way", () => {
    expect(
      flat(
        match`Vec<u8>`,
        forty((n) => (n === 30 ? null : "x")),
      ),
    ).toContain("$[30]: expected u8, got null");
  });
});

describe("a pattern at the wrong level", () => {
  test.each([
    ["{ id: 1, .. }", { data: { id: 1 } }, "the pattern would match at $.data"],
    ["{ id: 1 }", [{ id: 1 }], "the pattern would match at $[0]"],
    ["Vec<{ id }>", { page: { items: [{ id: 1 }] } }, "the pattern would match at $.page.items"],
    ["{ a: { id: 1 } }", { a: { b: { id: 1 } } }, "Hint for $.a: the pattern would match at $.a.b"],
    ["{ ok: true, id: 1, .. }", { ok: true, data: { id: 1 } }, "`id` would match at $.data"],
    ["{ data: { id: 1 } }", { id: 1 }, "the pattern's $.data; it is not inside `data`"],
    ["[{ id: 1 }]", { id: 1 }, "it is not inside an array"],
    ["User", { data: { id: 1 } }, "the pattern would match at $.data"],
  ])("%s against %j", (text, value, words) => {
    expect(flat(patterns({ User: z.object({ id: z.number() }) })(text), value)).toContain(words);
  });

  test.each([
    ["{ id: 1, .. }", { data: { id: 2 } }],
    ["{ id: 1, .. }", { id: 2, parent: { id: 1 } }],
    ["!contains(1)", [1, [2]]],
    ["String", { a: "x" }],
  ])("%s against %j gets no hint", (text, value) => {
    expect(reportOf(match(text), value)).not.toContain("Hint");
  });

  test("calls a function a few times at most, and outlives what it does", () => {
    let calls = 0;
    const notBoolean = () => ++calls;
    expect(reportOf(match`{ id: ${notBoolean} }`, { items: forty((id) => ({ id })) })).not.toContain("Hint");
    expect(calls).toBeLessThanOrEqual(5);
  });

  test("tries each part of a recursive name once, however many paths lead to it", () => {
    const tree = patterns({ Tree: "u8 | { a?: Tree, b?: Tree, c?: Tree } | Vec<Tree>" });
    let reads = 0;
    let value = {
      get a() {
        reads++;
        return "x";
      },
    };
    for (let depth = 0; depth < 30; depth++) value = [value];
    expect(tree`Tree`.ensure(value).ok).toBe(false);
    expect(reads).toBeLessThan(300);
  });

  test("`body:` forgotten in expectResponse", async () => {
    const api = await Context.serve((_, response) =>
      response.setHeader("content-type", "application/json").end('{"id":1}'),
    );
    try {
      await expect(api.get("/").expectResponse(match`{ id: 1, .. }`)).rejects.toThrow(
        "the pattern would match at $.body",
      );
      await expect(api.get("/").expectResponse(match`{ status: 200, id: 1 }`)).rejects.toThrow(
        "`id` would match at $.body",
      );
    } finally {
      await api.close();
    }
  });
});

test("contains shows each way of coming equally close", () => {
  const people = [...forty(() => ({ name: "Bob", role: "admin" })), { name: "Ada", role: "user" }];
  const report = flat(match`contains({ name: "Ada", role: "admin", .. })`, people);
  expect(report).toContain("41 elements come equally close");
  expect(report).toContain('$[0].name: expected "Ada", got "Bob" $[40].role: expected "admin", got "user"');
});

test("sorted and unique show the element that they name", () => {
  const rows = forty((id) => ({ id })).with(30, { id: 7 });
  expect(flat(match`sorted("id")`, rows)).toMatch(/\[29\] \{ id: 29 \}.*\[29\]\.id is 29$/);
  expect(flat(match`unique("id")`, rows)).toContain("[7] { id: 7 }");
  expect(flat(match`sorted("password")`, [{ password: "hunter2" }, { password: "a" }])).not.toContain("hunter2");
});

test("bytes under an array pattern are listed as elements", () => {
  expect(flat(match`[1, 2, 3]`, new Uint8Array([1, 9, 3]))).toContain("<3 bytes> [ │ [ 1, │ 1, !! 9, │ 2, 3, │ 3, ]");
});

test.each(["numeric(1..5)", "Option<numeric(1..5)>", "null | numeric(1..5)", "Small"])(
  "%s marks what it decoded",
  (text) => {
    const report = flat(patterns({ Small: "numeric(1..5)" })(text), "9");
    expect(report).toContain("9 // decoded");
    expect(report).toContain("expected 1..5, got 9 (decoded by numeric");
  },
);
