import fc from "fast-check";
import { decoder, match, PatternError, patterns } from "restest";
import { afterEach, describe, expect, test, vi } from "vitest";
import { check } from "../support/arbitraries.js";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
const TOKEN = `${encode({ alg: "HS256" })}.${encode({ sub: "ada", exp: 1 })}.c2ln`;
const oneLine = (pattern, value) => reportOf(pattern, value).replace(/\s+/g, " ");

// A view, a value, and what its pattern sees.
const DECODED = [
  ["json", '{"a":[9007199254740993]}', { a: [9007199254740993n] }],
  ["json", " null ", null],
  ["json", Buffer.from('\ufeff"é"'), "é"],
  ["numeric", "42", 42],
  ["numeric", "-19.90", -19.9],
  ["numeric", "+007", 7],
  ["numeric", "9007199254740993.00", 9007199254740993n],
  ["numeric", "1e+06", 1e6],
  ["numeric", "9007199254740993", 9007199254740993n],
  ["base64", "w6k=", "é"],
  ["base64", "w6k", "é"],
  ["base64", "YWJj\r\nZA==\n", "abcd"],
  ["base64", "", ""],
  ["base64", "+/8=", new Uint8Array([251, 255])],
  ["base64", "-_8", new Uint8Array([251, 255])],
  ["jwt", TOKEN, { sub: "ada", exp: 1 }],
  ["lines", "a\r\n\nb\rc\n", ["a", "", "b", "c"]],
  ["lines", "", []],
  ["lines", Buffer.from("\ufeffé\r\nb"), ["é", "b"]],
  ["form", Buffer.from("a=%C3%A9"), { a: "é" }],
  ["lines", "\n", [""]],
  ["form", "a=1&b=x+y%26z&a=2&a=&c&&d==", { a: ["1", "2", ""], b: "x y&z", c: "", d: "=" }],
  ["form", "__proto__=1&f[a]=2", { ["__proto__"]: "1", "f[a]": "2" }],
  [
    "url",
    "https://A.example:443/a%20b?x=1&x=2#top",
    { origin: "https://a.example", path: "/a%20b", query: { x: ["1", "2"] }, fragment: "top" },
  ],
  ["form", "[0].id=1&[]=2", { "[0].id": "1", "[]": "2" }],
  [
    "url",
    "/s?[0].id=1&q=caf%E9",
    { origin: null, path: "/s", query: { "[0].id": "1", q: "caf\ufffd" }, fragment: null },
  ],
  ["url", "../a?x=1", { origin: null, path: "../a", query: { x: "1" }, fragment: null }],
  ["url", "//other.example/a", { origin: "//other.example", path: "/a", query: {}, fragment: null }],
  ["url", "app://done#a=1", { origin: "app://done", path: "", query: {}, fragment: "a=1" }],
];

