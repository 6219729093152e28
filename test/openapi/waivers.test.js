import { randomUUID } from "node:crypto";
import { Context, match } from "restest";
import { loadContract } from "restest/openapi";
import { match as strictMatch } from "restest/strict";
import { afterAll, describe, expect, test } from "vitest";
import { apiOf, breachOf, EMPTY, json, pathsOf } from "./support/contracts.js";
import { object } from "./support/schemas.js";

const server = await Context.serve((request, response) => {
  const { status = 200, headers, text } = JSON.parse(request.headers["x-answer"] ?? "{}");
  request.resume();
  response.writeHead(status, headers).end(text);
});
afterAll(() => server.close());

const INTEGER = { type: "integer" };
const USER = object({ id: INTEGER, email: { type: "string", format: "email" } });
const ADA = { id: 1, email: "ada@example.com" };
const got = (response) => ({ get: { responses: { 200: response } } });
const DOCUMENT = apiOf({
  "/users/{id}": got(json(USER)),
  "/users": {
    ...got(json(object({ items: { type: "array", items: USER } }))),
    post: {
      parameters: [{ name: "page", in: "query", schema: INTEGER }],
      requestBody: { content: { "application/json": { schema: object({ pin: INTEGER }) } } },
      responses: { 200: EMPTY },
    },
  },
  "/tagged": got(json(USER, { headers: { ETag: { required: true }, "X-Api-Key": { schema: INTEGER } } })),
  "/empty": got({ headers: { etag: { required: true } } }),
  "/map": got(json({ type: "object", additionalProperties: INTEGER })),
  "/few": got(json({ allOf: [{ maxItems: 1 }, { type: "array", items: INTEGER }] })),
  "/nested": got(json({ allOf: [object({ a: { maxItems: 1 } }), object({ a: { items: INTEGER } })] })),
});
const allowing = (...allow) => server.withContract(loadContract(DOCUMENT, { strict: true, allow }));

