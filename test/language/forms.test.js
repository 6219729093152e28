import { runInNewContext } from "node:vm";
import { match } from "restest";
import { describe, expect, test } from "vitest";
import { accepts, rejects } from "../support/verdicts.js";

const UUID = "3f2b8c1e-9a4d-4e6f-8b7a-1c2d3e4f5a6b";

// pattern, values that match, values that do not
const VERDICTS = [
  ['!= ""', ["a", " "], ["", null, undefined, 0, []]],
  ["!=0", [1, -0.5, 2n ** 60n], [0, -0, 0n, "1", null, Number.NaN, true]],
  ["!= 9007199254740993", [9007199254740992], [9007199254740993n]],
  ["!= true", [false], [true, null, 0]],
  ["!= StatusCode::OK & 200..300", [201], [200, 404]],
  ["!!= 1", [1], [2, null, "1"]],
  ["{ a: != 1, b?: != 1 }", [{ a: 2 }], [{}, { a: 2, b: 1 }]],
  ["HashMap<!= 1, _>", [{ 2: 0 }], [{ 1: 0 }, { a: 0 }]],
  ["1_000", [1000, 1000n], [100, "1000"]],
  ["- 0xff", [-255], [255]],
  ["0", [0, -0, 0n], [false, "", null]],
  ["1.", [1], [1.5]],
  ["2.5e3f64", [2500], [2.5]],
  ["9007199254740993", [9007199254740993n], [9007199254740992, 9007199254740992n]],
  ["9007199254740992", [9007199254740992, 9007199254740992n], [9007199254740993n]],
  ["b'a'", [97], ["a"]],
  [String.raw`b"a\xff"`, [[97, 255]], ["a\xff"]],
  [String.raw`"\u00e9\u{1F_600}\ud83d\ude00\/\b\f\0\'"`, ["é😀😀/\b\f\0'"], [""]],
  ['"a\\\n    b"', ["ab"], ["a\nb"]],
  ['"a\r\nb"', ["a\nb"], ["a\r\nb"]],
  ['r##"a"#b"##', ['a"#b'], ["a"]],
  ['"$id"', ["$id"], [""]],
  ["1 /* a /* nested */ comment */ | 2 // end", [1, 2], [3]],
  ["1..5", [1, 4.99, 2n], [5, 0, "2", null, Number.NaN, [2]]],
  ["..=5", [5, -1e300], [5.1, null]],
  ["[..=5]", [[5]], [[6], [1, 5]]],
  ["(1, 2..)", [[1, 9]], [[1, 2, 3]]],
  ["9007199254740993..", [9007199254740993n, 1e30], [9007199254740992]],
  ["0..=u8::MAX", [255], [256]],
  ["StatusCode::OK..StatusCode::BAD_REQUEST", [200, 399], [400]],
  ["std::i64::MIN", [-(2n ** 63n)], [0]],
  ["'a'..='z'", ["a", "z"], ["", "ab", "A", 98]],
  [String.raw`'\u{ffff}'..`, ["😀"], ["a"]],
  ['"2020".."2021"', ["2020", "2020-12-31"], ["2021", "2019", 2020]],
  ["char", ["a", "😀"], ["", "ab", "e\u0301", 1]],
  ["str", [""], [1, null, Object("a")]],
  ["Boolean", [false], [0, "true"]],
  ["f64", [1, 1.5], [1n, "1"]],
  ["u32", [0, 2 ** 32 - 1, 1n], [-1, 2 ** 32, 0.5, 2n ** 32n]],
  ["u64", [0, 2n ** 64n - 1n], [2n ** 64n, 2 ** 64, -1n, Number.POSITIVE_INFINITY]],
  ["i128", [-(2n ** 127n)], [2n ** 127n]],
  ["Uuid", [UUID, UUID.toUpperCase()], [`${UUID}\n`, UUID.slice(1), UUID.replaceAll("-", ""), [UUID]]],
  [
    "DateTime",
    ["2024-02-29T23:59:59Z", "2026-01-01t00:00:00.123456789z", "2016-12-31T23:59:60Z", "2017-01-01T00:59:60+01:00"],
    ["2026-01-01T00:00:00", "2026-01-01 00:00:00Z", "2026-01-01T24:00:00Z", "2026-01-01T12:00:60Z", "2026-01-01"],
  ],
  ["DateTime", ["0000-01-01T00:00:00Z"], [new Date(0), "2026-01-01T00:00:00+24:00", "2026-01-01T00:00:00+0100"]],
  ["IsoDate", ["2000-02-29"], ["1900-02-29", "2026-13-01", "2026-04-31", "2026-1-1", "2026-00-10", "2026-01-00"]],
  ["Email", ["a.b+c@example.co.uk", "ü@bücher.example"], ["a@b", "a@@b.c", "a..b@c.d", "a b@c.d", "@c.d", "a@-b.c"]],
  [
    "Url",
    ["https://example.test/a?b#c", "mailto:a@example.test", "http://[::1]:80", "https://bücher.example/é"],
    [
      "//example.test",
      "http://",
      "http:example.test",
      " http://a.test",
      "http://a b.test",
      "example.test",
      "http://a:b",
    ],
  ],
  ["/a/gy", ["a", "a", "ab"], ["ba", ["a"]]],
  [String.raw`/[/]\//`, ["//"], ["/"]],
  ["()", [null, undefined], [[], {}, 0, ""]],
  ["(..)", [[], [1]], [null, "ab"]],
  ["(1)", [1], [[1]]],
  ["(1,)", [[1]], [1]],
  ["| &1 | &mut 2 | &&3", [1, 2, 3], [4]],
  ["[1, .., 1]", [[1, 1], Uint8Array.of(1, 1)], [[1], { length: 2, 0: 1, 1: 1 }]],
  ["Some(..)", [0, false, ""], [null, undefined]],
  ["Option::Some(1, ..)", [1], [[1]]],
  ["Result::Ok(())", [{ Ok: null }], [{}, { Err: null }, { Ok: null, Err: 1 }]],
  ["Ok(None)", [{ Ok: null }], [{}]],
  ["E::V(..)", [{ V: 1 }, { V: null }], ["V", {}]],
  ["E::V(1, ..)", [{ V: [1] }], [{ V: 1 }]],
  ["E::V(1,)", [{ V: 1 }], [{ V: [1] }]],
  ["E::V()", [{ V: [] }], ["V"]],
  ["crate::model::E::V", ["V"], ["E::V"]],
  ["models::User { .. }", [{}], ["User"]],
  ["{}", [{}, { a: undefined }, Object.create(null)], [{ a: null }, []]],
  ["{ 200: 1, r#type: 2, größe: 3, 名前: 4 }", [{ 200: 1, type: 2, größe: 3, 名前: 4 }], [{}]],
  ["{ a: 1 | None }", [{}, { a: null }], [{ a: 2 }]],
  ["{ a: (), b: Option<u8>, c: absent }", [{}], [{ c: null }]],
  ["{ a: Option<u8> & !0 }", [{ a: null }, { a: 1 }], [{}, { a: 0 }]],
  ["{ a: !None }", [{ a: 0 }], [{}, { a: null }]],
  ["{ a: !absent }", [{ a: null }], [{}]],
  ["{ toString: _, .. }", [{ toString: 1 }], [{}, runInNewContext("({})")]],
  ["{ __proto__: _ }", [JSON.parse('{"__proto__":1}')], [{}]],
  ["{ length: 1, .. }", [{ length: 1 }], [[1], "a", (_) => 1]],
  ["HashMap<u8, _>", [{}, { 0: 1, 255: 1 }], [{ 256: 1 }, { "01": 1 }, { "": 1 }, { "1.0": 1 }, [], new Map()]],
  ["HashMap<!0, _>", [{ 1: 1 }], [{ 0: 1 }]],
  ['HashMap<i64 | "total", u8>', [{ "-9007199254740993": 1, total: 1 }], [{ other: 1 }, { total: -1 }]],
  ["Vec<_>", [[]], [{}, "", Buffer.alloc(0)]],
  ["Vec<u8>", [[1]], [new Array(1)]],
  ["len(0)", ["", []], [{}, null, 0]],
  ["unordered()", [[]], [[1]]],
  [
    "unordered(1 | 2, 2 | 3, 1)",
    [[1, 2, 3]],
    [
      [1, 1, 1],
      [1, 2, 3, 3],
    ],
  ],
  ["contains(_, _, 1)", [[1, 0, 0, 0]], [[1, 0]]],
  ["!/a/", ["b"], ["a", null, 1]],
  ["!(1..5)", [5], [1, "9", null, Number.NaN]],
  ["!(/a/ | /b/)", ["c"], ["b", 1]],
  ["!len(0)", ["a", [1]], ["", 1]],
  ["!each(1)", [[], [2]], [[1], null]],
  ["!unordered(1)", [[2]], [[1], 1]],
  ["!Option</a/>", ["b"], [null, "a", 1]],
  ["!Ok(1)", [{ Ok: 2 }, { Err: 1 }], [{ Ok: 1 }, { Ok: 1, at: 5 }]],
  ["{ 007: 1 }", [{ "007": 1 }], [{ 7: 1 }]],
  ["Url", ["tel:112", "urn:isbn:1"], ["localhost:8080", "a.test:80/x", "C:/x"]],
  ["!Vec<1>", [1], [[1]]],
  ["!{ a: 1, .. }", [{ a: 2 }, 1], [{ a: 1, b: 2 }]],
  ["!1 & u8 | null", [2, null], [1, -1]],
];

