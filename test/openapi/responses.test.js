import { describe, expect, test } from "vitest";
import { apiOf, breachOf, EMPTY, JSON_TYPE, json, pathsOf, underContract } from "./support/contracts.js";
import { object } from "./support/schemas.js";

const answeringWith = (responses, more, options) =>
  underContract(apiOf({ "/": { get: { responses } } }, more), options);
const typed = (type, text = "1") => ({ headers: { "content-type": type }, text });

describe("status", () => {
  test.each(["4XX", "4xx"])("the exact one, then %s, then default", async (range) => {
    const api = await answeringWith({
      default: json({ const: 3 }),
      [range]: json({ const: 2 }),
      404: json({ const: 1 }),
    });
    for (const [status, body] of [
      [404, 1],
      [400, 2],
      [500, 3],
    ]) {
      expect(await pathsOf(api.get(""), { status, body })).toEqual([]);
      expect(await pathsOf(api.get(""), { status, body: 0 })).toEqual([""]);
    }
  });

  test("an undocumented one names its option", async () => {
    const responses = { 200: EMPTY, "4XX": EMPTY, "x-note": {} };
    const error = await breachOf((await answeringWith(responses)).get(""), { status: 500, body: { error: "oops" } });
    expect(error.mismatches).toEqual([{ path: ["status"], expected: "200 | 4XX", actual: 500 }]);
    for (const text of ['{ statuses: "allow" }', "#/paths/~1/get/responses", "oops"])
      expect(error.message).toContain(text);

    const lenient = await answeringWith(responses, {}, { undocumented: { statuses: "allow" } });
    expect(await pathsOf(lenient.get(""), { status: 500, body: 1 })).toEqual([]);
    expect(await pathsOf(lenient.get(""), { body: 1 })).toEqual([""]);
  });
});

describe("media type", () => {
  test("the most specific one, ignoring parameters", async () => {
    const listed = ["*/*", "application/*", "application/*+json", "Application/Problem+JSON; charset=utf-8"];
    const content = Object.fromEntries(listed.map((type, index) => [type, { schema: { const: index } }]));
    const api = await answeringWith({ 200: { content } });
    const sent = ["text/json", "application/json", "application/hal+json", "application/problem+json;v=1"];
    for (const [index, type] of sent.entries()) {
      expect(await pathsOf(api.get(""), typed(type, `${index}`)), type).toEqual([]);
      expect(await pathsOf(api.get(""), typed(type, "9")), type).toEqual([""]);
    }
  });

  test("parameters choose between entries for one type", async () => {
    const content = {
      "application/json;v=1": { schema: { const: 1 } },
      "application/json;v=2": { schema: { const: 2 } },
    };
    const api = await answeringWith({ 200: { content } });
    expect(await pathsOf(api.get(""), typed('application/json; v="2"', "2"))).toEqual([]);
    expect(await pathsOf(api.get(""), typed("application/json", "1"))).toEqual([]);
  });

  test("one that is not listed is a mismatch", async () => {
    const api = await answeringWith({ 200: json({}) });
    for (const wanted of [typed("text/html"), typed("application/problem+json"), { text: "1" }])
      expect(await pathsOf(api.get(""), wanted)).toEqual(["headers.content-type"]);
  });

  test("a body has to be there just if one is documented, except for HEAD, 304 and a listed 204", async () => {
    const api = await answeringWith({ 200: json({}), 201: EMPTY, 204: json({}), 304: json({}) });
    expect((await breachOf(api.get(""), { headers: JSON_TYPE })).message).toContain("it has no body");
    expect((await breachOf(api.get(""), { status: 201, body: {} })).message).toContain("but none is documented");
    for (const status of [201, 204, 304]) expect(await pathsOf(api.get(""), { status })).toEqual([]);
    await api.head("").expect(200);
  });
});