describe("a waiver", () => {
  test("sees the record of each breach", async () => {
    const records = [];
    const api = allowing(match`${(record) => records.push({ ...record }) > 0}`);
    await breachOf(api.get("nothing/7?a=1"), { status: 404 });
    await breachOf(api.get("users/1"), { status: 500 });
    await breachOf(api.get("tagged"), { headers: { "content-type": "text/plain" }, body: { id: "1" } });
    await breachOf(api.get("empty"), { headers: { etag: "1" }, body: [1] });
    await breachOf(api.get("users/1"));
    await breachOf(api.get("users"), { body: { items: [ADA, { ...ADA, email: "" }] } });
    await breachOf(api.post("users?page=x", {}));
    const tagged = { operation: "GET /tagged", status: 200 };
    expect(records).toStrictEqual([
      { operation: "GET /nothing/7", status: 404, kind: "operation", at: null },
      { operation: "GET /users/{id}", status: 500, kind: "status", at: null },
      { ...tagged, kind: "media-type", at: null, value: "text/plain" },
      { ...tagged, kind: "header", at: "header.etag" },
      { ...tagged, kind: "body", at: "$.id", value: "1" },
      { ...tagged, kind: "body", at: "$.email" },
      { operation: "GET /empty", status: 200, kind: "extra-body", at: null, value: [1] },
      { operation: "GET /users/{id}", status: 200, kind: "missing-body", at: null },
      { operation: "GET /users", status: 200, kind: "body", at: "$.items[*].email", value: "" },
      { operation: "POST /users", status: 200, kind: "request", at: "query.page", value: "x" },
      { operation: "POST /users", status: 200, kind: "request", at: "$.pin" },
    ]);
  });

  test("allows what it names, and no more", async () => {
    const api = allowing(
      match`{ kind: "status", status: 400..500 }`,
      match`{ operation: "GET /users/{id}", at: "$.email", value: "" }`,
    );
    expect(await pathsOf(api.get("users/1"), { status: 404 })).toEqual([]);
    expect(await pathsOf(api.get("users/1"), { status: 500 })).toEqual(["status"]);
    expect(await pathsOf(api.get("users/1"), { body: { id: 1, email: "" } })).toEqual([]);
    expect(await pathsOf(api.get("users/1"), { body: { id: 1, email: "ada" } })).toEqual(["email"]);
    expect(await pathsOf(api.get("users/1"), { body: { id: 1 } })).toEqual(["email"]);
    expect(await pathsOf(api.get("users"), { body: { items: [{ id: 1, email: "" }] } })).toEqual(["items.0.email"]);
  });

  test("leaves the allowed mismatch out of the report", async () => {
    const { message } = await breachOf(allowing(match`{ at: "$.email" }`).get("users/1"), {
      body: { id: "1", email: "" },
    });
    expect(message).toContain("$.id: expected");
    expect(message).not.toMatch(/\$\.email|properties\/email/);
  });

  const asText = { "content-type": "text/plain", etag: "1" };
  test.each([
    [match`{ kind: "header" }`, "tagged", { body: { ...ADA, id: "1" } }, ["id"]],
    [match`{ at: "header.etag" }`, "tagged", { headers: { "x-api-key": "a" }, body: ADA }, ["headers.x-api-key"]],
    [match`{ kind: "media-type" }`, "tagged", { headers: asText, body: { id: 1 } }, ["email"]],
    [match`{ kind: "media-type" }`, "tagged", { headers: asText, text: '{"id":' }, [""]],
    [
      match`{ kind: "media-type" }`,
      "users/1",
      { headers: { "content-type": "image/png" }, body: { id: 1 } },
      ["email"],
    ],
    [match`{ kind: "extra-body" }`, "empty", { body: 1 }, ["headers.etag"]],
    [match`{ kind: "missing-body" }`, "tagged", {}, ["headers.etag"]],
    [match`{ kind: "status" }`, "users/1?a=1", { status: 201 }, ["request.query.a"]],
    [match`{ at: "$" }`, "few", { body: [1, "2"] }, ["1"]],
    [match`{ at: "$.a" }`, "nested", { body: { a: [1, "2"] } }, ["a.1"]],
  ])("%s hides nothing else of %s", async (waiver, path, wanted, left) => {
    expect(await pathsOf(allowing(waiver).get(path), wanted)).toEqual(left);
  });

  test("for a record of a sequence hides nothing of the whole sequence", async () => {
    const content = { "application/jsonl": { itemSchema: INTEGER, schema: { maxItems: 1 } } };
    const document = { ...apiOf({ "/log": got({ content }) }), openapi: "3.2.0" };
    const api = server.withContract(loadContract(document, { allow: [match`{ at: "$[*]", value: null }`] }));
    const headers = { "content-type": "application/jsonl" };
    expect(await pathsOf(api.get("log"), { headers, text: "null\n" })).toEqual([]);
    expect(await pathsOf(api.get("log"), { headers, text: "null\n1\n" })).toEqual([""]);
  });

  test("does not excuse the test's own pattern", async () => {
    const run = allowing(match`{ kind: "status" }`).get("users/1");
    await expect(run.withHeader("x-answer", '{"status":500}').expect(200)).rejects.toThrow("500");
  });

  test.each([
    [match`{ path: "$.a" }`, "names `path`, which a breach lacks"],
    [match`{ kind: "body" } | { stauts: 404 }`, "Did you mean `status`?"],
    [match`{ kind: "body", reason: absent }`, "names `reason`"],
    [match`!{ knid: "body", .. }`, "Did you mean `kind`?"],
    [match`${{ operations: "GET /" }}`, "Did you mean `operation`?"],
    [match`{ kind: "body" | "headers" }`, "Did you mean `header`?"],
    [match`_`, "would allow every breach"],
    [match`{}`, "would allow every breach"],
    [match`{ .. }`, "would allow every breach"],
    [match`{ kind: body }`, "would allow every breach"],
    [match`{ operation: String, status: 100..600, value?: _ }`, "would allow every breach"],
    [match`{ operation: /./ }`, "would allow every breach"],
    [match`{ kind: "body" } | _`, "would allow every breach"],
    [match`{ at: String | null }`, "would allow every breach"],
    [match`{ at: !bool }`, "would allow every breach"],
    [match`{ status: !0 }`, "would allow every breach"],
    [match`{ status: !(0..100) }`, "would allow every breach"],
    [match`!{ status: "404", .. }`, "would allow every breach"],
    [match`{ operation: !"/users" }`, "would allow every breach"],
    [match`{ at: !"email" }`, "would allow every breach"],
    [match`{ kind: !"body" } | { kind: "body" }`, "would allow every breach"],
    [match`{ operation: !"GET /users" } | _`, "would allow every breach"],
    [
      match`{ kind: "operation" | "status" | "media-type" | "header" | "extra-body" | "missing-body" | "body" | "request" }`,
      "would allow every breach",
    ],
    [{ kind: "status" }, "allow[0] must be a pattern"],
  ])("%s is refused", (waiver, message) => {
    expect(() => allowing(waiver)).toThrow(TypeError);
    expect(() => allowing(waiver)).toThrow(message);
  });

  test.each([
    match`{ kind: "server-error" | "no-response" | "lost" | "unprotected" }`,
    match`{ operation: !"GET /users" }`,
    match`{ operation: !/admin/ }`,
    match`{ status: !500 }`,
    match`{ kind: !"body" }`,
    match`{ at: !"$.id" }`,
    match`{ value?: !"x" }`,
    match`{ value?: !{ id: 1, .. } }`,
    match`!{ kind: "body", status: 200, .. }`,
    match`{ status: 200..300 }`,
    match`{ value: absent }`,
  ])("%s is taken", (waiver) => {
    expect(() => allowing(waiver)).not.toThrow();
  });

  test("`allow` has to be an array, and `strict` a boolean", () => {
    expect(() => loadContract(DOCUMENT, { allow: match`{ status: 404 }` })).toThrow("must be an array of patterns");
    expect(() => loadContract(DOCUMENT, { strict: "yes" })).toThrow("must be true or false");
  });
});