test.each(VERDICTS)("%s", (text, matching, failing) => {
  const pattern = match(text);
  for (const value of matching) accepts(pattern, value);
  rejects(pattern, ...failing);
});

test.each([
  ["[ref mut a, &b, r#if, ref email, uuid @ _]", [1, 2, 3, 4, 5], { a: 1, b: 2, if: 3, email: 4, uuid: 5 }],
  ["{ ref a, mut, ref as u8, if, null, Name }", { a: 1, mut: 2, ref: 3, if: 4, null: 5, Name: 6 }, undefined],
  ["{ number @ n }", { number: 1 }, { number: 1, n: 1 }],
  ["[a, middle @ .., b]", [1, 2, 3, 4], { a: 1, middle: [2, 3], b: 4 }],
  ["[x, 1, y] | [y, 2, x]", [7, 2, 9], { x: 9, y: 7 }],
  ["{ a: x, b: 1 } | { a?: _, c?: x, b: 2 }", { a: 5, b: 2 }, { x: undefined }],
  ["{ a?, b? @ u8, c?: [d] }", {}, { a: undefined, b: undefined, d: undefined }],
  ["{ a: x @ None }", {}, { x: undefined }],
  ["Option<n @ u8>", null, { n: undefined }],
  ["Vec<{ id? }>", [{ id: 1 }, {}], { id: [1, undefined] }],
  ["Vec<Vec<x>>", [[1, 2], []], { x: [[1, 2], []] }],
  ["Vec<x>", [], { x: [] }],
  ["HashMap<k @ u8, v>", { 1: "a" }, { k: [1], v: ["a"] }],
  ["contains(a, b @ 1)", [1, 2, 3], { a: 2, b: 1 }],
  ["len(n) & [first, ..]", [7, 8], { n: 2, first: 7 }],
  ["/(?<a>x)(?<b>y)?/", "x", { a: "x", b: undefined }],
  ["{ a: 1, rest @ .. }", { a: 1, b: undefined, c: 3 }, { rest: { c: 3 } }],
])("%s binds", (text, value, bindings) => {
  accepts(match(text), value, bindings ?? value);
});

