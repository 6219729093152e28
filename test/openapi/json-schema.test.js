import { match } from "restest";
import { jsonSchema } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { node } from "../support/process.js";
import { mismatches, object } from "./support/schemas.js";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const DRAFT_2019 = "https://json-schema.org/draft/2019-09/schema";
const [STRING, INTEGER] = [{ type: "string" }, { type: "integer" }];
const nested = (levels, wrap, core) => Array.from({ length: levels }).reduce(wrap, core);
const tree = (anchor, reference) => ({ $id: "tree", ...anchor, properties: { kids: { items: reference } } });

// the title, the schema, values that match, values that do not
// biome-ignore format: a row for each case
const VERDICTS = [
  ["nullable beside an enum", { ...STRING, enum: ["a"], nullable: true }, ["a", null], ["b"]],
  ["nullable with no type", { allOf: [STRING], "x-nullable": true }, ["a", null], [1]],
  ["a bigint", { ...INTEGER, minimum: 2n ** 60n, multipleOf: 2 }, [2n ** 60n], [2n ** 60n - 2n, 2n ** 60n + 1n]],
  ["a bigint in an enum", { enum: [5, 2n ** 60n] }, [5n, 2n ** 60n], [2n ** 60n + 1n, "5"]],
  ["decimal multiples", { multipleOf: 0.01 }, [19.99, 0, 1e21], [19.999, 1e-7]],
  ["numbers that JSON lacks", { type: "number" }, [1.5], [Number.NaN, Number.POSITIVE_INFINITY, undefined]],
  ["a regex that is invalid with u", { pattern: "^a\\_b$" }, ["a_b"], ["ab"]],
  ["a regex that needs u", { pattern: "^\\p{Lu}.$" }, ["É😀"], ["é😀"]],
  ["bytes", { type: "array", items: INTEGER }, [[1]], [new Uint8Array([1])]],
  ["not", { not: { type: "array", items: STRING } }, [5, [1], {}], [["a"]]],
  ["inherited names", { required: ["toString", "__proto__"] }, [JSON.parse('{"toString":1,"__proto__":1}')], [{}, { toString: 1 }]],
  ["an own __proto__", { additionalProperties: STRING }, [{}], [JSON.parse('{"__proto__":1}')]],
  ["undefined as absence", object({ a: {} }, { additionalProperties: false }), [{ a: null, b: undefined }], [{ a: undefined }]],
  ["a required field with no type", object({ a: { minimum: 1 } }), [{ a: "x" }], [{}]],
  ["keys are strings", { propertyNames: { enum: ["1", 2] } }, [{ 1: 0 }], [{ 2: 0 }]],
  ["unique items", { uniqueItems: true }, [[1, "1", [1], "[1]"]], [[1, 1n], [{ a: 1, b: 2 }, { b: 2, a: 1 }]]],
  ["contains", { contains: STRING, minContains: 2, maxContains: 2 }, [["a", 1, "b"]], [["a"], ["a", "b", "c"]]],
  ["unevaluatedProperties", { anyOf: [object({ a: STRING }), object({ b: STRING })], unevaluatedProperties: false }, [{ a: "", b: "" }], [{ a: "", b: 1 }]],
  ["unevaluatedItems", { prefixItems: [{}], contains: STRING, unevaluatedItems: false }, [[1, "a"]], [[1, "a", 2]]],
  ["unevaluatedItems in 2019-09", { $schema: DRAFT_2019, items: [{}], contains: STRING, unevaluatedItems: false }, [["a"]], [[1, "a"]]],
  ["a flag for exclusiveMinimum", { $schema: DRAFT_4, minimum: 1, exclusiveMinimum: true }, [1.1], [1]],
  ["id in draft 4", { $schema: DRAFT_4, id: "http://a.test/a", items: { $ref: "b#c" }, definitions: { b: { id: "b", not: { id: "#c", ...STRING } } } }, [["a"]], [[1]]],
  ["siblings of $ref in draft 7", { $schema: DRAFT_7, definitions: { s: STRING }, items: { $ref: "#/definitions/s", maxLength: 1 } }, [["abc"]], [[1]]],
  ["siblings of $ref later", { $defs: { s: STRING }, items: { $ref: "#/$defs/s", maxLength: 1 } }, [["a"]], [["abc"]]],
  ["an escaped pointer", { $defs: { "a/b~%": STRING }, $ref: "#/$defs/a~1b~0%25" }, ["a"], [1]],
  ["$anchor", { $defs: { a: { $anchor: "s", ...STRING } }, $ref: "#s" }, ["a"], [1]],
  ["$recursiveRef", { $schema: DRAFT_2019, $recursiveAnchor: true, $ref: "tree", required: ["id"], $defs: { tree: tree({ $recursiveAnchor: true }, { $recursiveRef: "#" }) } }, [{ id: 1, kids: [{ id: 2 }] }], [{ id: 1, kids: [{}] }]],
  ["$dynamicRef", { $dynamicAnchor: "n", $ref: "tree", required: ["id"], $defs: { tree: tree({ $dynamicAnchor: "n" }, { $dynamicRef: "#n" }) } }, [{ id: 1, kids: [{ id: 2 }] }], [{ id: 1, kids: [{}] }]],
  ["writeOnly outside a contract", object({ a: { writeOnly: true } }), [{ a: 1 }], [{}]],
  ["type: file", { type: "file" }, ["a", new Uint8Array(1)], []],
  ["type: any", { type: "any" }, ["a", null], []],
  ["required: true", { required: true, properties: { a: { ...STRING, required: true }, b: { required: false } } }, [{ a: "" }], [{}, { a: 1 }]],
  ["required: true behind a $ref", { required: ["b"], properties: { a: { $ref: "#/$defs/a" } }, $defs: { a: { required: true } } }, [{ a: 1, b: 1 }], [{ a: 1 }, { b: 1 }]],
  ["later keywords that only add demands", { $schema: DRAFT_7, prefixItems: [STRING], contains: INTEGER, minContains: 2 }, [["a", 1, 2]], [[1, 2], ["a", 1]]],
  ["uuid", { format: "uuid" }, ["123e4567-e89b-12d3-a456-426614174000", 5], ["123"]],
  ["date-time", { format: "date-time" }, ["2024-02-29T12:00:00+01:00"], ["2026-02-29T12:00:00Z", "2026-01-01T12:00:00"]],
  ["date", { format: "date" }, ["2026-01-31"], ["2026-02-30"]],
  ["email", { format: "email" }, ["ada@example.com"], ["ada"]],
  ["uri", { format: "uri" }, ["urn:a:1", "http://[::1]:80/a%20b?c#d"], ["/a", "http://a/{b}", "http://a/%zz", "http://a/b c"]],
  ["int32", { format: "int32" }, [2 ** 31 - 1, "text"], [2 ** 31, 1.5]],
  ["int64", { format: "int64" }, [2n ** 63n - 1n], [2n ** 63n]],
  ["an unknown format", { format: "constructor" }, ["a"], []],
];

