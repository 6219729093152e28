import { describe, expect, test } from "vitest";
import { collection, exploreSmall, INTEGER, json, object, TEXT } from "./small-service.js";

function expectAllReached({ operations, findings, notes }) {
  expect(notes.filter(({ message }) => /^(?:Never|Not sent)/.test(message))).toEqual([]);
  expect(operations.reached).toBe(operations.total);
  expect(findings).toEqual([]);
}

describe("an id", () => {
  test("comes by a link where no name would tell", async () => {
    const parcels = new Set();
    const links = { fetch: { operationId: "fetch", parameters: { handle: "$response.body#/ticket" } } };
    const result = await exploreSmall({
      "GET /fetch/{handle}": { operationId: "fetch", answer: ({ path }) => [parcels.has(path.handle) ? 200 : 404] },
      "DELETE /fetch/{handle}": { answer: ({ path }) => [parcels.delete(path.handle) ? 204 : 404] },
      "POST /send": {
        responses: { 201: { ...json(), links } },
        answer() {
          const ticket = `t${Math.random().toString(36).slice(2)}`;
          parcels.add(ticket);
          return [201, { id: 1, ticket }];
        },
      },
    });
    expectAllReached(result);
    expect(parcels.size).toBe(0);
  });

  test("comes by its name at any depth, in any spelling, and as text or as a number", async () => {
    const [authors, categories, items] = [new Map(), new Map(), new Map()];
    const body = object({
      credits: object({ people: { type: "array", minItems: 2, items: object({ authorId: INTEGER }) } }),
      category: object({ id: TEXT }),
      line_item_ids: { type: "array", minItems: 1, items: TEXT },
    });
    const isValid = ({ credits, category, line_item_ids: ids }) =>
      credits?.people?.length >= 2 &&
      Array.isArray(credits.people) &&
      credits.people.every((person) => typeof person?.authorId === "number" && authors.has(`${person.authorId}`)) &&
      credits.people[0].authorId !== credits.people[1].authorId &&
      categories.has(category?.id) &&
      items.has(ids?.[0]);
    const result = await exploreSmall(
      {
        ...collection("books", { body, isValid }),
        ...collection("authors", { rows: authors }),
        ...collection("categories", { rows: categories }),
        ...collection("line-items", { rows: items }),
      },
      { requests: 8 },
    );
    expectAllReached(result);
  });

  test("is guessed where its name points nowhere, and differs for two fields", async () => {
    const people = new Map();
    const isValid = ({ sender_id: from, payee_id: to }) => people.has(from) && people.has(to) && from !== to;
    const body = object({ sender_id: TEXT, payee_id: TEXT });
    const payments = collection("payments", { body, isValid });
    expectAllReached(await exploreSmall({ ...payments, ...collection("people", { rows: people }) }, { requests: 8 }));
  });

  test("comes from a part of its parent", async () => {
    const answer = ({ path }) => [path.id === "c1" && path.lineId === "l9" ? 200 : 404];
    const result = await exploreSmall({
      "POST /carts": { answer: () => [201, { cart: { id: "c1", lines: [{ id: "l9" }] } }] },
      "PATCH /carts/{id}/lines/{lineId}": { answer },
    });
    expectAllReached(result);
  });
});

describe("a request", () => {
  test("has the document's example where nothing else is taken, and new text where a column is unique", async () => {
    const rows = new Map();
    const body = object({ phone: { ...TEXT, examples: ["+44 1632 960000"] }, login: TEXT });
    const isValid = ({ phone, login }) =>
      phone === "+44 1632 960000" && ![...rows.values()].some((row) => row.login === login);
    const result = await exploreSmall(collection("members", { body, isValid, rows }));
    expectAllReached(result);
  });

  test("has the option `values`, as the type that the document gives", async () => {
    const answer = ({ path, body }) => [path.tenant === "acme" && body?.plan === 7 ? 201 : 404];
    const operation = { body: object({ plan: INTEGER }), responses: { 201: json(), 404: json(), 400: json() }, answer };
    const values = { tenant: "acme", plan: "7" };
    expectAllReached(await exploreSmall({ "POST /tenants/{tenant}/events": operation }, { values }));
  });

  test("has the version and the ETag of what it updates", async () => {
    const parameters = [{ name: "If-Match", in: "header", required: true, schema: TEXT }];
    const result = await exploreSmall({
      "POST /pages": { answer: () => [201, { id: "p", version: 7001 }, { etag: '"v1"' }] },
      "PUT /pages/{id}": {
        parameters,
        body: object({ version: INTEGER }),
        answer: ({ headers, body }) => [headers["if-match"] === '"v1"' && body?.version === 7001 ? 200 : 412],
      },
    });
    expectAllReached(result);
  });

  test("follows the update that brings its thing into the right state", async () => {
    const rows = new Map();
    const states = ["draft", "review", "approved"];
    const result = await exploreSmall(
      {
        ...collection("posts", { rows }),
        "POST /posts/{id}/publish": { answer: ({ path }) => [rows.get(path.id)?.state === "approved" ? 200 : 409] },
        "PATCH /posts/{id}": {
          body: object({}, { state: { enum: states } }),
          answer({ path, body }) {
            if (!rows.has(path.id) || (body?.state !== undefined && !states.includes(body.state))) return [400];
            rows.get(path.id).state = body?.state;
            return [200];
          },
        },
      },
      { requests: 10 },
    );
    expectAllReached(result);
  });

  test("can be a multipart form with a file", async () => {
    const schema = object({ title: TEXT, file: { type: "string", format: "binary" } });
    const answer = ({ written }) => [written.includes('name="title"') && written.includes("filename=") ? 201 : 400];
    const requestBody = { required: true, content: { "multipart/form-data": { schema } } };
    expectAllReached(await exploreSmall({ "POST /uploads": { requestBody, answer } }));
  });
});