describe("what a struct takes", () => {
  const anyStruct = match`{ .. }`;

  test("instances, errors and objects of other realms", () => {
    class Account {
      get [Symbol.toStringTag]() {
        return "Account";
      }
      get id() {
        return 7;
      }
    }
    accepts(match`{ id }`, new Account(), { id: 7 });
    accepts(match`{ message: "boom", .. }`, new RangeError("boom"));
    accepts(match`{ a: [1] }`, runInNewContext("({ a: [1] })"));
    accepts(anyStruct, { constructor: 1 });
  });

  test("no other built-in", () => {
    class Registry extends Map {
      get [Symbol.toStringTag]() {
        return "Registry";
      }
    }
    const disguised = Object.assign(new Map(), { constructor: Object });
    const builtIns = [
      new Date(),
      /a/,
      new Set(),
      new URL("http://a.test"),
      new Headers(),
      new ArrayBuffer(1),
      [].keys(),
    ];
    rejects(
      anyStruct,
      ...builtIns,
      new Registry(),
      disguised,
      Buffer.alloc(1),
      Object(1),
      runInNewContext("new Map()"),
    );
  });

  test("no field that Object.prototype gained after the pattern was compiled", () => {
    const admin = match`{ isAdmin: true }`;
    Object.prototype.isAdmin = true;
    const verdicts = [admin.test({}), admin.test({ isAdmin: true }), match`{}`.test({})];
    delete Object.prototype.isAdmin;
    expect(verdicts).toEqual([false, true, true]);
  });

  test("a getter that throws is a mismatch at its field", () => {
    const value = {
      get a() {
        throw new Error("boom");
      },
    };
    rejects(match`{ a: _ }`, value);
    rejects(match`!{ a: 1, .. }`, value);
    expect(() => match`{ a: _ }`(value)).toThrow("$.a: reading it threw Error: boom");
  });

  test("another field among many", () => {
    const keys = Array.from({ length: 40 }, (_, index) => `k${index}`);
    const value = Object.fromEntries(keys.map((key) => [key, 1]));
    const pattern = match(`{ ${keys.map((key) => `${key}: 1`)} }`);
    accepts(pattern, value);
    rejects(pattern, { ...value, other: 1 });
  });
});

test.each([
  [2n ** 60n, "`u64` or `i64`"],
  [2n ** 63n, "`u64`"],
  [-(2n ** 60n), "`i64`"],
  [10n ** 20n, "`u128` or `i128`"],
  [-(10n ** 20n), "`i128`"],
  [10n ** 40n, "a range such as `0..`"],
  [-(10n ** 40n), "a range such as `..0`"],
])("the hint for %s against f64 names only patterns that match it", (value, hint) => {
  expect(match`f64`.ensure(value).error.message.replace(/\s+/g, " ")).toContain(`write ${hint})`);
  for (const [, text] of hint.matchAll(/`(.+?)`/g)) expect(match(text).test(value)).toBe(true);
});
