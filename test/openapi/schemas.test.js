import { PatternError, patterns } from "restest";
import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { documentOf, mismatches, object, ref } from "./support/schemas.js";

const [STRING, INTEGER] = [{ type: "string" }, { type: "integer" }];
const load = (schemas, options) => loadContract(documentOf(schemas), options);

describe("names", () => {
  const contract = load({
    "simple-user": object({ id: INTEGER, name: STRING }),
    "io.k8s.api_v1.Pod": {},
    "2fa": {},
    "größe-map«T»": {},
    email: object({ address: { ...STRING, format: "email" } }),
    string: INTEGER,
    a_b: INTEGER,
    "a-b": STRING,
    broken: object({ a: ref("nowhere") }),
  });

  test("are words in PascalCase", () => {
    const words = ["SimpleUser", "IoK8sApiV1Pod", "_2fa", "GrößeMapT", "Email", "String_", "AB_1", "AB_2", "Broken"];
    expect(Object.keys(contract.schemas)).toEqual(words);
  });

  test("check the whole schema before a struct", () => {
    const pattern = contract.match`SimpleUser { id, .. }`;
    expect(pattern({ id: 1, name: "Ada" })).toEqual({ id: 1 });
    expect(mismatches(pattern, { id: 1, name: 2 })).toEqual(["$.name: String"]);
  });

  test("win over a built-in name unless it is reserved", () => {
    expect(contract.match`[Email, String_, String]`.test([{ address: "a@b.cd" }, 1, "a"])).toBe(true);
  });

  test("that clash are an error that offers a spelling for each", () => {
    const offer = 'Write `AB_1` for "a-b", or `AB_2` for "a_b".';
    expect(() => contract.match`AB`).toThrow(PatternError);
    expect(() => contract.match`Vec<AB { .. }>`).toThrow(offer);
    expect(() => contract.schemas.AB).toThrow(offer);
    expect(contract.match`[AB_1, AB_2]`.test(["a", 1])).toBe(true);
  });

  test("suggest the nearest for an unknown one", () => {
    expect(() => contract.match`SimpleUsr { .. }`).toThrow("Did you mean `SimpleUser`?");
  });

  test("serve patterns() and extend(), where a flawed schema stops only its own users", () => {
    const page = { Page: "{ items: Vec<SimpleUser> }" };
    for (const match of [patterns({ ...contract.schemas, ...page }), contract.match.extend(page)]) {
      expect(mismatches(match`Page`, { items: [{ id: 1 }] })).toEqual(["$.items.0.name: String"]);
      expect(() => match`Broken`.test({})).toThrow("at: #/components/schemas/broken/properties/a/$ref");
    }
  });

  test("come from `definitions` in Swagger 2.0", () => {
    const { match } = loadContract({ swagger: "2.0", definitions: { age: { ...INTEGER, "x-nullable": true } } });
    expect([null, 1, "1"].map(match`Age`.test)).toEqual([true, true, false]);
  });
});

test("siblings of $ref count from OpenAPI 3.1, and `nullable` always", () => {
  const schemas = { name: STRING, short: { ...ref("name"), maxLength: 1, nullable: true } };
  const verdicts = (version) => ["abc", null].map(loadContract(documentOf(schemas, version)).schemas.Short.test);
  expect(verdicts("3.0.3")).toEqual([true, true]);
  expect(verdicts("3.1.0")).toEqual([false, true]);
});

test("a discriminator picks the alternative that is shown, and changes no verdict", () => {
  const { Pet } = load({
    pet: { oneOf: [ref("cat"), ref("dog")], discriminator: { propertyName: "kind", mapping: { c: ref("cat").$ref } } },
    cat: object({ kind: STRING, lives: INTEGER }),
    dog: object({ kind: STRING, bark: STRING }),
  }).schemas;
  expect(mismatches(Pet, { kind: "c" })).toEqual(["$.lives: i64"]);
  expect(mismatches(Pet, { kind: "dog" })).toEqual(["$.bark: String"]);
  expect(Pet.test({ kind: "dog", lives: 9 })).toBe(true);
});

test.each([
  ["in place", object({ password: { ...STRING, writeOnly: true } })],
  ["through $ref", object({ password: ref("secret") })],
  ["required beside allOf", { required: ["password"], allOf: [ref("has-secret")] }],
  ["required through $ref", { allOf: [ref("needs-secret"), ref("has-secret")] }],
  ["in every alternative", { required: ["password"], oneOf: [ref("has-secret")] }],
])("a writeOnly field is not required, and must not come: %s", (_title, user) => {
  const { User, NeedsSecret } = load({
    user,
    secret: { ...STRING, writeOnly: true },
    "has-secret": { properties: { password: ref("secret") } },
    "needs-secret": { required: ["password"] },
  }).schemas;
  expect(mismatches(User, {})).toEqual([]);
  expect(mismatches(User, { password: "x" })).toEqual(["$.password: absent"]);
  expect(NeedsSecret.test({})).toBe(false);
});

describe('undocumented: { fields: "fail" }', () => {
  const schemas = {
    base: { properties: { id: INTEGER, home: { properties: { city: STRING } } } },
    user: {
      allOf: [ref("base"), { properties: { home: { properties: { zip: STRING } }, pets: { items: ref("pet") } } }],
      properties: { free: { type: "object" }, labels: { additionalProperties: ref("base") } },
    },
    pet: { oneOf: [object({ lives: INTEGER }), object({ bark: STRING })] },
  };
  const { User } = load(schemas, { undocumented: { fields: "fail" } }).schemas;

  test.each([
    [{ id: 1, home: { city: "", zip: "" }, pets: [{ lives: 9 }], free: { a: { b: 1 } }, labels: { a: { id: 1 } } }, []],
    [{ id: 1, age: 3, home: { street: "" } }, ["$.age: absent", "$.home.street: absent"]],
    [{ pets: [{ lives: 9, bark: 1 }] }, ["$.pets.0.bark: absent"]],
    [{ labels: { a: { x: 1 } } }, ["$.labels.a.x: absent"]],
    [{ pets: [{ lives: "9" }] }, ["$.pets.0.lives: i64"]],
  ])("%j", (value, wanted) => {
    expect(mismatches(User, value)).toEqual(wanted);
  });

  test("is off by default, and names its option", () => {
    expect(load(schemas).schemas.User.test({ age: 3 })).toBe(true);
    expect(() => User({ age: 3 })).toThrow("`undocumented.fields`");
  });
});

test.each([
  [{ format: false }, "formats"],
  [{ formats: "no" }, "`formats` must be true or false"],
  [{ undocumented: "allow" }, "must be an object"],
  [{ undocumented: { field: "fail" } }, "fields"],
  [{ undocumented: { statuses: true } }, '`undocumented.statuses` must be "fail" or "allow"'],
])("refuses the options %j", (options, words) => {
  expect(() => load({}, options)).toThrow(words);
});