describe("the line at the end of a report", () => {
  const linesIn = ({ message }) => message.slice(message.indexOf("`allow`:\n") + "`allow`:\n".length);
  const pasted = (lines) => new Function("match", `return [${lines}];`)(strictMatch);
  const USER_1 = 'operation: "GET /users/{id}", status: 200, kind: "body"';
  const withEmail = (email) => ({ body: { id: 1, email } });

  test.each([
    ["nothing", () => ({ status: 404 }), '{ operation: "GET /nothing", status: 404, kind: "operation" }'],
    ["users/1", () => ({ status: 500 }), '{ operation: "GET /users/{id}", status: 500, kind: "status" }'],
    [
      "users/1",
      () => ({ headers: { "content-type": "text/html" }, text: "<p>" }),
      'kind: "media-type", value: "text/html" }',
    ],
    ["users/1", () => ({ text: "a" }), 'kind: "media-type", value: absent }'],
    ["users/1", () => ({}), 'kind: "missing-body" }'],
    ["empty", () => ({ headers: { etag: "1" }, body: randomUUID() }), 'kind: "extra-body" }'],
    ["empty", () => ({}), 'kind: "header", at: "header.etag", value: absent }'],
    ["users/1", () => withEmail(""), `{ ${USER_1}, at: "$.email", value: "" }`],
    ["users/1", () => withEmail(null), "value: null }"],
    ["users/1", () => withEmail(-1.5), "value: -1.5 }"],
    ["users/1", () => withEmail([randomUUID()]), "value: [..] }"],
    ["users/1", () => withEmail({ a: randomUUID() }), "value: { .. } }"],
    ["users/1", () => withEmail(randomUUID()), "value: Uuid }"],
    ["users/1", () => withEmail(new Date().toISOString()), "value: DateTime }"],
    ["users/1", () => withEmail('`${exit()}\\"\n\u001b[2J'), 'value: "\\u0060\\u0024{exit()}'],
    ["users/1", () => ({ headers: { "content-type": "application/json" }, text: "{" }), 'at: "$", value: "{" }'],
    ["users/1", () => ({ body: {} }), `at: "$.id", value: absent }\`,\n    match\`{ ${USER_1}, at: "$.email"`],
    ["users", () => ({ body: { items: ["", "a", ""].map((email) => ({ id: 1, email })) } }), 'value: "" | "a" }'],
    ["users", () => ({ body: { items: [..."abcd"].map((email) => ({ id: 1, email })) } }), "value: String }"],
    ["map", () => ({ body: { "a `b": "x" } }), 'at: "$[\\"a \\u0060b\\"]"'],
    ["map", () => ({ body: { [randomUUID()]: "x" } }), "at: /^\\$.+$/"],
    ["users/1?stat=live", () => ({ body: ADA }), 'kind: "request", at: "query.stat", value: "live" }'],
  ])("works when pasted, in the next run too: %s %#", async (path, wanted, text) => {
    const lines = linesIn(await breachOf(allowing().get(path), wanted()));
    expect(lines).toContain(text);
    expect(await breachOf(allowing(...pasted(lines)).get(path), wanted())).toBeUndefined();
  });

  test("leaves room for an id in an undocumented path", async () => {
    const lines = linesIn(await breachOf(allowing().get(`keys/${randomUUID()}/use`)));
    const api = allowing(...pasted(lines));
    expect(await breachOf(api.get(`keys/${randomUUID()}/use`))).toBeUndefined();
    expect(await breachOf(api.get(`keys/${randomUUID()}/burn`))).toBeDefined();
  });

  const SECRET = "s3cr3t-Value-4711";
  test.each([
    ["a header", (api) => breachOf(api.get("tagged"), { headers: { etag: "1", "x-api-key": SECRET }, body: ADA })],
    ["a field", (api) => breachOf(api.get("map"), { body: { password: SECRET } })],
    ["an echo", (api) => breachOf(api.get("map").withBearer(SECRET), { body: { note: `was ${SECRET}` } })],
    ["a key", (api) => breachOf(api.get("map").withBearer(SECRET), { body: { [SECRET]: "x" } })],
    ["a query", (api) => breachOf(api.post(`users?token=${SECRET}`))],
    ["a path", (api) => breachOf(api.get(`reset/${SECRET}`).withBearer(SECRET))],
  ])("holds no credential from %s", async (_, breachUnder) => {
    const lines = linesIn(await breachUnder(allowing()));
    expect(lines).not.toContain(SECRET);
    expect(await breachUnder(allowing(...pasted(lines)))).toBeUndefined();
  });
});
