import { match, PatternError, patterns, variants } from "restest";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { thrownBy } from "../support/cases.js";
import { accepts, pathsOf, rejects } from "../support/verdicts.js";

describe("schemas", () => {
  const Address = z.object({ city: z.string(), since: z.iso.date().transform((text) => new Date(text)) });
  const User = z.object({ id: z.coerce.number(), role: z.string().default("user"), address: Address.optional() });
  const m = patterns({ User, Address, Meters: z.coerce.number(), Point: z.tuple([z.coerce.number(), z.number()]) });
  const address = { city: "Bath", since: "2020-01-01" };

  test("the name is checked first, and fields come from what it yields", () => {
    accepts(m`User { id, role }`, { id: "7" }, { id: 7, role: "user" });
    rejects(m`User { .. }`, { id: "x" }, null);
  });

  test("stripped keys still count", () => {
    const leaky = { id: 1, password: "x" };
    rejects(m`User { id }`, leaky);
    rejects(m`User { password: absent, .. }`, leaky);
    accepts(m`User { password, .. }`, leaky, { password: "x" });
    accepts(m`User { id: _, rest @ .. }`, leaky, { rest: { password: "x", role: "user" } });
    accepts(m`User { id: 1, role: absent }`, { id: 1 });
  });

  test("a field that the schema turns into `undefined` was not stripped", () => {
    const Note = z.object({ text: z.null().transform(() => undefined) });
    accepts(match`${Note} { text? }`, { text: null }, { text: undefined });
    accepts(match`${Note} { text: None }`, { text: null }, {});
    rejects(match`${Note} { text: absent }`, { text: null });
  });

  test("at any depth, through holes and names too", () => {
    const leaky = { id: 1, address: { ...address, door: 5 } };
    const closed = match`{ city: _, since: _ }`;
    const strict = m.extend({ Closed: "{ city: _, since: _ }" });
    for (const pattern of [
      m`User { address: { city: _, since: _ }, .. }`,
      m`User { address: { door: absent, .. }, .. }`,
      m`User { address: ${closed}, .. }`,
      strict`User { address: Closed, .. }`,
      m`User { address: Address { city: _, since: _ }, .. }`,
    ]) {
      accepts(pattern, { id: 1, address });
      expect(pathsOf(pattern, leaky)).toEqual([["address", "door"]]);
    }
  });

  test("a schema inside a schema converts once", () => {
    accepts(m`User { address: Address { since, .. }, .. }`, { id: 1, address }, { since: new Date("2020-01-01") });
    accepts(m`User { address: Address, .. }`, { id: 1, address });
  });

  test("tuple structs", () => {
    accepts(m`Meters(n @ 1..)`, "5", { n: 5 });
    accepts(m`Point(x, 2)`, ["1", 2], { x: 1 });
    rejects(m`Point(..)`, [1]);
  });
});

describe("text", () => {
  const m = patterns({
    Comment: "{ id: Id, replies: Vec<Comment> }",
    Id: "n @ u32",
    Note: "Option<String>",
    slug: /^\w+$/,
  });

  test("names refer to each other, and their bindings are private", () => {
    accepts(m`Comment { id, .. }`, { id: 1, replies: [{ id: 2, replies: [] }] }, { id: 1 });
    expect(pathsOf(m`Comment`, { id: 1, replies: [{ id: -2, replies: [] }] })).toEqual([["replies", 0, "id"]]);
  });

  test("a name can allow absence, and a lower-case one is no binding", () => {
    accepts(m`{ note: Note }`, {});
    rejects(m`slug`, "a b");
  });

  test("names override formats, and extending leaves the earlier names as they were", () => {
    const extended = m.extend({ Uuid: "u8", Id: "String" });
    accepts(extended`[Uuid, Id, Comment]`, [1, "a", { id: 1, replies: [] }]);
    rejects(m`Uuid`, 1);
  });

  test("each match has its own cache", () => {
    const [first, second] = [patterns({ A: "1" }), patterns({ A: "2" })];
    expect([first, second].map((tag) => [tag`A`.test(1), tag("A").test(1)])).toEqual([
      [true, true],
      [false, false],
    ]);
  });

  test("alternatives that share a recursive field take linear time", () => {
    const tree = patterns({ T: '{ next: T, kind: "a" } | { next: T, kind: "b" } | null' })`T`;
    const chain = (end) => Array.from({ length: 200 }).reduce((next) => ({ next, kind: "b" }), end);
    accepts(tree, chain(null));
    expect(pathsOf(tree, chain(1))).toEqual([Array(200).fill("next")]);
  });
});