// A view, a value that it cannot decode, and the cause that the report names.
const UNDECODABLE = [
  ["json", '{"a":\n1,}', "at line 2, column 3"],
  ["json", "", "it is not JSON"],
  ["json", new Uint8Array([34, 255, 34]), "it is not JSON"],
  ["json", { a: 1 }, "be a string or bytes"],
  ...["", " 1", "0x10", "1,000", "Infinity", "NaN", "1.", "1_0"].map((text) => [
    "numeric",
    text,
    "not a decimal number",
  ]),
  ["numeric", "1e999", "too large"],
  ["numeric", "1".repeat(10_001), "10,000 digits"],
  ["numeric", 42, "be a string"],
  ["base64", "ab c", 'character 3 is " "'],
  ["base64", "YQ==YQ==", 'character 3 is "="'],
  ["base64", "YWJjZ", "cut off"],
  ["base64", "YQ=", "padding"],
  ["jwt", "a.b", "three parts"],
  ["jwt", "a.b.c.d.e", "encrypted"],
  ["jwt", `Bearer ${TOKEN}`, "`Bearer` prefix"],
  ["jwt", `${encode({ alg: "none" })}.W10.`, "claims part is an array"],
  ["jwt", "YQ.e30.", "in its header, it is not JSON"],
  ["jwt", `${TOKEN}a`, "in its signature"],
  ["jwt", `${TOKEN}\n`, 'is "\\n"'],
  ["jwt", TOKEN.replace(".", "\r\n."), 'character 21 is "\\r"'],
  ["jwt", `${TOKEN}YQ==`, 'is "="'],
  ["jwt", `${TOKEN}+/8`, 'is "+"'],
  ...[{}, { alg: 1 }, { alg: null }, { alg: "" }].map((header) => ["jwt", `${encode(header)}.e30.`, "names no `alg`"]),
  ["jwt", `${Buffer.from('{"alg":"none"}', "utf16le").toString("base64url")}.e30.`, "it is not JSON"],
  ["jwt", `${Buffer.from('\ufeff{"alg":"none"}').toString("base64url")}.e30.`, "byte-order mark"],
  ["seconds_ago", "2026-01-01T12:00:00", "no offset"],
  ["seconds_ago", "2026-01-01", "neither an RFC 3339"],
  ["seconds_ago", 1.7e12, "milliseconds"],
  ["seconds_ago", "1700000000", "numeric(seconds_ago(…))"],
  ["seconds_ago", new Date(Number.NaN), "invalid Date"],
  ["seconds_ago", true, "be a timestamp"],
  ["lines", ["a"], "be a string"],
  ["lines", new Uint8Array([97, 255, 98]), "not valid UTF-8"],
  ["form", new Uint8Array([97, 61, 255]), "not valid UTF-8"],
  ["form", "a=%zz", '"a" has a `%`'],
  ["form", "a=%E9", "no UTF-8 escape"],
  ["form", '{"a":1}', "field 1 does not start with a name"],
  ["form", "Bad Gateway", "not URL-encoded"],
  ["url", "/a b", "character 3"],
  ["url", "/\\other.example", "backslash"],
  ["url", "http://", "its scheme or its host"],
  ["url", "localhost:8080/a", "its scheme or its host"],
  ["url", "", "empty"],
  ["url", '{"error":"denied"}', "it starts with `{`"],
  ["url", "<h1>Denied</h1>", "it starts with `<`"],
  ["url", `/a?${"&".repeat(1_000_000)}`, "in its query, it is past the limit"],
  ["form", '["a=1"]', "does not start with a name"],
  ["form", "[1]", "does not start with a name"],
];

test.each(DECODED)("%s of %j", (view, value, seen) => {
  accepts(match(`${view}(seen @ _)`), value, { seen });
  accepts(match(`!${view}(absent)`), value);
  rejects(match(`!${view}(_)`), value);
});

test.each(UNDECODABLE.map(([view, value, cause]) => ({ view, value, cause })))(
  "$view fails, also under `!`, and says: $cause",
  ({ view, value, cause }) => {
    for (const text of [`${view}(_)`, `!${view}(absent)`, `!!${view}(_)`]) {
      rejects(match(text), value);
      expect(oneLine(match(text), value)).toContain(cause);
    }
    rejects(match(`!{ a: ${view}(absent), .. }`), { a: value });
    rejects(match`!contains(${match(`${view}(absent)`)})`, [value]);
    accepts(match(`!${view}(absent) | _`), value);
  },
);

test("url reads any query as a browser does", () => {
  const piece = fc.constantFrom(..."% %4 %41 %E9 %C3 %A9 %2B é 茶 😀 + & = ? a 1 [ ] { < \\ |".split(" "));
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    const address = `/s?${pieces.join("")}`;
    const { searchParams } = new URL(address, "https://example.com");
    const { query } = match`url({ path: "/s", query, .. })`(address);
    expect(Object.keys(query).sort()).toEqual([...new Set(searchParams.keys())].sort());
    for (const [name, values] of Object.entries(query)) expect([values].flat()).toEqual(searchParams.getAll(name));
  });
  check(property, 1000);
});

test("lines fails past its limit, also under `!`", () => {
  const text = "\n".repeat(2_000_001);
  expect(oneLine(match`lines(_)`, text)).toContain("2,000,000 lines");
  expect(match`!lines(absent)`.test(text)).toBe(false);
});

test("jwt takes a second pattern for the header", () => {
  accepts(match`jwt({ sub, .. }, { alg })`, TOKEN, { sub: "ada", alg: "HS256" });
  expect(pathsOf(match`jwt(_, { alg: "RS256" })`, TOKEN)).toEqual([["alg"]]);
  expect(pathsOf(match`jwt({ sub: "bob", .. }, { alg: "RS256" })`, TOKEN)).toEqual([["sub"]]);
});