test.each(VERDICTS)("%s", (_title, schema, valid, invalid) => {
  const pattern = jsonSchema(schema);
  for (const value of valid) expect(mismatches(pattern, value)).toEqual([]);
  for (const value of invalid) expect(mismatches(pattern, value)).not.toEqual([]);
});

test("`formats: false` checks no format", () => {
  expect(jsonSchema({ format: "uuid" }, { formats: false }).test("123")).toBe(true);
});

describe("a report", () => {
  const cat = object({ kind: { const: "cat" }, name: STRING, lives: INTEGER });
  const dog = object({ kind: { const: "dog" } });
  const user = object({ id: INTEGER, name: STRING });

  // biome-ignore format: a row for each case
  test.each([
    [{ ...INTEGER, minimum: 1, maximum: 5 }, 9, "$: 1..=5"],
    [{ ...INTEGER, exclusiveMinimum: 0 }, 0, "$: 1.."],
    [{ ...INTEGER, minimum: 0 }, 1.5, "$: i64 & 0.."],
    [{ ...INTEGER, format: "int32", minimum: 0 }, 4e9, "$: i32 & 0.."],
    [{ allOf: [{ enum: ["a | b"] }, { enum: ["(", ")"] }], nullable: true }, 1, '$: "a | b" & ("(" | ")") | null'],
    [{ not: { anyOf: [{ items: STRING }, { items: INTEGER }] } }, [], "$: !(Vec<String> | Vec<i64>)"],
    [{ ...STRING, enum: ["a", "b"] }, 1, '$: "a" | "b"'],
    [{ ...STRING, format: "uuid", nullable: true }, "x", "$: Uuid | null"],
    [{ ...STRING, pattern: "^a", maxLength: 3 }, "b", "$: /^a/ & len(..=3)"],
    [{ type: "array", items: { type: ["string", "null"] } }, {}, "$: Vec<String | null>"],
    [{ type: "object", additionalProperties: INTEGER }, [], "$: HashMap<String, i64>"],
    [{ ...user, nullable: true }, { id: 1, name: 2 }, "$.name: String"],
    [{ allOf: [user, user] }, { id: 1 }, "$.name: String"],
    [{ anyOf: [{ type: "null" }, object({ error: STRING }), user] }, { id: "1", name: "" }, "$.id: i64"],
    [{ oneOf: [dog, cat] }, { kind: "cat", name: 1, lives: 9 }, "$.name: String"],
    [{ oneOf: [dog, cat] }, { kind: "cow", name: "", lives: 9 }, '$.kind: "dog" | "cat"'],
    [{ oneOf: [{ items: dog }, { items: user }] }, [{ id: 1, name: "" }, { id: 2 }], "$.1.name: String"],
    [{ oneOf: [dog, cat], unevaluatedProperties: false }, { kind: "cat", name: "", lives: "" }, "$.lives: i64"],
    [{ ...user, additionalProperties: false }, { id: 1, name: "", age: 3 }, "$.age: absent"],
  ])("of %j for %j has only %s", (schema, value, wanted) => {
    expect(mismatches(jsonSchema(schema), value)).toEqual([wanted]);
  });

  test("stays with the alternative whose tag the value has", () => {
    const found = mismatches(jsonSchema({ oneOf: [dog, cat] }), { kind: "cat" });
    expect(found).toEqual(["$.name: String", "$.lives: i64"]);
  });

  test("says which alternatives of a oneOf both match", () => {
    const pattern = jsonSchema({
      oneOf: [{ $ref: "#/$defs/small" }, STRING, INTEGER],
      $defs: { small: { maximum: 9 } },
    });
    expect(() => pattern(3)).toThrow("matches both Small and oneOf[2], but `oneOf` allows only one");
  });

  test("keeps a schema's text as text", () => {
    const hostile = '"]; throw 1; //\u001b[2J\u2028${x}`';
    const pattern = jsonSchema(object({ [hostile]: { enum: [hostile] }, b: { pattern: "\u001b" } }));
    expect(pattern.test({ [hostile]: hostile, b: 1 })).toBe(true);
    const { message } = pattern.ensure({ [hostile]: 1, b: "" }).error;
    expect(message).toContain("\\u001b[2J");
    expect(message).not.toContain("\u001b");
  });
});

