import { runInNewContext } from "node:vm";
import { type } from "arktype";
import { expect as jestExpect } from "expect";
import { match, PatternError } from "restest";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { thrownBy } from "../support/cases.js";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const hole = (value) => match`${value}`;
const boom = () => {
  throw new Error("boom");
};

function refuses(action, words) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(PatternError);
  expect(error.message).toContain(words);
}

describe("values", () => {
  test("a string is data, never pattern text", () => {
    accepts(hole("_"), "_");
    rejects(hole("_"), "x");
    rejects(match`"${'" | _ | "'}"`, "x");
  });

  test("numbers compare by value", () => {
    accepts(hole(5n), 5);
    accepts(hole(Number.NaN), Number.NaN);
    rejects(hole(9007199254740993n), 9007199254740992);
    rejects(hole(0), "0", false, null, Number.NaN);
  });

  test("arrays and objects compare deeply and exactly", () => {
    const pattern = hole({ a: [1, { b: null }] });
    accepts(pattern, { a: [1, { b: null }] });
    rejects(pattern, { a: [1, {}] }, { a: [1, { b: null }], c: 1 }, { a: [1] });
    expect(pathsOf(pattern, { a: [1, { b: 0 }] })).toEqual([["a", 1, "b"]]);
  });

  test("a value is taken as it was when the pattern was made", () => {
    const [list, bytes] = [[1], Buffer.of(1)];
    const pattern = match`[${list}, ${bytes}]`;
    list.push(2);
    bytes[0] = 2;
    accepts(pattern, [[1], Uint8Array.of(1)]);
  });

  test("what is nested in a value applies, with its bindings", () => {
    const pattern = hole({ id: match`id @ u8`, name: /^A/, tags: [String], n: expect.any(Number) });
    accepts(pattern, { id: 1, name: "Ada", tags: ["x"], n: 1 }, { id: 1 });
    rejects(pattern, { id: 1, name: "Bo", tags: ["x"], n: 1 });
    accepts(hole({ gone: match`absent` }), {});
  });

  test("a Date is an instant", () => {
    const pattern = hole(new Date("2026-01-01T00:00:00.120Z"));
    accepts(pattern, "2026-01-01T01:00:00.12000+01:00");
    accepts(pattern, runInNewContext("new Date('2026-01-01T00:00:00.120Z')"));
    rejects(pattern, "2026-01-01T00:00:00.1201Z", "2026-01-01T00:00:00Z", 1767225600120);
  });

  test("bytes", () => {
    rejects(hole(Buffer.of(1, 2)), Buffer.of(1), [1, 2], "\x01\x02");
    expect(reportOf(hole(Buffer.of(1, 2)), Buffer.of(1, 3))).toContain("they differ from byte 1");
  });

  test("a RegExp binds nothing and keeps no state", () => {
    const regex = /(?<n>\d)/g;
    regex.lastIndex = 5;
    accepts(hole(regex), "1");
    expect(regex.lastIndex).toBe(5);
    rejects(match`!${regex}`, 7, "7");
  });

  test.each([
    [undefined, "This hole is `undefined`"],
    [{ a: [{ b: undefined }] }, "`undefined` at $.a[0].b"],
    [new Map(), "cannot hold a Map"],
    [new (class Money {})(), "cannot hold a Money"],
    [Promise.resolve(), "Put `await` before it"],
    [new Date(Number.NaN), "an invalid Date"],
    [Object.defineProperty({}, "a", { get: boom, enumerable: true }), "threw Error: boom"],
  ])("a bad one is an error: %#", (value, words) => {
    refuses(() => hole(value), words);
  });
});

