import { describe, expect, test } from "vitest";
import { COMPILERS, compile, SAME, typedProject } from "../support/compile.js";
import { scratchFolder } from "../support/packed.js";
import { restest } from "../support/process.js";
import { documentOf, object, ref } from "./support/schemas.js";
import { typesOf } from "./support/written-types.js";

const string = { type: "string" };
const small = { type: "integer", format: "int32" };
const ODD_TEXT = "*/ \" ' ` ${x} \\ \u2028 \u001b[31m \u202e \ud800\n@ts-expect-error";

/** Each schema's name, the schema, and its exact type. */
const ROWS = [
  ["Long", { type: "integer", format: "int64" }, "number | bigint"],
  ["Real", { type: "number" }, "number | bigint"],
  ["Count", { type: "integer", minimum: 0 }, "number | bigint"],
  ["Small", small, "number"],
  ["Ratio", { type: "number", minimum: 0, exclusiveMaximum: 1 }, "number"],
  ["Wide", { type: "integer", minimum: 0, maximum: 2 ** 60 }, "number | bigint"],
  ["Capped", { allOf: [ref("Count")], maximum: 9 }, "number"],
  ["Level", { type: "integer", enum: [-1, 2, "other"] }, "-1 | 2"],
  ["Huge", { enum: [2 ** 60] }, "number | bigint"],
  ["Role", { type: "string", enum: ["admin", "guest"], nullable: true }, '"admin" | "guest" | null'],
  ["Origin", { const: { at: [0, 0] } }, "{ at: [0, 0] }"],
  ["Anything", true, "unknown"],
  ["Nothing", false, "never"],
  ["Note", { type: ["string", "null"] }, "string | null"],
  ["User", object({ id: small, password: { writeOnly: true }, role: ref("Role") }), "{ id: number; role: T.Role }"],
  ["Loose", { properties: { a: string }, required: ["b"] }, "{ a?: string; b: unknown }"],
  ["LooseOrNull", { type: ["object", "null"], allOf: [ref("Loose")] }, "T.Loose | null"],
  ["Admin", { type: "object", allOf: [ref("User"), object({ since: string })] }, "T.User & { since: string }"],
  ["Login", object({ name: string, key: string }), "{ name: string; key: string }"],
  ["Shown", { allOf: [ref("Login")], properties: { key: { writeOnly: true } } }, "{ name: string } & Fields"],
  ["Cat", object({ kind: { const: "cat" }, lives: small }), '{ kind: "cat"; lives: number }'],
  ["Dog", object({ kind: { const: "dog" }, lives: string }), '{ kind: "dog"; lives: string }'],
  ["Pet", { oneOf: [ref("Cat"), ref("Dog")] }, "T.Cat | T.Dog"],
  ["Pets", { items: { anyOf: [ref("Pet"), string] } }, "(T.Pet | string)[]"],
  ["Free", { type: "object" }, "Fields"],
  ["Closed", object({ a: string }, { additionalProperties: false }), "{ a: string }"],
  ["Empty", { type: "object", additionalProperties: false }, "{ [key: string]: undefined }"],
  ["Author", { oneOf: [ref("Login"), ref("Empty")] }, "T.Login | T.Empty"],
  ["Mixed", object({ a: small }, { additionalProperties: string }), "{ a: number; [key: string]: string | number }"],
  ["Tagged", { patternProperties: { "^x-": small }, additionalProperties: false }, "{ [key: string]: number }"],
  ["Extended", object({ a: string }, { patternProperties: { "^x-": small } }), "{ a: string; [key: string]: unknown }"],
  ["Pair", { prefixItems: [string, small], items: false, minItems: 2 }, "[string, number]"],
  ["Row", { prefixItems: [string, ref("Note")], items: small, minItems: 1 }, "[string, T.Note?, ...number[]]"],
  [
    "Outline",
    { prefixItems: [{ items: ref("Outline") }], items: ref("Outline"), nullable: true },
    "[T.Outline[]?, ...T.Outline[]] | null",
  ],
  [
    "Grid",
    { prefixItems: [string], items: { items: ref("Grid") }, nullable: true },
    "[string?, ...unknown[][]] | null",
  ],
  ["Tree", { type: "object", additionalProperties: ref("Tree") }, "{ [key: string]: T.Tree }"],
  ["Chain", { $ref: "chain.json" }, "{ next?: T.Chain }"],
  ["Borrowed", { $ref: "#/components/schemas/Cat/properties/lives" }, "number"],
  [
    "Odd",
    { ...object({ [ODD_TEXT]: { const: ODD_TEXT, description: ODD_TEXT } }), description: ODD_TEXT },
    `{ ${JSON.stringify(ODD_TEXT)}: ${JSON.stringify(ODD_TEXT)} }`,
  ],
  ["𠮷", string, "string"],
  ["Proto", object({ ["__proto__"]: string, new: string }), "{ __proto__: string; new: string }"],
  ...["Record", "Array", "Date", "Object", "Schemas"].map((name) => [name, { items: ref("Free") }, "Fields[]"]),
];

const SPELLINGS = { class: "Class", string: "String_", "2fa": "_2fa", "a-b": "AB_1", a_b: "AB_2", "*/": "Schema" };

