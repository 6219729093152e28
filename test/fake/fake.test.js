import addFormats from "ajv-formats";
import { type } from "arktype";
import { match, PatternError, patterns, variants } from "restest";
import { fake } from "restest/fake";
import { jsonSchema, loadContract } from "restest/openapi";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { ajvFor } from "../openapi/support/oracle.js";
import { documentOf, object, ref } from "../openapi/support/schemas.js";

const many = (pattern, count = 20) => Array.from({ length: count }, (_, seed) => fake(pattern, { seed }));
const text = (more) => ({ type: "string", ...more });

afterEach(() => vi.useRealTimers());

describe("what a person would type", () => {
  const user = match`{ id: Uuid, name: String, email: Email, site: Url, age: 18..120, bio: String, role: "admin", .. }`;

  test("a user reads well, and `..` adds nothing", () => {
    expect(fake(user)).toEqual({
      id: expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4/),
      name: expect.stringMatching(/^(?:[A-Z][a-z]+ ?){3}$/),
      email: expect.stringMatching(/^[a-z]+\d+@example\.com$/),
      site: expect.stringMatching(/^https:\/\/example\.com\//),
      age: expect.toSatisfy(Number.isInteger),
      bio: expect.stringMatching(/^[A-Z][a-z]+ [a-z]+ \d+$/),
      role: "admin",
    });
  });

  test("an order has a few items, small numbers and a date near today", () => {
    const order = match`{ items: Vec<{ quantity: i64, price: f64 }>, note: Option<String>, coupon?: String, at: DateTime }`;
    const modest = match`{
      items: each({ quantity: u8 & 1..=30, price: 1..=100 }) & len(..=3),
      note: String,
      at: seconds_ago(-2_700_000..2_700_000),
    }`;
    for (const value of many(order)) modest(value);
  });

  test("goods are not named like people, and what has happened lies in the past", () => {
    const order = match`{ item: { name: String, price: f64 }, zip: String, created_at: String, birthday: IsoDate }`;
    const today = new Date().toISOString().slice(0, 10);
    const sensible = match`{
      item: { name: /^\w+ [a-z]+ \d+$/, .. },
      zip: /^\d{5}$/,
      created_at: DateTime & seconds_ago(0..),
      birthday: ..=${today},
    }`;
    for (const value of many(order)) sensible(value);
  });

  test.each([
    ['starts_with("https://")', /^https:\/\/example\.com\/[a-z]+-[a-z]+-\d+$/],
    [String.raw`/^\S+@\S+$/`, /^[a-z]+\d+@example\.com$/],
    [String.raw`/^[a-z\d.-]+\.[a-z]{2,}$/`, /\.example\.com$/],
    [String.raw`/^\d{4}-\d\d-\d\d$/`, /^2026-0[234]-[0-3]\d$/],
    ['DateTime & ends_with("+02:00")', /^2026-03-/],
    ['Url & ends_with(".png")', /^https:\/\/example\.com\/\w+\.png$/],
    ['Email & ends_with(".org")', /^[a-z]+\d*@example\.org$/],
    ["approx(3.14)", /^3\.14$/],
  ])("%s gets a usual value", (written, usual) => {
    vi.useFakeTimers({ now: new Date("2026-03-15") });
    for (const value of many(match(written), 5)) expect(String(value)).toMatch(usual);
  });

  test("`..` adds nothing inside a view either", () => {
    const pattern = match`[form({ a: "1", .. }), url({ path: "/a", .. })]`;
    expect(fake(pattern)).toEqual(["a=1", "https://example.com/a"]);
  });

  test("free text, ids and addresses differ from call to call", () => {
    const users = many(user, 300);
    for (const key of ["id", "name", "email", "site", "bio"]) match`unique(${key})`(users);
    match`unique("id")`(many(match`{ id: u32 }`, 300));
    expect(fake(user)).not.toEqual(fake(user));
  });

  test("a seed gives the same value all day", () => {
    const valueAt = (now) => {
      vi.useFakeTimers({ now: new Date(now) });
      return fake(match`{ user: ${user}, at: DateTime }`, { seed: 7 });
    };
    expect(valueAt("2026-03-01T01:00:00Z")).toEqual(valueAt("2026-03-01T23:00:00Z"));
    expect(fake(user, { seed: 7 })).not.toEqual(fake(user, { seed: 8 }));
  });

  test("an integer past 2^53 is a bigint", () => {
    expect(fake(match`u64 & 9007199254740993..=9007199254740993`)).toBe(9007199254740993n);
  });
});