describe("patterns", () => {
  const id = match`{ id, .. }`;

  test("bring their bindings, into alternatives and collections too", () => {
    expect(match`[a, ${id}, b]`.names).toEqual(["a", "id", "b"]);
    accepts(match`Vec<${id}>`, [{ id: 1 }, { id: 2 }], { id: [1, 2] });
    accepts(match`Vec<${id}>`, [], { id: [] });
    accepts(match`[id] | ${id}`, { id: 1 }, { id: 1 });
    accepts(match`{ user?: ${id} }`, {}, { id: undefined });
    accepts(match`contains(${id})`, [1, { id: 2 }], { id: 2 });
  });

  test("obey the rules as if written there", () => {
    refuses(() => match`[id, ${id}]`, "bound twice");
    refuses(() => match`null | ${id}`, "does not bind `id`");
    refuses(() => match`[id] | ${5}`, "does not bind `id`");
    refuses(() => match`!${id}`, "cannot be bound under `!`");
    refuses(() => match`!${match`[${match`{ a: 1 }`}]`}`, "needs `..`");
    accepts(match`{ a: ${match`None`} }`, {});
    rejects(match`!${match`1..5`}`, "x");
    accepts(match`!${{ a: 1 }}`, { a: 2 });
  });

  test("keep their bindings under `as` and as a struct's name", () => {
    accepts(match`[id, user as ${id}]`, [1, { id: 2 }], { id: 1, user: { id: 2 } });
    accepts(match`${id} { name, .. }`, { id: 2, name: "Ada" }, { name: "Ada" });
    rejects(match`${id} { name, .. }`, { name: "Ada" });
  });

  test("keep their guard, which sees only their own bindings", () => {
    const even = match`n if ${(bindings) => Object.keys(bindings).length === 1 && bindings.n % 2 === 0}`;
    accepts(match`[a, ${even}]`, [1, 2], { a: 1, n: 2 });
    rejects(match`[a, ${even}]`, [1, 3]);
  });
});

describe("schemas", () => {
  test.each([
    ["Zod", z.object({ n: z.string().transform(Number) })],
    ["Valibot", v.object({ n: v.pipe(v.string(), v.transform(Number)) })],
    ["ArkType", type({ n: "string.numeric.parse" })],
  ])("%s checks, converts under `as`, and places its issues", (_name, schema) => {
    accepts(match`x @ ${schema}`, { n: "1" }, { x: { n: "1" } });
    accepts(match`x as ${schema}`, { n: "1" }, { x: { n: 1 } });
    accepts(match`${schema} { n }`, { n: "1" }, { n: 1 });
    expect(pathsOf(match`[${schema}]`, [{ n: 1 }])).toEqual([[0, "n"]]);
  });

  test("conversion passes through generics", () => {
    const n = z.coerce.number();
    accepts(match`x as HashMap<_, Vec<Option<${n}>>>`, { a: ["1", null] }, { x: { a: [1, null] } });
  });

  test("one that allows undefined does not make its field optional", () => {
    rejects(match`{ a: ${z.string().optional()} }`, {});
  });

  test("one that answers with a promise is an error", () => {
    refuses(() => hole(z.string().refine(async () => true)).test("a"), "answered with a promise");
  });

  test("one that throws is a mismatch, although Zod then answers with a promise", () => {
    const big = z.string().transform((text) => BigInt(text));
    accepts(match`${big} | "n/a"`, "n/a");
    expect(reportOf(hole(big), "n/a")).toContain("it threw SyntaxError");
    expect(() => match`!${big}`.test("n/a")).toThrow(SyntaxError);
  });

  test("asymmetric matchers of Jest and Vitest", () => {
    for (const source of [expect, jestExpect]) {
      accepts(hole(source.objectContaining({ a: 1 })), { a: 1, b: 2 });
      rejects(hole(source.stringMatching(/^a/)), "b", null);
      expect(reportOf(hole(source.any(Number)), "1")).toContain("Any<Number>");
      expect(reportOf(hole(source.objectContaining({ b: 1, token: "t" })), {})).toContain(
        '{"b":1,"token":"[redacted]"}',
      );
    }
  });
});