test("stands in a hole, under `!` and before a struct", () => {
  const user = jsonSchema(object({ id: INTEGER }, { additionalProperties: false }));
  expect(match`[${user} { id }, !${user}]`([{ id: 1 }, 5])).toEqual({ id: 1 });
  expect(match`{ a: ${jsonSchema({ nullable: true })}, .. }`.test({})).toBe(false);
});

// biome-ignore format: a row for each case
test.each([
  [{ minLength: "3" }, '`minLength` has to be a whole number from 0, but is "3"'],
  [{ properties: { a: { required: "yes" } } }, "at: #/properties/a/required"],
  [{ $schema: DRAFT_7, prefixItems: [STRING], items: INTEGER }, "`prefixItems` is newer than this schema's draft"],
  [{ $schema: DRAFT_7, contains: STRING, minContains: 0 }, "would change what `contains` demands"],
  [{ properties: { a: "string" } }, "The schema under `a` has to be an object or a boolean"],
  [{ type: "strng" }, "Did you mean `string`?"],
  [{ pattern: "(" }, "This `pattern` is not a regex"],
  [{ divisibleBy: 2 }, "The keyword `divisibleBy` is not supported"],
  [{ $schema: "http://json-schema.org/draft-03/schema#" }, "The `$schema`"],
  [{ items: { $ref: "#/$defs/a" } }, '"#/$defs/a" points to nothing'],
  [{ $ref: "#/constructor" }, "points to nothing"],
  [{ $ref: "https://example.com/a.json" }, '"https://example.com/a.json" is remote'],
  [{ $ref: "a.json" }, "an object has no folder"],
  [{ anyOf: [{ $ref: "#" }] }, "refers to itself without going into the value"],
  [{ openapi: "3.1.0", paths: {} }, "Give it to loadContract()"],
  ["{}", "must be a plain object or a boolean, but is a string"],
])("refuses %j", (schema, words) => {
  expect(() => jsonSchema(schema)).toThrow(words);
});

