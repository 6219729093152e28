// Checks that could never fail are errors that say what to write.
import { Context, MatchError, match, patterns } from "restest";
import { afterAll, describe, expect, test } from "vitest";
import { z } from "zod";

const api = await Context.serve((request, response) => {
  response.writeHead(Number(request.url.slice(1)), { "content-type": "application/json" });
  response.end('{"password":"x","error":"boom"}');
});
afterAll(() => api.close());
const response = await api.get("200");

const hasError = match`{ error: _, .. }`;
const declared = patterns({ Safe: "{ password: absent, .. }", Any: "{ .. }" });
const VACUOUS = [
  match`{ status: 200, password: absent, .. }`,
  match`{ password: None, .. }`,
  match`{ password?: String, .. }`,
  match`{ password: Option<String>, .. }`,
  match`{ ${"password"}: absent | 1, .. }`,
  match`{ status: 404, .. } | { password: absent, .. }`,
  match`!{ password: _, .. }`,
  match`{ status: 200, .. } & !({ password: "x", .. } | [..])`,
  match`!${hasError}`,
  declared`Safe`,
  declared`!Any { password: _, .. }`,
];

describe.each(VACUOUS.map((pattern) => [String(pattern), pattern]))("%s", (_text, pattern) => {
  test("is refused by expectResponse, at the caller's line", async () => {
    for (const method of ["expectResponse", "ensureResponse"]) {
      const error = await api
        .get("200")
        [method](pattern)
        .catch((thrown) => thrown);
      expect(error).toBeInstanceOf(TypeError);
      expect(error.message).toMatch(/^A response has no field `(password|error)`.* write `body: \{ \1: …, \.\. \}`/);
      expect(error.stack.split("\n")[1]).toContain("vacuous-checks.test.js");
    }
  });

  test("is refused for a Response, also inside another value", () => {
    const message = /no field `(password|error)`.*write pattern\(response\.body\)/;
    expect(() => pattern(response)).toThrow(message);
    expect(() => pattern.test(response)).toThrow(TypeError);
    expect(() => match`[${pattern}]`.ensure([response])).toThrow(message);
    expect(() => match`${[pattern]}`([response])).toThrow(message);
  });
});

test("a misspelt field of the response is named", async () => {
  await expect(api.get("200").expectResponse(match`{ bdoy: absent }`)).rejects.toThrow("Did you mean `body`?");
});

test("real fields may still be absent or negated, and a missing key is still a mismatch", async () => {
  await api
    .get("200")
    .expectResponse(match`{ headers: { etag: absent }, cookies: { id?: _ }, body: { id: absent, .. } }`);
  await api.get("200").expectResponse(match`!{ status: 500, .. } & { bytes: !absent, rawHeaders: [_, ..] }`);
  expect(match`{ status: 200, body?: { error }, .. }`.test(response)).toBe(false);
  expect((await api.get("200").ensureResponse(match`{ password: "x" }`)).error).toBeInstanceOf(MatchError);
});

test.each([
  ['{ status: !"500" }', "status: !500"],
  ['!{ status: "error", .. }', "body: { status:"],
  ["{ status: !{ error: _, .. }, body: _ }", "status is a number"],
  ["![]", "not an array"],
  ['{ headers: { "Content-Type": !0 } }', "content-type is text"],
])("expectResponse refuses %s", async (text, advice) => {
  const refusal = api.get("500").ensureResponse(match(text));
  await expect(refusal).rejects.toThrow(TypeError);
  await expect(refusal).rejects.toThrow(advice);
});

test.each([
  '{ status: 500 | "500" }',
  '{ status: "500" } | { status: 500 }',
  "{ status: !200 }",
  '{ headers: { "content-type": 0 | /json/, age?: 5 } }',
  '{ headers: { "content-type": 0 } } | { status: 500 }',
  "{ status: $code }",
  "_",
])("expectResponse accepts %s", async (text) => {
  expect((await api.get("500").ensureResponse(match(text, { code: 500 }))).ok).toBe(true);
});

describe("a pattern in the place of the status", () => {
  test.each([
    "!{ error: _, .. }",
    "{ error, .. }",
    "![]",
    "!Vec<_>",
    '!"error"',
    "!String",
    "!Uuid",
    "!absent",
    "!null",
    "!None",
    "!Err(_)",
    "200 | !{ error: _, .. }",
    "!$object",
    "!$hasError",
    "!$Object",
  ])("%s is a TypeError", async (text) => {
    const pattern = match(text, { object: { error: "boom" }, hasError, Object });
    for (const method of ["expect", "ensure", "expectStatus"]) {
      await expect(async () => api.get("500")[method](pattern)).rejects.toThrow(
        /status comes first: e\w+\(200, pattern\)/,
      );
    }
  });

  test.each(["_", "status", "!200", "u16", "500..", '500 | "500"', "$isError", "$schema", "!$Ok", "Some(500)"])(
    "%s is accepted",
    async (text) => {
      const pattern = match(text, { isError: (status) => status >= 500, schema: z.number(), Ok: 200 });
      expect((await api.get("500").ensure(pattern)).ok).toBe(true);
    },
  );
});
