import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { match, PatternError } from "restest";
import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { apiOf, EMPTY } from "./support/contracts.js";
import { acceptingServer, contractOf, swaggerContractOf, wrongPlaces } from "./support/requests.js";
import { documentOf, object } from "./support/schemas.js";

const server = await acceptingServer();

const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
const INTEGER = { type: "integer" };
const STRING = { type: "string" };
const listOf = (items) => ({ type: "array", items });
const bodyOf = (mediaType, schema, encoding) => ({
  requestBody: { required: true, content: { [mediaType]: { schema, encoding } } },
});
const sent = async (contract, parts) => (await server.run(contract.request("it", parts))).request;
const textOf = ({ body }) => Buffer.from(body).toString();

describe("the parameters of an accepted request", () => {
  const sortFields = { by: listOf({ properties: { name: STRING } }), free: { type: "object" } };
  const parameters = [
    { name: "id", in: "path", required: true, schema: INTEGER },
    { name: "state", in: "query", schema: { enum: ["draft", "live"] } },
    { name: "page", in: "query", schema: { ...INTEGER, minimum: 1 } },
    { name: "since", in: "query", schema: { ...INTEGER, nullable: true } },
    { name: "from", in: "query", schema: { type: ["string", "null"], format: "email" } },
    { name: "ids", in: "query", explode: false, schema: listOf(INTEGER) },
    { name: "tag", in: "query", schema: listOf(INTEGER) },
    { name: "flag", in: "query", allowEmptyValue: true, schema: { type: "boolean" } },
    { name: "box", in: "query", schema: { type: "object", properties: { width: INTEGER } } },
    { name: "filter", in: "query", style: "deepObject", schema: object({ ids: listOf(INTEGER) }) },
    { name: "sort", in: "query", style: "deepObject", schema: { properties: sortFields } },
    { name: "only", in: "query", schema: { oneOf: [listOf(INTEGER), { enum: ["all"] }] } },
    { name: "mode", in: "query", schema: { enum: ["a", null] } },
    { name: "where", in: "query", content: { "application/json": { schema: object({ a: INTEGER }) } } },
    { name: "X-Tenant", in: "header", required: true, schema: INTEGER },
    { name: "Authorization", in: "header", required: true, schema: INTEGER },
    { name: "theme", in: "cookie", schema: { enum: ["dark"] } },
  ];
  const components = { securitySchemes: { key: { type: "apiKey", in: "query", name: "api_key" } } };
  const api = server.withContract(contractOf("/books/{id}", { parameters }, { components })).withHeader("x-tenant", 1);

  test.each([
    ["state=live&page=2", []],
    ["stat=live", ["query.stat"]],
    ["state=lost&page=0", ["query.state", "query.page"]],
    ["page=two", ["query.page"]],
    ["page=1.5", ["query.page"]],
    ["page=", ["query.page"]],
    ["page=1&page=2", ["query.page"]],
    ["since=", []],
    ["from=", ["query.from"]],
    ["flag", []],
    ["flag=1", ["query.flag"]],
    ["api_key=secret", []],
    ["ids=1,2&tag=1&tag=2", []],
    ["ids=1%2C2", []],
    ["ids=1&ids=2", ["query.ids"]],
    ["tag=1,2", ["query.tag.0"]],
    ["width=3", []],
    ["width=wide", ["query.box.width"]],
    ["widht=3", ["query.widht"]],
    ['box={"width":3}', ["query.box"]],
    ["filter[ids][0]=1&filter[ids][1]=2", []],
    ["filter[ids][]=1&filter[ids][]=x", ["query.filter.ids.1"]],
    ["filter[ids]=1&filter[ids]=2", []],
    ["filter[id]=1", ["query.filter[id]"]],
    ["filter[ids]=1&filter[ids=2", ["query.filter[ids"]],
    ["sort[by][0][name]=a&sort[free][any]=1", []],
    ["sort[by][0][nam]=a", ["query.sort[by][0][nam]"]],
    ["only=all", []],
    ["only=1&only=2", []],
    ["only=some", ["query.only"]],
    ["mode=a&mod=b", ["query.mod"]],
    ['where={"a":1}', []],
    ['where={"a":"1"}', ["query.where.a"]],
    ["where=a", ["query.where"]],
    ["__proto__=1&constructor=2", ["query.__proto__", "query.constructor"]],
  ])("?%s", async (query, places) => {
    expect(await wrongPlaces(api.post(`books/1?${query}`))).toEqual(places);
  });

  test("the path, the headers and the cookies are checked, and unlisted headers and cookies pass", async () => {
    expect(await wrongPlaces(api.post("books/1").withHeaders({ cookie: "a=1; theme=dark", "x-a": 1 }))).toEqual([]);
    const wrong = api.post("books/one").withHeaders({ cookie: "theme=light", "x-tenant": undefined });
    expect(await wrongPlaces(wrong)).toEqual(["path.id", "header.x-tenant", "cookie.theme"]);
  });

  test("the report names the nearest parameter", async () => {
    const { error } = await api.post("books/1?stat=live").ensure(200);
    expect(error.message).toContain("the request is not as documented, but it was accepted");
    expect(error.message).toMatch(/Value sent +│/);
    expect(error.message).toContain('the closest is "state"');
    await expect(api.post("books/1?filter[idz]=1").expect(200)).rejects.toThrow('the closest is "filter[ids]"');
  });

  test("a request that was refused may hold anything", async () => {
    await api.post("books/one?stat=live", "text").withHeader("x-status", 400).expect(400);
  });

  test("without strict, no request is checked", async () => {
    const lax = contractOf("/books/{id}", { parameters }, {}, { strict: false });
    await server.withContract(lax).post("books/one?stat=live", "text").expect(200);
  });

  test("what counts is the request after middleware, with the jar's cookies", async () => {
    const mending = api.withMiddleware((request, next) =>
      next({ ...request, url: request.url.replace("stat=", "state=") }),
    );
    expect(await wrongPlaces(mending.post("books/1?stat=live"))).toEqual([]);
    expect(await wrongPlaces(api.withCookies({ theme: "light" }).post("books/1"))).toEqual(["cookie.theme"]);
  });

  test("an operation inherits its path's parameters, and overrides them", async () => {
    const query = (name, schema) => ({ name, in: "query", required: true, schema });
    const item = {
      parameters: [query("a", INTEGER), { $ref: "#/components/parameters/b" }],
      post: { parameters: [query("a", STRING)], responses: { 200: EMPTY } },
    };
    const document = apiOf({ "/x": item }, { components: { parameters: { b: query("b", INTEGER) } } });
    const held = server.withContract(loadContract(document, { strict: true }));
    expect(await wrongPlaces(held.post("x?a=text"))).toEqual(["query.b"]);
  });

  test("the headers that the transport adds count as sent", async () => {
    const header = (name, schema) => ({ name, in: "header", required: true, schema });
    const parameters = [header("Host", STRING), header("Content-Length", { ...INTEGER, maximum: 3 })];
    const held = server.withContract(contractOf("/x", { parameters, ...bodyOf("text/plain", STRING) }));
    expect(await wrongPlaces(held.post("x", "abc"))).toEqual([]);
    expect(await wrongPlaces(held.post("x", "abcd"))).toEqual(["header.content-length"]);
  });

  test("a free-form object takes any key", async () => {
    const schema = { type: "object", additionalProperties: INTEGER };
    const held = server.withContract(contractOf("/x", { parameters: [{ name: "all", in: "query", schema }] }));
    expect(await wrongPlaces(held.post("x?a=1&b=two"))).toEqual(["query.all.b"]);
  });

  test("OpenAPI 3.2's querystring is the whole query", async () => {
    const content = { [FORM]: { schema: object({ page: INTEGER }) } };
    const contract = contractOf(
      "/x",
      { parameters: [{ name: "q", in: "querystring", content }] },
      { openapi: "3.2.0" },
    );
    await server.run(contract.request("it", { query: { page: 1 } })).expect(200);
    expect(await wrongPlaces(server.withContract(contract).post("x?page=one"))).toEqual(["query.page"]);
    expect(await wrongPlaces(server.withContract(contract).post("x?page=1&pages=2"))).toEqual(["query.pages"]);
    const both = await wrongPlaces(server.withContract(contract).post("x?pages=2"));
    expect(both).toEqual(["query.page", "query.pages"]);
  });
});

