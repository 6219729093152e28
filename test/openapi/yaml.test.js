import { loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { breachOf, underContract } from "./support/contracts.js";

/** The schema `It`, written from the left margin. */
function schemaOf(yaml) {
  const indented = yaml.replace(/^/gm, "      ");
  return loadContract(`openapi: 3.1.0\ncomponents:\n  schemas:\n    It:\n${indented}\n`).schemas.It;
}

test.each([
  ["a bracket under its key", "enum: [\n  a,\n  b\n]", ["a", "b"], ["c"]],
  ["elements under their key", "properties: {\na: {enum: [\n1]}\n}", [{ a: 1 }], [{ a: 2 }]],
  ["tabs inside brackets", "enum: [\ta,\n\tb\t]", ["a", "b"], ["c"]],
  ["a quoted line under its key", 'const: "a\nb"', ["a b"], ["a"]],
  ["tags in an extension", "x-a: !Sub a\nx-b: !If [a, !Ref b]\nx-c: !Map {a: 1}\nx-d: !None\nconst: 1", [1], [2]],
  ["Python's tags", "type: !!python/unicode string\nenum: !!python/tuple [a]", ["a"], ["b"]],
  ["standard tags", 'enum: [!!int "1", !!str 2, !!timestamp 2026-01-31]', [1, "2", "2026-01-31"], ["1", 2]],
  ["an ordered mapping", "properties: !!omap\n- a: {type: string}", [{ a: "a" }], [{ a: 1 }]],
  ["a template as a key", "x-a: {{name}}\nconst: 1", [1], [2]],
  [
    "keys that look like numbers",
    "properties: {010: false, 1.0: false}",
    [{ 10: 1, 1: 1 }],
    [{ "010": 1 }, { "1.0": 1 }],
  ],
  [
    "keys that look like words",
    "properties: {True: false, ~: false}",
    [{ true: 1, null: 1 }],
    [{ True: 1 }, { "~": 1 }],
  ],
  ["required keys", "required: [010]", [{ "010": 1 }], [{ 10: 1 }]],
  [
    "a string's values",
    "type: string\nenum: ['07', 08, 1.10, 1e3, 2, true]",
    ["07", "08", "1.10", "1e3", "2", "true"],
    ["8", 8],
  ],
  ["a string's constant", "type: [string, 'null']\nconst: 08", ["08"], [8]],
  ["null among strings", "type: [string, 'null']\nenum: [08, ~]", ["08", null], ["~"]],
  ["a number's values", "type: integer\nenum: [08, 0x10]", [8, 16], ["08"]],
  ["values with no type beside them", "allOf: [{type: string}, {enum: [08]}]", ["08"], ["8"]],
  ["one list under two types", "anyOf: [{type: integer, enum: &a [08]}, {type: string, enum: *a}]", [8, "08"], ["8"]],
  ["no-break spaces around a value", "type: \u00a0string\u00a0\nminLength: 2\u00a0", ["ab"], ["a", 1]],
  [
    "no-break spaces inside text",
    "description: Note:\u00a0this\nenum: [a\u00a0b, '\u00a0']",
    ["a\u00a0b", "\u00a0"],
    [""],
  ],
  ["odd spaces around the API's text", "type: string\nenum: [\u3000a, b\u00a0]", ["\u3000a", "b\u00a0"], ["a", "b"]],
  ["an odd space in a regex", "pattern: ^a\u00a0", ["a\u00a0"], ["a"]],
  [
    "a name that ends in an odd space",
    "required: [a\u00a0]\nproperties: {a\u00a0: {type: string}}",
    [{ "a\u00a0": "" }],
    [{ a: "" }, { "a\u00a0": 1 }],
  ],
  ["odd keys in data and extensions", "example: {Prix\u00a0: 3}\nx-a: {\u3000b: 1}\nconst: 1", [1], [2]],
  [
    "a field named variables",
    "properties:\n  variables: {items: {type: integer, enum: [1]}}",
    [{ variables: [1] }],
    [{ variables: ["1"] }],
  ],
  [
    "a field named dependentRequired",
    "properties:\n  dependentRequired: {maximum: 5}",
    [{ dependentRequired: 5 }],
    [{ dependentRequired: 6 }],
  ],
  [
    "a field named default",
    "properties:\n  default: {type: string, enum: [08]}",
    [{ default: "08" }],
    [{ default: 8 }],
  ],
  [
    "data that looks like a schema",
    "const: {type: string, default: 5}",
    [{ type: "string", default: 5 }],
    [{ type: "string", default: "5" }],
  ],
])("reads %s", (_, yaml, right, wrong) => {
  const schema = schemaOf(yaml);
  expect(right.filter((value) => !schema.test(value))).toEqual([]);
  expect(wrong.filter((value) => schema.test(value))).toEqual([]);
});

test("an empty document after the first is ignored, and another is refused", () => {
  expect(loadContract("---\nopenapi: 3.1.0\n---\n").schemas).toEqual({});
  expect(() => loadContract("openapi: 3.1.0\n---\nopenapi: 3.1.0\n")).toThrow("several documents");
});

test.each([
  ["openapi:\u00a03.1.0\ninfo: {}\n", "Line 1 has a no-break space (U+00A0)"],
  ["openapi:\u00a03.1.0\n", /no-break space \(U\+00A0\).*\n.*:1\n/],
  ["openapi: 3.1.0\ninfo:\n\u00a0\u00a0title: Shop\n", /no-break space \(U\+00A0\).*\n.*:3\n/],
  ["openapi: 3.1.0\ninfo: {title:\u3000Shop}\n", /special space \(U\+3000\).*\n.*:2\n/],
  ["openapi: 3.1.0\npaths:\n  \u00a0/a: {}\n", /no-break space \(U\+00A0\).*\n.*:3\n/],
])("names the odd space in %j", (text, words) => {
  expect(() => loadContract(text)).toThrow(words);
});

test.each([
  ["type:\u00a0string", "no-break space"],
  ["required:\n  -\u00a0id", "no-break space"],
  ["items: !include item.yaml", "the YAML tag `!include`"],
])("says why %j is a string", (yaml, words) => {
  expect(() => schemaOf(yaml).test([])).toThrow(words);
});

test("a server's variable keeps its spelling, and a tag in place of an object is refused", async () => {
  const api = await underContract(`openapi: 3.1.0
servers:
  - url: /v{version}
    variables: { version: { default: 1.0, enum: [1.0] } }
paths:
  /a: { get: { responses: { 200: { description: !Sub "Fine" } } } }
  /b: { get: { responses: { 200: { content: { application/json: !include b.yaml } } } } }
`);
  await api.get("v1.0/a").expect(200);
  await expect(breachOf(api.get("b"), { body: {} })).rejects.toThrow("the YAML tag `!include`");
});
