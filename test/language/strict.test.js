import * as plain from "restest";
import * as strict from "restest/strict";
import { describe, expect, test } from "vitest";

const { match, patterns, PatternError } = strict;
const holes = { id: 7, text: "a", object: { a: 1 }, isEven: () => true, nothing: null };

// A doubtful pattern, a wrong value that it lets pass, and what the error says to write.
const DOUBTFUL = [
  ["{ role: admin, .. }", { role: "guest" }, 'Write `"admin"`, `$admin` or `admin @ _`.'],
  ["admin", "guest", '`"admin"`'],
  ["[red, _]", ["blue", 1], '`"red"`'],
  ["Some(x)", 1, "`x @ _`"],
  ["Vec<admin>", [1], '`"admin"`'],
  ["HashMap<k, _>", { a: 1 }, "`k @ _`"],
  ["E::V(x)", { V: 1 }, "`x @ _`"],
  ["{ role @ admin }", { role: "guest" }, '`"admin"`'],
  ["n if $isEven", 2, "`n @ _`"],
  ['{ name: !"" }', { name: null }, 'Write `!= ""`.'],
  ["!0", "0", "Write `!= 0`."],
  ["!true", null, "Write `!= true`."],
  ["!StatusCode::OK", "200", "Write `!= StatusCode::OK`."],
  ['Some(!"")', 0, '`!= ""`'],
  ['!("a" | "b")', null, 'Write `!= "a" & != "b"`.'],
  ['x @ !("a" | "b")', null, 'Write `(!= "a" & != "b")`.'],
  ['!"a" & !null', 1, '`!= "a"`'],
  ['_ & !""', null, '`!= ""`'],
  ["!$id", "7", "Write `!= $id`."],
  ["!contains({ ID: 7, .. })", [{ id: 7 }], "Write `Vec<{ ID: != 7, .. }>`."],
  ["!contains({ id: $id, .. })", [{ id: "7" }], "Write `Vec<{ id: != $id, .. }>`."],
  ["[..] & !contains(7)", ["7"], "Write `Vec<!= 7>`."],
  ["!contains(/a/)", [null], "Write `Vec<!/a/>`."],
  ["!contains({ a: 1, b: 2, .. })", [{ A: 1, b: 2 }], "`Vec<{ a: != 1, .. } | { b: != 2, .. }>`"],
  ["!contains(1, 2)", ["1", "2"], "as in `Vec<{ id: != 7, .. }>`"],
  ["Vec<!{ id: 7, .. }>", [{ id: "7" }], "Write `{ id: != 7, .. }`."],
  ["!{ error: _, .. }", "Bad Gateway", "Write `{ error: absent, .. }`."],
  ["![]", null, "Write `[_, ..]`."],
  ["![1, ..]", null, "`[..] & !…`"],
  ['"100"..', "60", "Write `numeric(100..)`."],
  ['"1.5"..="9"', "1000", "Write `numeric(1.5..=9)`."],
  ['{ a: != "$id" }', { a: "7" }, "Write `$id`."],
  ['!= "Bearer ${text}"', "Bearer a", "Build the whole string in one hole."],
  ['css("[id=user-$id]", [])', '<p id="user-7">', "Build the whole string in one hole."],
  [`xpath("//user[@id = '$id']", [])`, '<user id="7"/>', "Build the whole string in one hole."],
  ["0.1000000000000000055", 0.1, "Write `0.1`. To check every digit, match the response's `text`."],
  ["..=9007199254740993.0", 1, "Write `9007199254740992.0`."],
  ["1e-400", 0, "Write `0.0`."],
  ['"a" | _', "b", "Leave out either `_` or the others."],
  ['!= "a" | != "b"', "a", 'Write `!= "a" & != "b"`.'],
  [String.raw`/\d*/`, "abc", "Anchor it"],
  ["/ok|/", "failed", "Anchor it"],
];