describe("text whose type depends on the rest", () => {
  const variant = (kind, value) => object({ kind: { enum: [kind] }, value });
  const schema = {
    properties: { page: INTEGER },
    oneOf: [variant("count", INTEGER), variant("name", STRING), variant("names", listOf(STRING))],
  };
  const inQuery = server.withContract(contractOf("/x", { parameters: [{ name: "q", in: "query", schema }] }));
  const inForm = server.withContract(contractOf("/x", bodyOf(FORM, schema)));

  test.each([
    ["kind=count&value=1", 0],
    ["kind=name&value=1&page=2", 0],
    ["kind=names&value=1", 0],
    ["kind=count&value=one", 1],
  ])("%s is read as its alternative says", async (text, wrongCount) => {
    expect(await wrongPlaces(inQuery.post(`x?${text}`))).toHaveLength(wrongCount);
    expect(await wrongPlaces(inForm.post("x", new URLSearchParams(text)))).toHaveLength(wrongCount);
  });

  test("a field of Swagger's formData may be empty if it says so", async () => {
    const field = (name, allowEmptyValue) => ({ name, in: "formData", required: true, allowEmptyValue, ...INTEGER });
    const api = server.withContract(swaggerContractOf("/x", { parameters: [field("a", true), field("b", false)] }));
    expect(await wrongPlaces(api.post("x", new URLSearchParams("a=&b=")))).toEqual(["body.b"]);
    expect(await wrongPlaces(api.post("x", new URLSearchParams("a=one&b=1")))).toEqual(["body.a"]);
  });
});