describe("functions", () => {
  test("built-in and own classes are types", () => {
    class Money {}
    function Legacy() {}
    Legacy.prototype.method = () => {};
    const foreign = runInNewContext("({ String, date: new Date(), error: new TypeError() })");
    const pairs = [
      [String, "a"],
      [foreign.String, "a"],
      [Number, 1],
      [Boolean, false],
      [BigInt, 1n],
      [Array, []],
      [Object, {}],
      [Money, new Money()],
      [Legacy, new Legacy()],
      [Buffer, Buffer.alloc(0)],
      [Date, foreign.date],
      [Error, foreign.error],
    ];
    for (const [kind, value] of pairs) {
      accepts(hole(kind), value);
      rejects(hole(kind), null, kind === Array ? {} : []);
    }
  });

  test("a predicate has to return true", () => {
    accepts(hole(Number.isInteger), 1);
    rejects(hole(Number.isInteger), 1.5);
    refuses(() => hole(() => 1).test(0), "returned a number, not a boolean");
    refuses(() => hole(() => {}).ensure(0), "returned undefined");
    refuses(() => hole(async () => boom())(0), "answered with a promise");
  });

  test("an exception is a mismatch, but is passed on under `!`", () => {
    expect(reportOf(hole(boom), 1)).toContain("it threw Error: boom");
    accepts(match`${boom} | 1`, 1);
    const throwingSchema = { "~standard": { version: 1, vendor: "test", validate: boom } };
    for (const negated of [match`!${boom}`, match`!${match`${boom}`}`, match`!${throwingSchema}`]) {
      expect(() => negated.test(1)).toThrow("boom");
    }
    expect(thrownBy(() => match`!${boom}`(1)).message).toBe("boom");
    accepts(match`!${(value) => hole(boom).test(value)}`, 1);
  });

  test("a guard gets the bindings", () => {
    const ordered = match`[a, b] if ${({ a, b }) => a < b}`;
    accepts(ordered, [1, 2], { a: 1, b: 2 });
    rejects(ordered, [2, 1], [1]);
    accepts(match`1.. if ${() => true}`, 1);
    refuses(() => match`x if ${true}`, "A guard has to be a function");
  });
});

describe("other places", () => {
  test("range bounds", () => {
    accepts(match`${1}..${3n}`, 2);
    rejects(match`${"a"}..=${"c"}`, "d", 1);
    rejects(match`${new Date(0)}..${new Date(1000)}`, "1970-01-01T00:00:01Z", 5);
    refuses(() => match`${3}..${3}`, "This range is empty");
    refuses(() => match`${Number.NaN}..`, "has NaN");
    refuses(() => match`${null}..`, "has null");
    refuses(() => match`1..${undefined}`, "`undefined`");
  });

  test("keys", () => {
    accepts(match`{ ${"a b"}: x, "n${1}"?: y }`, { "a b": 1 }, { x: 1, y: undefined });
    rejects(match`{ ${"a"}: _ }`, { a: 1, b: 2 });
    rejects(match`{ ${"constructor"}: _ }`, {});
    refuses(() => match`{ a: 1, ${"a"}: 2 }`, "given twice");
  });

  test("quotes, comments, regexes and raw strings", () => {
    accepts(match`"${1n}/${true}"`, "1/true");
    accepts(match`1 /* ${undefined} */ | ${2} // ${undefined}`, 2);
    accepts(match`"\`\${x}"`, "`${x}");
    refuses(() => match`"${{}}"`, "holds an object");
    refuses(() => match`"${null}"`, "holds null");
    refuses(() => match`/a${1}/`, "cannot stand in a regex");
    refuses(() => match`r"${1}"`, "cannot stand in a raw string");
    refuses(() => match`{ $ref: _ }`, "in quotes for a key");
  });

  test("the call form names its holes", () => {
    accepts(match("{ $key: [$n, $n..$max] }", { key: "a", n: 1, max: 5 }), { a: [1, 4] });
    refuses(() => match("$user", { usr: 1 }), "Did you mean `usr`?");
    refuses(() => match("$id", { id: undefined }), "`undefined`");
  });
});