describe("headers", () => {
  const integers = { type: "array", items: { type: "integer" }, maxItems: 2 };
  test.each([
    [{ schema: { type: "integer", minimum: 1 } }, ["1", "007", "9007199254740993"], ["0", "1.5", "", "0x10", "many"]],
    [{ schema: { type: "number" } }, ["-1.5", "1e3"], ["NaN"]],
    [{ schema: { type: "boolean" } }, ["true", "false"], ["1", "yes"]],
    [{ schema: { type: "string", pattern: "^\\d+$" } }, ["12"], ["a"]],
    [{ schema: { type: "string", format: "date" } }, ["2026-01-15"], ["today"]],
    [{ schema: { enum: [1, 2] } }, ["1"], ["3"]],
    [{ schema: { oneOf: [{ type: "integer" }, { const: "never" }] } }, ["5", "never"], ["soon"]],
    [{ schema: { $ref: "#/components/schemas/Count" } }, ["5"], ["a"]],
    [{ schema: integers }, ["1", "1, 2", ["1", "2"], ""], ["1,a", "1,2,3"]],
    [{ schema: object({ a: { type: "integer" } }) }, ["a,1"], ["a,b", "a"]],
    [{ schema: object({ a: { type: "integer" } }), explode: true }, ["a=1,b=2"], ["a=b"]],
    [json(object({ a: { type: "integer" } })), ['{"a":1}'], ['{"a":"1"}', "{"]],
    [json({ type: "string" }), ['"a"'], ["a", "{"]],
    [json({ required: ["a"] }), ['{"a":1}'], ['{"a":']],
    [{ content: { "application/problem+json": {} } }, ["1"], ["{", ""]],
  ])("%j", async (header, right, wrong) => {
    const components = { schemas: { Count: { type: "integer" } } };
    const api = await answeringWith({ 200: { headers: { "X-It": header } } }, { components });
    await api.get("").expect(200);
    const pathsFor = (value) => pathsOf(api.get(""), { headers: { "x-it": value } });
    for (const value of right) expect(await pathsFor(value), value).toEqual([]);
    for (const value of wrong) expect((await pathsFor(value))[0], value).toMatch(/^headers\.x-it/);
  });

  test("required ones are there, through $ref too, and content-type is ignored", async () => {
    const headers = {
      ETag: { $ref: "#/components/headers/Tag" },
      "Content-Type": { required: true },
      Age: { required: true },
    };
    const components = {
      responses: { Ok: { headers } },
      headers: { Tag: { required: true, schema: { type: "string" } } },
    };
    const api = await answeringWith({ 200: { $ref: "#/components/responses/Ok" } }, { components });
    expect(await pathsOf(api.get(""), { headers: { etag: "a", age: "1" } })).toEqual([]);
    expect(await pathsOf(api.head(""))).toEqual(["headers.etag", "headers.age"]);
    expect((await breachOf(api.get(""))).message).toContain("#/components/headers/Tag");
  });

  test("a schema for set-cookie has to fit one cookie, whose value no report shows", async () => {
    const api = await answeringWith({
      200: { headers: { "Set-Cookie": { schema: { type: "string", pattern: "^sid=" } } } },
    });
    expect(await pathsOf(api.get(""), { headers: { "set-cookie": ["a=1", "sid=2"] } })).toEqual([]);
    const error = await breachOf(api.get(""), { headers: { "set-cookie": "session=5f1d9c7e5f1d" } });
    expect(error.message).not.toContain("5f1d9c7e5f1d");
  });
});

describe("set-cookie", () => {
  const under = (header) => answeringWith({ 200: { headers: { "Set-Cookie": header } } }, { openapi: "3.2.0" });
  const setting = (...lines) => ({ headers: { "set-cookie": lines } });

  test("is an object of the cookies, whose values no report shows", async () => {
    const schema = { type: "object", required: ["lang", "sid"], additionalProperties: { pattern: "; *Expires=" } };
    const api = await under({ schema, style: "simple", explode: true });
    const lang = "lang=en; Expires=Wed, 09 Jun 2027 10:18:14 GMT";
    expect(await pathsOf(api.get(""), setting(lang, "sid=a=b; Expires=Thu, 10 Jun 2027"))).toEqual([]);
    expect(await pathsOf(api.get(""), setting(lang))).toEqual(["headers.set-cookie.sid"]);
    const error = await breachOf(api.get(""), setting(lang, "sid=5f1d9c7e5f1d"));
    expect(error.mismatches.map(({ path }) => path.at(-1))).toEqual(["sid"]);
    expect(error.message).not.toContain("5f1d9c7e5f1d");
  });

  test("is text with a cookie on each line, under content", async () => {
    const api = await under({ content: { "text/plain": { schema: { type: "string", pattern: "^a=1\\nb=2$" } } } });
    expect(await pathsOf(api.get(""), setting("a=1", "b=2"))).toEqual([]);
    expect(await pathsOf(api.get(""), setting("a=1"))).toEqual(["headers.set-cookie"]);
  });

  test("is held to a pattern that has no type beside it", async () => {
    const api = await under({ schema: { pattern: "^sid=" } });
    expect(await pathsOf(api.get(""), setting("a=1"))).toEqual(["headers.set-cookie"]);
  });
});

test("a link header under application/linkset is held to the schema of its JSON form", async () => {
  const links = (target) => ({ type: "array", items: object({ href: { pattern: "^/p" }, ...target }) });
  const next = links({ title: { const: "a, b" }, hreflang: { const: ["en", "de"] } });
  const schema = object({ linkset: { type: "array", items: object({ first: links(), prev: links(), next }) } });
  const api = await answeringWith({ 200: { headers: { Link: { content: { "application/linkset": { schema } } } } } });
  const pathsFor = (...link) => pathsOf(api.get(""), { headers: { link } });
  const nextLink = '</p?a=1,2>; REL=Next; title="a, b"; hreflang=en; hreflang=de';
  expect(await pathsFor('</p>; rel="first prev"', nextLink)).toEqual([]);
  expect(await pathsFor(`</q>; rel=first, ${nextLink}`)).toEqual([
    "headers.link.linkset.0.first.0.href",
    "headers.link.linkset.0.prev",
  ]);
  expect(await pathsFor("nothing")).toEqual(["headers.link"]);
});