test.each([
  String.raw`/^[A-Z]{3}-\d+$/ & len(6)`,
  String.raw`/^[A-Z]{3}-\d+$/ & len(600)`,
  "/^[a-z]{1,500}$/ & len(450)",
  String.raw`/^(([\w .:/@-]+)+)+!$/`,
  String.raw`/^(?=.*[A-Z])(?=.*\d)(?=.*[!#]).{8}$/`,
  String.raw`/^\p{Script=Thai}{4}$/u`,
  '/^[a-f]{20}$/i & starts_with("ab") & includes("cafe") & ends_with("F")',
  'Email & ends_with("@corp.example")',
  "Email & len(12)",
  'Url & starts_with("wss://") & len(50)',
  'Uuid & starts_with("00ff")',
  'IsoDate & "1990".."1991"',
  "'ア'..='ン'",
  "len(3 | 500) & len(4..)",
  'each({ id: u8, .. }) & len(3..=5) & unique("id") & sorted("id")',
  'Vec<_> & len(20) & sorted("-owner.rank") & unique("owner.rank")',
  'Vec<{ price: String }> & len(20) & sorted_numeric("price")',
  "Vec<u8> & len(256) & unique()",
  "Vec<u32> & len(3000) & unique()",
  '[7, ..] & [.., "z"] & contains(true, null) & len(4)',
  "{ a: 1000..2000, .. } & { a: u16 & 1999.., b: _ } & HashMap<char, _>",
  "0.0001..0.0002 & approx(0.00015, 0.000001)",
  "base64(json({ a: [numeric(u8), ..], .. })) & base64(json({ b: 1, .. }))",
  'lines(["a", form({ b: numeric(7), c: [_, _] })])',
  'Url & url({ path: "/a", query: { page: numeric(u8) }, .. })',
  "HttpDate & seconds_ago(3600..3700)",
  "u32 & seconds_ago(0..30)",
])("%s is solved, and not left to luck", (written) => {
  const pattern = match(written);
  expect(many(pattern, 3).filter((value) => !pattern.test(value))).toEqual([]);
});

test("functions, guards and negations filter, and `typed` and `like` are followed", () => {
  expect(fake(match`u8 & ${(n) => n % 100 === 77} & !177`)).toBe(77);
  const span = match`{ from, to } if ${({ from, to }) => from < to}`.typed({ from: Number, to: Number });
  for (const { from, to } of many(span)) expect(from).toBeLessThan(to);
  expect(fake(match`like(${{ a: { b: 1 } }}) & { a: { c: 2, .. } }`)).toEqual({ a: { b: 1, c: 2 } });
});

test("a variant's payload stands beside its tag", () => {
  const declared = patterns({ Event: variants({ tag: "type" }), Birth: "{ year: 1815 }" });
  expect(fake(declared`Event::Born(Birth)`)).toEqual({ type: "Born", year: 1815 });
});

test("a declared enum gives each of its values", () => {
  const declared = patterns({ Colour: { Red: "red", Green: "green" } });
  expect(new Set(many(declared`Colour`))).toEqual(new Set(["red", "green"]));
});

test("Zod and ArkType schemas work through their JSON Schemas", () => {
  const zodUser = z.object({ email: z.email(), even: z.int().refine((n) => n % 2 === 0), at: z.coerce.date() });
  for (const user of many(z.object({ ...zodUser.shape, at: z.iso.date() }))) zodUser.parse(user);
  const arkUser = type({ id: "string.uuid", score: "1 < number < 2" });
  for (const [user] of many(match`[${arkUser}]`)) arkUser.assert(user);
});