describe("seconds_ago", () => {
  afterEach(() => vi.useRealTimers());

  test.each([
    "2026-01-01T13:00:00+01:00",
    "Thu, 01 Jan 2026 12:00:00 GMT",
    new Date("2026-01-01T12:00:00Z"),
    1767268800,
    1767268800n,
  ])("counts from %s to the moment of the match", (value) => {
    const pattern = match`seconds_ago(age @ _)`;
    vi.useFakeTimers({ now: new Date("2026-01-01T12:00:02.5Z") });
    accepts(pattern, value, { age: 2.5 });
    vi.setSystemTime(new Date("2026-01-01T11:59:00Z"));
    accepts(pattern, value, { age: -60 });
  });

  test("its report has the seconds and the timestamp", () => {
    vi.useFakeTimers({ now: new Date("2026-01-01T13:00:00Z") });
    expect(oneLine(match`{ at: seconds_ago(-1..5) }`, { at: "2026-01-01T12:00:00Z" })).toContain(
      "$.at: expected -1..5, got 3600 (the seconds since 2026-01-01T12:00:00Z)",
    );
  });
});

test("views nest, and names inside them are collected", () => {
  const value = [1, 2].map((id) => `/cb?state=${encode({ id: String(id) })}`);
  accepts(match`each(url({ query: { state: base64(json({ id: numeric(ids @ u8) })) }, .. }))`, value, { ids: [1, 2] });
});

test("a report shows the decoded value beside the inner pattern", () => {
  const report = reportOf(match`{ data: json({ a: 1, b: base64("x") }) }`, { data: '{"a":1,"b":"eQ=="}' });
  expect(report).toMatch(/data: \{ \/\/ decoded by json +│ +data: \{/);
  expect(report).toContain('$.data.b: expected "x", got "y" (decoded by base64)');
});

test("views inside views stop at a limit, also through a recursive name", () => {
  const nested = (depth) => match(`${"lines([".repeat(depth)}_${"])".repeat(depth)}`);
  accepts(nested(16), "a");
  expect(oneLine(nested(17), "a")).toContain("limit of 16 views");
  rejects(patterns({ Endless: "lines([Endless])" })`Endless`, "a");
  accepts(nested(16), "a");
});

test("a bare word that is also a view's name still binds", () => {
  accepts(match`[json, sorted, form]`, [1, 2, 3], { json: 1, sorted: 2, form: 3 });
});

test.each([
  ["json()", "`json` takes one pattern"],
  ["json(_, _)", "`json` takes one pattern"],
  ["jwt(_, _, _)", "one or two patterns"],
  ["url({ host: absent, .. })", "Its fields are origin, path, query, fragment"],
  ["url(x @ !{ qeury: _, .. })", "Did you mean `query`?"],
  ['css("h1", contains({ txt: absent, .. }))', "What `css` gives has no field `txt`"],
  ["lines(..)", "takes no `..`"],
  ["!json({ a: 1 })", "needs `..`"],
])("%s is an error", (text, problem) => {
  expect(() => match(text)).toThrow(PatternError);
  expect(() => match(text)).toThrow(problem);
});

describe("decoder", () => {
  const Csv = decoder((text) => {
    if (!text.includes(",")) throw new SyntaxError("no comma in line 1");
    return text.split("\n").map((line) => line.split(","));
  });
  const declared = patterns({ Csv, Wrapped: decoder(({ data }) => data), Table: "Csv([_, _])" });

  test("makes a view under a declared name", () => {
    accepts(declared`Csv([first @ _, ..])`, "a,b\n1,2", { first: ["a", "b"] });
    accepts(declared`Table`, "a,b\n1,2");
    accepts(declared`Wrapped { id, meta: absent }`, { data: { id: 1 }, meta: 2 }, { id: 1 });
    expect(oneLine(declared`Csv([["a", "c"]])`, "a,b")).toMatch(/decoded by Csv.*\$\[0\]\[1\]: expected "c", got "b"/);
  });

  test("works alone, under `as` and in a hole", () => {
    accepts(declared`Csv & rows as Csv`, "a,b", { rows: [["a", "b"]] });
    accepts(match`${Csv}([[x @ _, _]])`, "a,b", { x: "a" });
  });

  test("an exception is a mismatch with its message, also under `!`", () => {
    for (const pattern of [declared`Csv(_)`, declared`Csv`, declared`!Csv([])`, declared`!Csv`, match`!${Csv}([])`]) {
      rejects(pattern, "a");
      expect(oneLine(pattern, "a")).toContain("SyntaxError: no comma in line 1");
    }
  });

  test("refuses what is no function, and a promise", () => {
    expect(() => decoder(undefined)).toThrow("takes a function, but got undefined");
    expect(() => patterns({ Slow: decoder(async () => 1) })`Slow(1)`.test("")).toThrow("answered with a promise");
  });
});