describe("what was there before the run", () => {
  const writesTo = (log, id) =>
    log.filter(({ line, path, body }) => !line.startsWith("GET") && [path.id, `${body?.id}`].includes(id));

  test("is not changed through an example, a small id, a list or the option `values`", async () => {
    const rows = new Map(["0", "1", "2", "7"].map((id) => [id, { id }]));
    const parameters = [{ name: "id", in: "path", required: true, example: 1, schema: INTEGER }];
    const answer = ({ path }) => [rows.has(path.id) ? 200 : 404];
    const { log, operations } = await exploreSmall(
      {
        "GET /pets": { answer: () => [200, [...rows.values()]] },
        "GET /pets/{id}": { parameters, answer },
        "PUT /pets/{id}": { parameters, answer },
        "POST /pets/{id}/adopt": { parameters, answer },
        "DELETE /pets/{id}": { parameters, answer },
        "DELETE /pets": { answer: () => [204] },
      },
      { values: { id: 7 } },
    );
    expect(operations.reached).toBe(2);
    expect(["0", "1", "2", "7"].flatMap((id) => writesTo(log, id))).toEqual([]);
    expect(log.map(({ line }) => line)).not.toContain("DELETE /pets");
  });

  test("is not overwritten by a POST or a PUT that takes the id in its body", async () => {
    const rows = new Map([["10", { id: 10 }]]);
    const body = object({ id: { ...INTEGER, examples: [10] } }, { name: TEXT });
    const save = (row) => (Number.isInteger(row?.id) ? [200, rows.set(`${row.id}`, row).get(`${row.id}`)] : [400]);
    const { log, operations } = await exploreSmall({
      ...collection("pet", { rows }),
      "POST /pet": { body, answer: (request) => save(request.body) },
      "PUT /pet": { body, answer: (request) => (rows.has(`${request.body?.id}`) ? save(request.body) : [404]) },
    });
    expect(operations).toEqual({ total: 4, reached: 4 });
    expect(writesTo(log, "10")).toEqual([]);
    expect([...rows.keys()]).toEqual(["10"]);
  });

  test("is not referred to while the run could still make its own", async () => {
    const [people, products] = [new Map(), new Map([["old", { id: "old" }]])];
    const product = { rows: products, body: object({ maker_id: TEXT }), isValid: (row) => people.has(row.maker_id) };
    const order = { body: object({ product_id: TEXT }), isValid: (row) => products.has(row.product_id) };
    const result = await exploreSmall(
      {
        ...collection("orders", order),
        "GET /products": { answer: () => [200, [...products.values()]] },
        ...collection("products", product),
        ...collection("people", { rows: people }),
      },
      { requests: 8 },
    );
    expectAllReached(result);
    expect(result.log.filter(({ written }) => written.includes('"old"'))).toEqual([]);
  });

  test("is not deleted because a POST answered with it", async () => {
    const { log } = await exploreSmall({
      "GET /tags": { answer: () => [200, { items: [{ id: 3 }] }] },
      "POST /tags": { answer: () => [200, { id: 3 }] },
      "GET /tags/{id}": { answer: ({ path }) => [path.id === "3" ? 200 : 404] },
      "DELETE /tags/{id}": { answer: () => [204] },
    });
    expect(log.map(({ line }) => line)).toContain("GET /tags/3");
    expect(writesTo(log, "3")).toEqual([]);
  });

  test("is not deleted because a link leads to it", async () => {
    const links = { author: { operationId: "user", parameters: { id: "$response.body#/author_id" } } };
    const { log } = await exploreSmall({
      "POST /posts": { responses: { 201: { ...json(), links } }, answer: () => [201, { id: "p", author_id: "ada" }] },
      "GET /users/{id}": { operationId: "user", answer: ({ path }) => [path.id === "ada" ? 200 : 404] },
      "DELETE /users/{id}": { answer: () => [204] },
    });
    expect(log.map(({ line }) => line)).toContain("GET /users/ada");
    expect(writesTo(log, "ada")).toEqual([]);
  });
});