describe("a sequence of records", () => {
  const entry = object({ level: { type: "integer" } });
  const under = (type, media, openapi = "3.2.0") => answeringWith({ 200: { content: { [type]: media } } }, { openapi });

  test.each([
    ["application/jsonl", (record) => `${record}\n`],
    ["application/x-ndjson", (record) => `${record}\r\n`],
    ["application/json-seq", (record) => `\x1e${record.replace(":", ":\n")}\n`],
    ["application/geo+json-seq", (record) => `\x1e${record}\n`],
  ])("in %s is an array for schema, and each is held to itemSchema", async (type, framed) => {
    const sent = (...levels) => typed(type, levels.map((level) => framed(JSON.stringify({ level }))).join(""));
    const whole = await under(type, { schema: { type: "array", items: entry, minItems: 1, maxItems: 2 } });
    const each = await under(type, { itemSchema: entry });
    for (const api of [whole, each]) {
      expect(await pathsOf(api.get(""), sent(1, 2))).toEqual([]);
      expect(await pathsOf(api.get(""), sent("a", "b"))).toEqual(["0.level", "1.level"]);
      expect((await breachOf(api.get(""), typed(type, framed('{"level":')))).mismatches[0].expected).toBe("JSON");
    }
    expect(await pathsOf(whole.get(""), sent(1, 2, 3))).toEqual([""]);
    expect((await breachOf(whole.get(""), sent())).message).toContain("needs at least 1");
    expect(await pathsOf(each.get(""), sent())).toEqual([]);
  });

  test("in application/json-seq is refused if it is a number that may be cut off", async () => {
    const type = "application/json-seq";
    const api = await under(type, { itemSchema: { type: "integer" } });
    expect(await pathsOf(api.get(""), typed(type, "\x1e12\n"))).toEqual([]);
    expect((await breachOf(api.get(""), typed(type, "\x1e12\n\x1e1"))).message).toContain("may be cut off");
  });

  test("of server-sent events has their fields", async () => {
    const event = object({ event: { const: "tick" }, data: { type: "string" }, retry: { type: "integer" } });
    const api = await under("text/event-stream", { itemSchema: event });
    const text = ": hello\nevent: tick\ndata: 1\nretry: 5\n\nevent: tock\ndata: 2\n\n";
    expect(await pathsOf(api.get(""), typed("text/event-stream", text))).toEqual(["1.event", "1.retry"]);
  });

  test("is not held to a schema before 3.2, which may describe one record", async () => {
    const api = await under("application/jsonl", { schema: entry }, "3.1.0");
    expect(await pathsOf(api.get(""), typed("application/jsonl", '{"level":1}\n'))).toEqual([]);
  });
});

test.each([
  ["text/plain", { type: "string" }, undefined],
  ["text/csv", { type: "array" }, undefined],
  ["application/octet-stream", undefined, undefined],
  ["application/pdf", { type: "string", format: "binary" }, undefined],
  ["application/pdf", { type: "string", format: "binary", minLength: 1 }, "needs at least 1"],
  ["text/plain", { type: "integer" }, "it has no body"],
  ["application/xml", undefined, "it has no body"],
  ["application/json", { type: "string" }, "it has no body"],
])("no bytes as %s under %j", async (type, schema, words) => {
  const api = await answeringWith({ 200: { content: { [type]: { schema } } } });
  const error = await breachOf(api.get(""), typed(type, ""));
  expect(error?.message).toEqual(words && expect.stringContaining(words));
  expect((await breachOf(api.get(""))).message).toContain("it has no body");
});

test("a schema that stands in two places is blamed at the one that the value reached", async () => {
  const api = await underContract(`openapi: 3.1.0
paths:
  /cat: { get: { responses: { 200: { content: { "*/*": { schema: { $ref: "#/components/schemas/Cat" } } } } } } }
  /dog: { get: { responses: { 200: { content: { "*/*": { schema: { $ref: "#/components/schemas/Dog" } } } } } } }
components:
  schemas:
    Cat: &pet
      required: [id]
      properties:
        born: &day { type: string }
        visits: { items: *day }
    Dog: *pet
`);
  await breachOf(api.get("cat"), { body: {} });
  const { message } = await breachOf(api.get("dog"), { body: { visits: [1] } });
  expect(message).toContain("Dog {");
  expect(message.match(/#\S+/g).sort()).toEqual([
    "#/components/schemas/Dog/properties/visits/items",
    "#/components/schemas/Dog/required",
  ]);
});