const USAGE = `${SAME} import { loadContract } from "restest/openapi";
import type * as T from "./api.mjs";
type Fields = { [key: string]: unknown };
${ROWS.map(([name, , type]) => `same<true>()(null! as Equal<T.Schemas["${name}"], ${type}>);`).join("\n")}
const { match, schemas } = loadContract<T.Schemas>("api.json");
${Object.values(SPELLINGS)
  .map((word) => `same<{ a: boolean }>()(match("a @ ${word}")(0)); schemas.${word};`)
  .join("\n")}
same<{ id: number; role: T.Role; since: string }>()(match("Admin { id, role, since, .. }")(0));
same<{ lives: number }>()(match("Pet { kind: 'cat', lives }")(0));
same<{ lives: number | string }>()(match("Pet { lives, .. }")(0));
same<{ a: string }>()(match("LooseOrNull { a, .. }")(0));
same<{ a: string | undefined }>()(match("Loose { a?, .. }")(0));
same<{ a: number; b: string | number }>()(match("Mixed { a, b, .. }")(0));
same<{ a: string; b: number }>()(match("Pair & [a, b]")(0));
same<{ name: string }>()(match("Author { name, .. }")(0));
same<{ last: T.Chain }>()(match("Chain { next: { next: last } }")(0));
`;

// What openapi-typescript writes, here with its `--immutable`.
const FOREIGN = `${SAME} import { loadContract } from "restest/openapi";
type Of<Name extends keyof components["schemas"]> = components["schemas"][Name];
interface components {
  schemas: {
    "simple-user": { readonly id: number; readonly tags?: readonly string[]; meta: Record<string, never> };
    "nullable-user": components["schemas"]["simple-user"] | null;
    "api.v1.Team": { lead: components["schemas"]["nullable-user"] } & { [key: string]: unknown };
    404: { message: string };
  };
  responses: never;
}
const { match } = loadContract<components["schemas"]>("api.json");
same<{ id: number; tag: string }>()(match("SimpleUser { id, tags: [tag, ..], .. }")(0));
same<{ any: unknown }>()(match("SimpleUser { meta: { any }, .. }")(0));
same<{ lead: Of<"nullable-user"> }>()(match("ApiV1Team { lead, .. }")(0));
same<{ id: number }>()(match("ApiV1Team { lead: { id, .. }, .. }")(0));
same<{ message: string }>()(match("_404 { message }")(0));
`;

test("the written types are exact, and they or openapi-typescript's type what a pattern binds", async () => {
  const folder = typedProject();
  const spelt = Object.keys(SPELLINGS).map((name) => [name, { type: "boolean" }]);
  const { status, stdout, stderr } = await typesOf(folder, {
    "api.json": documentOf(Object.fromEntries([...ROWS, ...spelt]), "3.1.0"),
    "chain.json": { type: "object", properties: { next: { $ref: "#" } } },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.replace('"𠮷": U20bb7', "")).toMatch(/^[ -~\n]*$/);
  const lines = USAGE.split("\n");
  for (const compiler of COMPILERS) {
    const errors = compile(folder, compiler, { "api.mts": stdout, "usage.mts": USAGE, "foreign.mts": FOREIGN });
    expect(errors.map((error) => ({ ...error, source: lines[error.line - 1] }))).toEqual([]);
  }
});

describe.concurrent("restest types", () => {
  test("writes descriptions as doc comments, and names what several schemas share", async () => {
    const tag = { $ref: "#/components/schemas/pet/properties/tag" };
    const pet = {
      description: "An animal.\r\n\r\nAsk @ada.",
      properties: { tag: { ...object({ name: string }), title: "Its tag", deprecated: true }, old: tag },
    };
    const { stdout } = await typesOf(scratchFolder(), { "api.json": documentOf({ pet }) });
    expect(
      stdout.slice(stdout.indexOf("export interface Schemas"), stdout.lastIndexOf("\n/**")),
    ).toBe(`export interface Schemas {
  Pet: Pet;
}

/**
 * An animal.
 *
 * Ask \\@ada.
 */
export type Pet = {
  /**
   * Its tag
   * @deprecated
   */
  tag?: Tag;
  old?: Tag;
};

/**
 * Its tag
 * @deprecated
 */
export type Tag = {
  name: string;
};
`);
  });

  test("a flaw makes only its own schema unknown", async () => {
    const schemas = {
      Misspelt: { type: "strng\u001b" },
      Circle: { allOf: [ref("Circle")] },
      Owner: object({ id: small, lost: ref("Gone"), other: ref("Misspelt") }),
    };
    const { status, stdout, stderr } = await typesOf(scratchFolder(), { "api.json": documentOf(schemas) });
    expect(status).toBe(0);
    expect(stdout).toContain("type Misspelt = unknown;");
    expect(stdout).toContain("type Circle = unknown;");
    expect(stdout).toContain("type Owner = {\n  id: number;\n  lost: unknown;\n  other: Misspelt;\n};");
    expect(stderr.trimEnd().split("\n")).toEqual([
      expect.stringContaining('at api.json#/components/schemas/Misspelt/type: The `type` "strng\\u001b"'),
      expect.stringContaining("at api.json#/components/schemas/Circle: This schema refers to itself"),
      expect.stringContaining("at api.json#/components/schemas/Owner/properties/lost/$ref: The `$ref`"),
    ]);
  });

  test.for([
    [[], "needs the path of an OpenAPI document"],
    [["a.json", "api.ts"], "`api.ts` is one argument too many"],
    [["missing.yaml"], "missing.yaml"],
    [["package.json"], "This is not an OpenAPI document"],
    [["http://127.0.0.1:1/api.json"], "never uses the network"],
  ])("refuses %j", async ([words, cause]) => {
    expect(await restest(["types", ...words])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});