describe("the body of an accepted request", () => {
  const book = object({ id: { ...INTEGER, readOnly: true }, pages: INTEGER, key: { ...STRING, writeOnly: true } });
  const under = (operation, options) => server.withContract(contractOf("/x", operation, {}, options));
  const api = under(bodyOf("application/json", book));
  const labelled = (body, type = "application/json") => api.post("x", body).withHeader("content-type", type);

  test("JSON needs its writeOnly fields, and not its readOnly ones", async () => {
    expect(await wrongPlaces(api.post("x", { pages: 1, key: "a" }))).toEqual([]);
    expect(await wrongPlaces(api.post("x", { pages: "1" }))).toEqual(["body.pages", "body.key"]);
  });

  test("it is there if it is required, and only if it is documented", async () => {
    expect(await wrongPlaces(api.post("x"))).toEqual(["body"]);
    expect(await wrongPlaces(under({}).post("x", { pages: 1 }))).toEqual(["body"]);
    expect(
      await wrongPlaces(under({ requestBody: { content: { "application/json": { schema: book } } } }).post("x")),
    ).toEqual([]);
  });

  test("it is well formed, and has a listed media type", async () => {
    expect(await wrongPlaces(labelled("{"))).toEqual(["body"]);
    expect(await wrongPlaces(labelled('{"pages":1,"key":"a"}', "text/plain"))).toEqual(["header.content-type"]);
    expect(await wrongPlaces(labelled('{"pages":1}', "text/plain"))).toEqual(["header.content-type", "body.key"]);
  });

  test("bytes, a Blob and compressed JSON are read, and of a stream only the label", async () => {
    const wrong = Buffer.from('{"pages":1}');
    expect(await wrongPlaces(labelled(wrong))).toEqual(["body.key"]);
    expect(await wrongPlaces(labelled(new Blob([wrong])))).toEqual(["body.key"]);
    expect(await wrongPlaces(labelled(gzipSync(wrong)).withHeader("content-encoding", "gzip"))).toEqual(["body.key"]);
    expect(await wrongPlaces(labelled(Readable.from([wrong]), "text/csv"))).toEqual(["header.content-type"]);
  });

  test("`undocumented.fields` holds for it too", async () => {
    const closed = under(bodyOf("application/json", book), { undocumented: { fields: "fail" } });
    expect(await wrongPlaces(closed.post("x", { pages: 1, key: "a", pgaes: 2 }))).toEqual(["body.pgaes"]);
  });

  test("a form's fields are read as their schemas say", async () => {
    const schema = object({ pages: INTEGER, tags: listOf(INTEGER), meta: object({ a: INTEGER }) });
    const forms = under(bodyOf(FORM, schema));
    expect(await wrongPlaces(forms.post("x").withForm({ pages: 1, tags: [1], meta: '{"a":1}' }))).toEqual([]);
    const wrong = forms.post("x").withForm({ pages: [1, 2], tags: [1, "b"], meta: "a" });
    expect(await wrongPlaces(wrong)).toEqual(["body.pages", "body.tags.1", "body.meta"]);
  });

  test("a multipart body has files, fields and JSON", async () => {
    const schema = object({ file: { ...STRING, format: "binary", maxLength: 3 }, meta: object({ a: INTEGER }) });
    const uploads = under(bodyOf(MULTIPART, schema));
    const formOf = (bytes, meta) => {
      const form = new FormData();
      form.append("file", new Blob([new Uint8Array(bytes)]));
      form.append("meta", new Blob([meta], { type: "application/json" }));
      return form;
    };
    expect(await wrongPlaces(uploads.post("x", formOf([255, 0, 254], '{"a":1}')))).toEqual([]);
    expect(await wrongPlaces(uploads.post("x", formOf([1, 2, 3, 4], "{}")))).toEqual(["body.file", "body.meta.a"]);
    const cutOff = uploads.post("x", "--b\r\n").withHeader("content-type", `${MULTIPART}; boundary=b`);
    expect(await wrongPlaces(cutOff)).toEqual(["body"]);
  });

  test("Swagger's body parameter", async () => {
    const parameters = [{ name: "book", in: "body", required: true, schema: object({ pages: INTEGER }) }];
    const contract = swaggerContractOf("/x", { parameters }, { consumes: ["application/json"] });
    await server.run(contract.request("it", { body: { pages: 1 } })).expect(200);
    expect(await wrongPlaces(server.run(contract.request("it", { body: {} })))).toEqual(["body.pages"]);
    expect(await wrongPlaces(server.run(contract.request("it")))).toEqual(["body"]);
  });

  test("Swagger's formData parameters", async () => {
    const fields = [
      { name: "pages", in: "formData", required: true, ...INTEGER },
      { name: "tags", in: "formData", collectionFormat: "pipes", ...listOf(INTEGER) },
    ];
    const contract = swaggerContractOf("/x", { parameters: fields });
    expect(textOf(await sent(contract, { body: { pages: 1, tags: [1, 2] } }))).toBe("pages=1&tags=1%7C2");
    await server.run(contract.request("it", { body: { pages: 1, tags: [1, 2] } })).expect(200);
    const { error } = await server.run(contract.request("it", { body: { pages: "x" } })).ensure(200);
    expect(error.message).toContain("#/paths/~1x/post/parameters/0\n");

    const withFile = swaggerContractOf("/x", {
      parameters: [...fields, { name: "scan", in: "formData", type: "file" }],
    });
    const upload = server.run(withFile.request("it", { body: { pages: 1, scan: "text" } }));
    await upload.expect(200);
    expect(textOf((await upload).request)).toContain('name="scan"; filename="scan"');
  });
});