describe("constants", () => {
  const Level = { 0: "Low", 1: "High", Low: 0, High: 1 };
  const m = patterns({ Role: { Admin: "admin", User: "user" }, Level, MAX: 5 });

  test("a member is a value, and the name alone is any member", () => {
    accepts(m`[Role::Admin, Role, Level, Level::Low..=Level::High, 0..MAX]`, ["admin", "user", 1, 1, 4]);
    rejects(m`Role::Admin`, "Admin", "user");
    rejects(m`Level`, "Low", 2);
  });
});

describe("variants", () => {
  const forms = ["E::Unit", "E::New({ a: 1 })", "E::Pair(1, 2)", "E::Rec { a: 1 }"];

  test.each([
    [{}, ["Unit", { New: { a: 1 } }, { Pair: [1, 2] }, { Rec: { a: 1 } }]],
    [{ tag: "t" }, [{ t: "Unit" }, { t: "New", a: 1 }, undefined, { t: "Rec", a: 1 }]],
    [
      { tag: "t", content: "c" },
      [{ t: "Unit" }, { t: "New", c: { a: 1 } }, { t: "Pair", c: [1, 2] }, { t: "Rec", c: { a: 1 } }],
    ],
  ])("%j", (options, values) => {
    const m = patterns({ E: variants(options) });
    for (const [index, form] of forms.entries()) {
      if (values[index] === undefined) {
        expect(() => m(form)).toThrow("cannot have a tuple variant");
        continue;
      }
      accepts(m(form), values[index]);
      rejects(m(form), ...values.filter((_, other) => other !== index), { ...values[index], extra: 1 });
    }
  });

  test("under `!`, another field beside the tag is not enough to pass", () => {
    rejects(patterns({ E: variants({ tag: "t" }) })`!E::Deleted`, { t: "Deleted", at: 1 });
  });

  test("untagged", () => {
    const m = patterns({ E: variants({ untagged: true }) });
    accepts(m(`[${forms}]`), [null, { a: 1 }, [1, 2], { a: 1 }]);
  });

  test.each([
    ["lowercase", "httpok"],
    ["UPPERCASE", "HTTPOK"],
    ["PascalCase", "HttpOK"],
    ["camelCase", "httpOK"],
    ["snake_case", "http_o_k"],
    ["SCREAMING_SNAKE_CASE", "HTTP_O_K"],
    ["kebab-case", "http-o-k"],
    ["SCREAMING-KEBAB-CASE", "HTTP-O-K"],
  ])("renameAll: %s", (renameAll, spelling) => {
    accepts(patterns({ E: variants({ renameAll }) })`E::HttpOK`, spelling);
  });

  test.each([
    [{ rename_all: "snake_case" }, "Did you mean `renameAll`?"],
    [{ renameAll: "snake" }, "is one of"],
    [{ content: "c" }, "needs a `tag`"],
    [{ tag: "t", untagged: true }, "cannot have a `tag`"],
    [{ tag: 1 }, "has to be a string"],
  ])("refuses %j", (options, words) => {
    expect(() => variants(options)).toThrow(words);
  });
});

test.each([
  [{ User: "_" }, "Usr { .. }", "Did you mean `User`?"],
  [{ Role: { Admin: 1 } }, "Rol::Admin", "Did you mean `Role`?"],
  [{ Role: { Admin: 1 } }, "Role::Admn", "Did you mean `Admin`?"],
  [{ Role: { Admin: 1 } }, "Role::Admin(_)", "has no fields"],
  [{ User: { id: Number } }, "User", "is not a set of plain values"],
  [{ Z: "A", A: "A | 1" }, "_", "`A` refers to itself"],
  [{ User: "_" }, "User::Admin", "has no variants"],
  [{ E: variants() }, "E", "is an enum"],
  [{ E: variants({ tag: "t" }) }, "E::A { t }", "given twice"],
  [{ Status: "active" }, "_", "is only a binding"],
  [{ A: "B | 1", B: "Option<A>" }, "_", "refers to itself without going into the value"],
  [{ A: "A { .. }" }, "_", "refers to itself without going into the value"],
  [{ A: "{ a: Strng }" }, "_", "in `A`, line 1, column 6"],
  [{ A: "$x" }, "_", "cannot have holes"],
  [{ A: undefined }, "_", "declared as `undefined`"],
  [{ String: "1" }, "_", "is built in"],
  [{ "a b": "1" }, "_", "one word"],
])("an error: %j, %s", (names, text, words) => {
  const error = thrownBy(() => patterns(names)(text));
  expect(error).toBeInstanceOf(PatternError);
  expect(error.message).toContain(words);
});