const SOUND = [
  "{ id, role?, name @ _, rest @ .. }",
  "[first @ _, _second, ref third, r#type, tail @ ..]",
  "n as u8",
  "id & Uuid",
  'String & !""',
  '!"" & (String | null)',
  "id @ u32 & !0",
  "1.. & (x @ !5)",
  '!= "" & != "a"',
  "len(!0)",
  'HashMap<!"password", _>',
  "!null",
  "!None",
  "!$nothing",
  "!$object",
  "!/admin/",
  "!(1..5)",
  "!String",
  "!Err(_)",
  "!{ .. }",
  "{ id: u32, .. } & !{ id: 7, .. }",
  "Vec<{ id: != 7, .. }>",
  `'0'..='9'`,
  '"2020-01".."2021-01"',
  '{ "$id": "$other", price: "$5" }',
  "[0.1, 1.50, 0.30000000000000004, 1e23, 2.5e3f64, 100_000, 0xff, 9007199254740993, 0.0, 5e-324]",
  "{ a: _ | absent }",
  String.raw`/^\d*$/ | /a+/`,
  "/(?<all>.*)/",
];

describe("a doubtful pattern", () => {
  test.each(DOUBTFUL)("%s passes a wrong value, and is refused by restest/strict", (text, value, advice) => {
    expect(plain.match(text, holes).test(value)).toBe(true);
    // Twice, since the second use comes from the cache.
    expect(() => match(text, holes)).toThrow(PatternError);
    expect(() => match(text, holes)).toThrow(advice);
  });

  test("its error shows the place, and starts at the caller's line", () => {
    const error = (() => {
      try {
        return match`{ owner: userId, .. }`;
      } catch (thrown) {
        return thrown;
      }
    })();
    expect(error.message.split("\n")).toEqual([
      "`userId` is a binding, so it matches any value (line 1, column 10)",
      "  1 │ { owner: userId, .. }",
      "    │          ^^^^^^",
      '  Write `"userId"`, `${userId}` or `userId @ _`.',
    ]);
    expect(error.stack.split("\n")[4]).toContain("strict.test.js");
  });

  test("what depends on the holes is judged at each use", () => {
    expect(match('"$id"').test("$id")).toBe(true);
    expect(() => match('"$id"', { id: 1 })).toThrow("plain text");
    const not = (value) => match`!${value}`;
    expect(not(/a/).test("b")).toBe(true);
    expect(() => not("a")).toThrow("Write `!= ${…}`.");
    expect(() => match`!"u-${1}"`).toThrow('`!= "u-${…}"`');
  });
});

test.each(SOUND)("%s is not doubtful", (text) => {
  expect(String(match(text, holes))).toBe(String(plain.match(text, holes)));
});

test("each `match` from `patterns` is strict too, and so is the text of its names", () => {
  const declared = patterns({ slug: /^[a-z]+$/, Role: { Admin: "admin" } });
  expect(declared`{ name: slug }`.test({ name: "A" })).toBe(false);
  expect(() => declared`{ role: admin }`).toThrow("is a binding");
  expect(() => declared.extend({ A: "1" })`!Role::Admin`).toThrow("`!= Role::Admin`");
  expect(() => patterns({ Admin: "{ role: admin }" })).toThrow(/in `Admin`.*Write `"admin"` or `admin @ _`/s);
});

test("the entry exports all that restest does, and patterns of both mix", () => {
  expect(Object.keys(strict).sort()).toEqual(Object.keys(plain).sort());
  const others = Object.entries(strict).flatMap(([name, value]) => (Object.values(plain).includes(value) ? [] : name));
  expect(others.sort()).toEqual(["match", "patterns"]);
  expect(match`[${plain.match`x`}]`([1])).toEqual({ x: 1 });
  expect(plain.match`[y, ${match`x @ _`}]`([1, 2])).toEqual({ y: 1, x: 2 });
});