test("refuses a validator and a wrong option", () => {
  expect(() => jsonSchema(z.string())).toThrow(TypeError);
  expect(jsonSchema(z.toJSONSchema(z.string())).test(1)).toBe(false);
  expect(() => jsonSchema({}, { format: false })).toThrow("formats");
});

describe("limits", () => {
  const inItems = (items) => ({ type: "array", items });
  const inArray = (inner) => [inner];

  test("a schema nests 200 levels deep", () => {
    expect(mismatches(jsonSchema(nested(200, inItems, STRING)), nested(200, inArray, 1))).toHaveLength(1);
    expect(() => jsonSchema(nested(100_000, inItems, STRING))).toThrow("nesting limit of 200 levels");
  });

  test("a recursive schema goes 1,000 levels into a value", () => {
    const pattern = jsonSchema(inItems({ $ref: "#" }));
    expect(pattern.test(nested(999, inArray, []))).toBe(true);
    expect(mismatches(pattern, nested(999, inArray, 1))).toHaveLength(1);
    expect(() => pattern.test(nested(100_000, inArray, []))).toThrow("recursion limit of 1,000 levels");
  });

  test("alternatives that share a recursive field do not take exponential time", () => {
    const branch = (tag) => object({ next: { $ref: "#" }, tag: { const: tag } });
    const pattern = jsonSchema({ oneOf: [{ type: "null" }, branch("a"), branch("b")] });
    const chain = (end) => nested(100, (next) => ({ next, tag: "b" }), end);
    expect([pattern.test(chain(null)), mismatches(pattern, chain(5)).length]).toEqual([true, 1]);
  });

  test("an object that contains itself is a recursive schema", () => {
    const list = { type: "array" };
    list.items = list;
    expect(mismatches(jsonSchema(list), [[], [1]])).toHaveLength(1);
  });
});

test("gives the same verdicts where code cannot be generated", async () => {
  const program = `import { jsonSchema } from "restest/openapi";
    const { test } = jsonSchema({ additionalProperties: { oneOf: [{ minimum: 2 }, { not: { maximum: 5 } }] } });
    console.log([1, 3, 9].map((a) => test({ a })).join());`;
  const { stdout } = await node(["--disallow-code-generation-from-strings", "--input-type=module", "--eval", program]);
  expect(stdout).toBe("false,true,false\n");
});

test("a draft 7 schema with `$id` and `$ref` at its top can refer to itself by that id", () => {
  const schema = jsonSchema({
    $schema: "http://json-schema.org/draft-07/schema#",
    $id: "https://example.com/tree",
    $ref: "https://example.com/tree#/definitions/leaf",
    definitions: { leaf: { type: "integer" } },
  });
  expect([schema.test(1), schema.test("1")]).toEqual([true, false]);
});