describe("contract.request", () => {
  const parameters = [{ name: "id", in: "path", required: true, schema: INTEGER }];
  const contract = contractOf("/users/{id}", { parameters }, { servers: [{ url: "/v1" }] }, { strict: false });

  test("takes a route or an operationId, and goes under the context's base URL", async () => {
    for (const route of ["POST /users/{id}", "it"]) {
      const response = await server.withBasePath("v1").run(contract.request(route, { path: { id: 7 } }));
      expect(response.url).toMatch(/\d\/v1\/users\/7$/);
    }
  });

  test.each([
    ["POST /user/{id}", {}, 'no operation "POST /user/{id}". The nearest is "POST /users/{id}".'],
    ["POST /users/7", {}, 'The nearest is "POST /users/{id}".'],
    ["its", {}, 'The nearest is "it".'],
    [undefined, {}, "The route must be a string"],
    ["it", undefined, 'The path parameter "id" of POST /users/{id} is missing'],
    ["it", { path: { id: null } }, "is missing"],
    ["it", { path: { id: "" } }, "is empty"],
    ["it", { path: { id: ".." } }, "would lead to another resource"],
    ["it", { path: 7 }, "`path` must be an object"],
    ["it", { path: { id: 1 }, header: {} }, "Did you mean `headers`?"],
    ["it", { path: { id: 1 }, cookies: { a: "1; admin=true" } }, "cannot hold a semicolon"],
  ])("refuses %j with %j", (route, parts, message) => {
    expect(() => contract.request(route, parts)).toThrow(TypeError);
    expect(() => contract.request(route, parts)).toThrow(message);
  });

  test("sends wrong and unlisted parts, and a value stays a value", async () => {
    const parts = {
      path: { id: "a/b?c#d" },
      query: { q: "a&b", none: null, at: new Date(0) },
      headers: { "X-Ids": [1, 2] },
      cookies: { sid: "a=b" },
      body: { big: 2n ** 64n },
    };
    const request = await sent(contract, parts);
    expect(request.url).toMatch(/\/users\/a%2Fb%3Fc%23d\?q=a%26b&at=1970-01-01T00%3A00%3A00.000Z$/);
    expect(request.headers).toMatchObject({ "x-ids": "1,2", cookie: "sid=a=b" });
    expect(textOf(request)).toBe('{"big":18446744073709551616}');
  });

  test("keeps the slashes of a greedy template, and the query of a path", async () => {
    const files = contractOf("/f/{key+}?acl", {
      parameters: [{ name: "key+", in: "path", schema: { const: "a/b c" } }],
    });
    const run = server.run(files.request("it", { path: { key: "a/b c" } }));
    expect((await run).url).toMatch(/\/f\/a\/b%20c\?acl$/);
    await run.expect(200);
  });

  test("withQuery and withBody still take anything", async () => {
    const form = contractOf("/x", { parameters: [{ name: "a", in: "query" }], ...bodyOf(FORM, { type: "object" }) });
    const made = form.request("it", { query: { a: 1 }, body: { b: 1 } });
    const { request } = await server.run(made.withQuery({ a: [2, 3] }).withBody(new FormData()));
    expect(request.url).toMatch(/\?a=2&a=3$/);
    expect(request.headers["content-type"]).toContain(MULTIPART);
  });

  test.each([
    ["application/json", "text", "application/json", '"text"'],
    ["application/json", null, "application/json", "null"],
    ["application/merge-patch+json", { a: null }, "application/merge-patch+json", '{"a":null}'],
    ["application/x-ndjson", [{ a: 1 }, 2], "application/x-ndjson", '{"a":1}\n2\n'],
    ["text/csv", "a,b", "text/csv", "a,b"],
    ["image/png", Buffer.from("png"), "image/png", "png"],
    ["image/*", new Blob(["gif"], { type: "image/gif" }), "image/gif", "gif"],
    ["*/*", { a: 1 }, "application/json", '{"a":1}'],
    [FORM, { a: [1, 2], b: { c: 1 } }, FORM, "a=1&a=2&b=%7B%22c%22%3A1%7D"],
  ])("writes %s from %j", async (documented, body, label, text) => {
    const request = await sent(contractOf("/x", bodyOf(documented, {})), { body });
    expect([request.headers["content-type"], textOf(request)]).toEqual([label, text]);
  });

  test("of several media types it takes JSON, or multipart for a file, or the one in `headers`", async () => {
    const content = { "application/xml": {}, [MULTIPART]: {}, [FORM]: {}, "application/json": {} };
    const several = contractOf("/x", { requestBody: { content } });
    const labelFor = async (parts) => (await sent(several, parts)).headers["content-type"].split(";")[0];
    expect(await labelFor({ body: { a: 1 } })).toBe("application/json");
    expect(await labelFor({ body: { a: new File(["a"], "a.txt") } })).toBe(MULTIPART);
    expect(await labelFor({ body: { a: 1 }, headers: { "Content-Type": FORM } })).toBe(FORM);
    const asXml = { body: { a: 1 }, headers: { "content-type": "application/xml" } };
    expect(() => several.request("it", asXml)).toThrow("Give the body as text or bytes");
    const mixed = contractOf("/x", bodyOf("multipart/mixed", {}));
    expect(() => mixed.request("it", { body: { a: 1 } })).toThrow("restest does not write multipart/mixed");
  });

  test("its response is held to its contract in any context, unless withoutContract says otherwise", async () => {
    const request = contract.request("it", { path: { id: 1 } }).withHeader("x-status", 418);
    const other = server.withContract(contractOf("/other", {}));
    for (const context of [server, other, server.withoutContract().withContract(contract)])
      await expect(context.run(request).expect(418)).rejects.toThrow("the status 418 is not documented");
    await expect(server.poll(request, { timeout: 1000, interval: 1000 }).expect(418)).rejects.toThrow("not documented");
    await server.withoutContract().run(request).expect(418);
  });
});

test("under strict, contract.match refuses a doubtful pattern", () => {
  const document = documentOf({ Book: object({ state: { enum: ["draft", "live"] } }) });
  expect(loadContract(document).match`Book { state: draft, .. }`.test({ state: "live" })).toBe(true);
  const { match: strictMatch } = loadContract(document, { strict: true });
  expect(() => strictMatch`Book { state: draft, .. }`).toThrow(PatternError);
  expect(() => strictMatch.extend({ Page: "[Book]" })`{ state: draft, .. }`).toThrow(PatternError);
  match`{ state: "live" }`(strictMatch`Book { state, .. }`({ state: "live" }));
});