test("a recursive pattern or schema ends", () => {
  const tree = patterns({ Tree: "{ left: Tree, right: Tree } | { kids: each(Tree) } | { leaf: u8 }" })`Tree`;
  const list = jsonSchema(object({ next: { anyOf: [{ $ref: "#" }, { type: "null" }] } }));
  for (const pattern of [tree, list])
    for (const value of many(pattern)) expect(JSON.stringify(pattern.test(value) && value)).toMatch(/^\{.{0,9999}$/);
});

describe("schemas", () => {
  test.each([
    { allOf: [{ type: "integer", multipleOf: 77 }, { multipleOf: 1.5, minimum: 1e6 }, { exclusiveMaximum: 1000231 }] },
    { type: "number", multipleOf: 0.01 },
    { allOf: [text({ pattern: "^\\d+$" }), { minLength: 40 }, { pattern: "007$" }] },
    { type: "array", prefixItems: [{ const: 1 }], items: text(), contains: { const: "x" }, minContains: 3 },
    { type: "object", patternProperties: { "^x-\\d$": { const: 1 } }, additionalProperties: false, minProperties: 4 },
    { type: "object", propertyNames: { enum: ["a", "b"] }, minProperties: 2 },
    { required: ["a"], dependentRequired: { a: ["b"] }, dependentSchemas: { b: object({ c: { const: 9 } }) } },
    { allOf: [object({ a: text() })], unevaluatedProperties: false },
    { oneOf: [object({ a: text() }), { type: "object", properties: { b: text() } }, { properties: { c: text() } }] },
    { not: { type: ["string", "number", "boolean", "object", "null"] } },
    ...["time", "duration", "hostname", "ipv4", "ipv6", "byte", "uri-reference"].map((format) => text({ format })),
  ])("Ajv accepts the values for %j", (schema) => {
    const accepts = addFormats(ajvFor("2020-12", { formats: true })).compile(schema);
    expect(many(jsonSchema(schema), 5).filter((value) => !accepts(value))).toEqual([]);
  });

  const { match: inContract, schemas } = loadContract(
    documentOf({
      Id: { type: "integer" },
      Order: {
        required: ["colour", "quantity", "email", "note"],
        properties: {
          id: { allOf: [ref("Id")], readOnly: true },
          colour: text({ example: "teal" }),
          quantity: { type: "integer", minimum: 1, example: 0 },
          email: text({ format: "email", example: "ada@example.com" }),
          note: text({ example: "See https://shop.io/terms" }),
          gift: { type: "boolean" },
        },
      },
      Tag: { properties: { id: { readOnly: true }, label: text() }, example: { id: 1, label: "new" } },
      Pet: {
        oneOf: [ref("Cat"), ref("Dog")],
        discriminator: { propertyName: "kind", mapping: { cat: "#/components/schemas/Cat" } },
      },
      Cat: object({ kind: text(), lives: { type: "integer" } }),
      Dog: object({ kind: text(), tricks: { type: "array" } }),
    }),
  );

  test("a value has the required fields, and the examples that fit", () => {
    const order = match`{ colour: "teal", quantity: 1.., email: != "ada@example.com", note: "See https://example.com/terms" }`;
    for (const value of many(schemas.Order)) order(value);
    expect(fake(schemas.Tag)).toEqual({ label: "new" });
  });

  test.each([
    ["http://localhost:8080/hook", /^http:\/\/example\.com:8080\/hook$/],
    ["http://[2001:db8::1]/hook", /^http:\/\/example\.com\/hook$/],
    ["postgres://ada:pw@db/shop", /^postgres:\/\/ada:pw@example\.com\/shop$/],
    ["john@shop.io", /^[a-z]+\d+@example\.com$/],
  ])("the example %s gets a reserved host, though it has no format", (example, expected) => {
    expect(fake(jsonSchema(text({ example })))).toMatch(expected);
  });

  test("a pattern narrows its schema, and can ask for a `readOnly` field", () => {
    expect(fake(inContract`Order { id, quantity: 7, .. }`)).toMatchObject({ id: expect.any(Number), quantity: 7 });
  });

  test("an alternative gets the tag of its `discriminator`", () => {
    match`each({ kind: "cat", lives: _ } | { kind: "Dog", tricks: _ })`(many(schemas.Pet));
  });

  test("changing a value does not change the schema", () => {
    const pattern = jsonSchema({ const: { list: [] } });
    fake(pattern).list.push(1);
    expect(fake(pattern)).toEqual({ list: [] });
  });
});

describe("a contract's schemas have no direction", () => {
  const secret = text({ writeOnly: true, minLength: 12 });
  const contract = loadContract(
    documentOf({
      User: {
        required: ["id", "password"],
        properties: { id: { const: 1, readOnly: true }, password: secret, seen: { readOnly: true } },
      },
      Team: object({ owner: ref("User") }),
    }),
  );
  const { User } = contract.schemas;
  const signUp = match`{ id: 1, password: String & len(12..) }`;
  const declared = patterns({ Person: User, Api: contract.schemas, Chain: "{ next: Chain } | Person" });

  test.each([
    ["by itself", User, signUp],
    ["by its name", contract.match`User { password: "open sesame, please", .. }`, signUp],
    ["through another schema", contract.schemas.Team, match`{ owner: ${signUp} }`],
    [
      "in holes",
      match`[${match`${User} { password, .. }`}, ${{ user: User }}]`,
      match`[${signUp}, { user: ${signUp} }]`,
    ],
    ["under a guard", match`user @ ${User} if ${({ user }) => user.password !== ""}`, signUp],
    ["in `typed`", match`{ user }`.typed({ user: User }), match`{ user: ${signUp} }`],
    ["in declared names", declared`{ next: Chain } & { next: Api::User }`, match`{ next: ${signUp} }`],
    ["in an extension", contract.match.extend({ Pair: "[User, User]" })`Pair`, match`each(${signUp})`],
  ])("%s", (_where, pattern, expected) => {
    const value = fake(pattern);
    expected(value);
    expect(pattern.test(value), "as a response").toBe(false);
  });
});

describe("refusals", () => {
  test("the error points at the part that has no value", () => {
    expect(() => fake(match`{ name: String, pets: [{ age: u8 & 300.. }] }`)).toThrow(
      [
        "No value can be made for $.pets[0].age: no number fits all of its bounds (line 1, column 31)",
        "  1 │ { name: String, pets: [{ age: u8 & 300.. }] }",
        "    │                               ^^^^^^^^^^",
      ].join("\n"),
    );
  });

  test.each([
    [match`String & u8`, "nothing fits all"],
    [match`{ a: 1 } & { b: 1, .. }`, "for $.b: nothing fits all"],
    [match`/^a+$/ & /b/`, "no text was found"],
    [match`Uuid & len(5)`, "No value can be made"],
    [match`[_, _] & len(3)`, "no length fits"],
    [match`Vec<bool> & len(3) & unique()`, "too few different elements"],
    [match`{ token: jwt({ .. }) }`, "for $.token: this part refused every value"],
    [match`{ a: ${Object}, b: ${() => false} }`, "for $.b: this part refused every value"],
    [match`Vec<Vec<u8> & len(1000)> & len(1000)`, "limit of 100,000 values"],
    [match`String & len(1_000_000_000)`, "limit of 1,000,000 characters"],
    [jsonSchema({ type: "array", minItems: 1e9 }), "limit of 100,000 values"],
    [jsonSchema(object({ self: { $ref: "#" } })), "contain itself for ever"],
    [jsonSchema(object({ a: text({ minLength: 2, maxLength: 1 }) })), "The schema is at #/properties/a."],
  ])("%s", (pattern, words) => {
    expect(() => fake(pattern)).toThrow(
      expect.toSatisfy((error) => error instanceof PatternError && error.message.includes(words)),
    );
  });

  test("bad arguments are named", () => {
    expect(() => fake("{ a: 1 }")).toThrow("fake() needs a pattern, but got a string");
    expect(() => fake(match`_`, { sede: 1 })).toThrow("Did you mean `seed`?");
    expect(() => fake(match`_`, { seed: 0.5 })).toThrow("The option `seed` must be a whole number, but is 0.5");
  });
});