describe("body", () => {
  const user = object({ id: { type: "string", format: "uuid" }, password: { type: "string", writeOnly: true } });
  const id = "8b0f6c1e-3d5a-4c7b-9e2f-1a4d6b8c0e3f";

  test("fits its schema, and has no writeOnly field", async () => {
    const api = await answeringWith({ 200: json(user) });
    expect(await pathsOf(api.get(""), { body: { id, more: 1 } })).toEqual([]);
    expect(await pathsOf(api.get(""), { body: { id: "7", password: "a" } })).toEqual(["id", "password"]);
  });

  test("follows the options formats and fields", async () => {
    const api = await answeringWith({ 200: json(user) }, {}, { formats: false, undocumented: { fields: "fail" } });
    expect(await pathsOf(api.get(""), { body: { id: "7", more: 1 } })).toEqual(["more"]);
  });

  test("malformed JSON fails a check of the status alone", async () => {
    const api = await answeringWith({ 200: { content: { "application/json": {} } } });
    const error = await breachOf(api.get(""), typed("application/json", '{"id": '));
    expect([error.name, error.mismatches[0].expected]).toEqual(["MatchError", "JSON"]);
  });

  test("JSON under another label is checked, but text and files are not", async () => {
    const content = {
      "*/*": { schema: user },
      "text/csv": { schema: { type: "string" } },
      "application/json": { schema: { type: "string", format: "binary" } },
    };
    const api = await answeringWith({ 200: { content } });
    expect(await pathsOf(api.get(""), typed("text/plain", "{}"))).toEqual(["id"]);
    for (const wanted of [typed("application/xml", "<a/>"), typed("text/csv", "[1]"), typed("application/json", "{}")])
      expect(await pathsOf(api.get(""), wanted)).toEqual([]);
  });

  test("a page or plain text under a range is held to a schema that names no string", async () => {
    const under = (range, schema) => answeringWith({ 200: { content: { [range]: { schema } } } });
    const [users, counts] = [await under("*/*", user), await under("text/*", { type: "integer" })];
    for (const wanted of [typed("text/html", "<h1>Sign in</h1>"), typed("text/plain", "OK"), { text: "OK" }])
      expect(await pathsOf(users.get(""), wanted)).toEqual([""]);
    expect(await pathsOf(counts.get(""), typed("text/plain", "42"))).toEqual([]);
    expect(await pathsOf(counts.get(""), typed("text/plain", "many"))).toEqual([""]);
    for (const api of [await under("*/*", { type: "string" }), await under("text/html", user)])
      expect(await pathsOf(api.get(""), typed("text/html", "<p>"))).toEqual([]);
  });

  test("itemSchema holds for each record of JSON Lines", async () => {
    const content = { "application/jsonl": { itemSchema: user } };
    const api = await answeringWith({ 200: { content } }, { openapi: "3.2.0" });
    expect(await pathsOf(api.get(""), typed("application/jsonl", `{"id":"${id}"}\n{"id":1}\n`))).toEqual(["1.id"]);
  });
});

test("Swagger 2.0 has produces, schema and headers that are their own schemas", async () => {
  const headers = {
    "X-Left": { type: "integer", required: true },
    "X-Ids": { type: "array", items: { type: "integer" }, collectionFormat: "pipes" },
  };
  const responses = { 200: { schema: { $ref: "#/definitions/User" } }, 201: { $ref: "#/responses/Made" } };
  const api = await underContract({
    swagger: "2.0",
    produces: ["application/json"],
    paths: {
      "/": { get: { responses } },
      "/xml": { get: { produces: ["application/xml"], responses } },
      "/file": { get: { produces: [], responses: { 200: { schema: { type: "file" } } } } },
    },
    responses: { Made: { headers } },
    definitions: { User: object({ id: { type: "integer" } }) },
  });
  expect(await pathsOf(api.get(""), { body: { id: 1 } })).toEqual([]);
  expect(await pathsOf(api.get(""), { body: { id: "1" } })).toEqual(["id"]);
  expect(await pathsOf(api.get("xml"), { body: { id: 1 } })).toEqual(["headers.content-type"]);
  expect(await pathsOf(api.get("xml"), typed("application/xml", "<a/>"))).toEqual([]);
  expect(await pathsOf(api.get("file"), { body: {} })).toEqual([]);
  const made = (sent) => pathsOf(api.get(""), { status: 201, headers: sent });
  expect(await made({ "x-left": "1", "x-ids": "1|2" })).toEqual([]);
  expect(await made({ "x-left": "a", "x-ids": "1|b" })).toEqual(["headers.x-left", "headers.x-ids.1"]);
});
