import { match } from "restest";
import { describe, expect, test } from "vitest";
import { collection, exploreSmall, INTEGER, json, object, passesOnSmall, TEXT } from "./small-service.js";

const BEARER = {
  security: [{ key: [] }],
  components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
};
const AGE = { type: "integer", minimum: 0, maximum: 120 };

/** Explores the faulty service, and holds its one finding's test to both. */
async function findingOf(serviceWith, options = {}) {
  const { findings } = await exploreSmall(serviceWith(true), options);
  expect(findings.map(({ kind, operation }) => `${kind} ${operation}`)).toHaveLength(1);
  const [finding] = findings;
  expect(await passesOnSmall(finding.test, serviceWith(true), options.prepare), finding.test).toBe(false);
  expect(await passesOnSmall(finding.test, serviceWith(false), options.prepare), finding.test).toBe(true);
  return finding;
}

describe("a breach gets a test that needs no contract", () => {
  const responses = (schema, headers) => ({ 200: { ...json(schema), headers } });
  const count = { "x-count": { required: true, schema: INTEGER } };
  const pet = { oneOf: [object({ barks: { type: "boolean" } }), object({ lives: INTEGER })] };
  const hostile = '`${process.exit(3)}\\"*/\n\u001b[31m';

  test.each([
    ["a missing field", responses(object({ id: INTEGER })), [200, {}], [200, { id: 1 }]],
    [
      "a wrong type in a list",
      responses({ items: object({ id: INTEGER }) }),
      [200, [{ id: 1 }, { id: "2" }]],
      [200, [{ id: 1 }]],
    ],
    ["a null", responses(object({}, { tags: { type: "array" } })), [200, { tags: null }], [200, {}]],
    ["a value past a bound", responses(object({ age: AGE })), [200, { age: 121 }], [200, { age: 120 }]],
    ["a field too many", responses({ ...object({}), additionalProperties: false }), [200, { a: 1 }], [200, {}]],
    ["no alternative", responses(object({ pet })), [200, { pet: "Rex" }], [200, { pet: { lives: 9 } }]],
    ["a missing header", responses({}, count), [200, {}], [200, {}, { "x-count": "1" }]],
    ["a wrong header", responses({}, count), [200, {}, { "x-count": "many" }], [200, {}, { "x-count": "1" }]],
    ["a media type", responses({}), [200, {}, { "content-type": "text/html" }], [200, {}]],
    ["a key that looks like code", responses({ additionalProperties: INTEGER }), [200, { [hostile]: "" }], [200, {}]],
    ["a value that looks like code", responses({ not: { const: hostile } }), [200, hostile], [200, "a"]],
  ])("%s", async (_, responses, wrong, right) => {
    const finding = await findingOf((isFaulty) => ({
      "GET /it": { responses, answer: () => (isFaulty ? wrong : right) },
    }));
    expect(finding.kind).toBe("breach");
    expect(finding.message + finding.test).not.toContain("\u001b");
  });
});

describe("a finding", () => {
  test("is shrunk to the two fields that cause it", async () => {
    const flag = { type: "boolean" };
    const body = object({}, { a: flag, b: flag, c: TEXT, d: INTEGER, e: flag, f: { enum: ["x", "y", "z"] } });
    const answer = (isFaulty, { b, f }) => [isFaulty && b === true && f === "z" ? 500 : 200];
    const isValid = (sent) => typeof sent === "object" && sent !== null && [undefined, "x", "y", "z"].includes(sent.f);
    const finding = await findingOf(
      (isFaulty) => ({
        "POST /it": { body, answer: (sent) => (isValid(sent.body) ? answer(isFaulty, sent.body) : [400]) },
      }),
      { requests: 100 },
    );
    expect(finding.test).toMatch(/\.post\("it", \{ (?:b: true, f: "z"|f: "z", b: true) \}\)/);
  });

  test("comes once for one cause, and twice for two", async () => {
    const body = object({}, { first: TEXT, last: TEXT, age: AGE });
    const answer = ({ body, written }) => {
      if (body?.age < 0 || body?.age > 120) return [400];
      return [/\P{ASCII}/u.test(written) || body?.age === 120 ? 500 : 200];
    };
    const { findings } = await exploreSmall({ "POST /it": { body, answer } }, { requests: 100 });
    expect(findings.map(({ test }) => test.includes("age: 120")).sort()).toEqual([false, true]);
  });

  test("that shows only in a list has the write that spoils it, even if that cannot be undone", async () => {
    const serviceWith = (isFaulty) => {
      const rows = new Map();
      const create = collection("notes", { rows, body: object({}, { text: { type: ["string", "null"] } }) })[
        "POST /notes"
      ];
      const isSpoilt = () => isFaulty && [...rows.values()].some(({ text }) => text === null);
      return { "POST /notes": create, "GET /notes": { answer: () => (isSpoilt() ? [500] : [200, []]) } };
    };
    expect(await findingOf(serviceWith)).toMatchObject({ kind: "server-error", operation: "GET /notes" });
  });

  test("is made for credentials that a middleware adds, without them", async () => {
    const sign = (request, next) =>
      next({ ...request, headers: { ...request.headers, authorization: "Bearer a1b2c3d4e5" } });
    const serviceWith = (isFaulty) => ({
      "GET /it": { answer: ({ headers }) => [isFaulty || headers.authorization ? 200 : 401] },
    });
    const finding = await findingOf(serviceWith, { document: BEARER, prepare: (api) => api.withMiddleware(sign) });
    expect(finding.kind).toBe("unprotected");
  });

  test("hides the credentials of the context and of `values`, also where the server repeats them", async () => {
    const [token, password] = ["tok-9f8e7d6c5b4a", "correct horse 42"];
    const answer = ({ headers, body }) => [500, { saw: [headers.authorization, body?.password] }];
    const operations = { "POST /login": { body: object({ password: TEXT }), answer } };
    const { error, findings } = await exploreSmall(operations, {
      values: { password },
      prepare: (api) => api.withBearer(token),
    });
    const printed = error.message + JSON.stringify(error.result);
    expect(printed).not.toContain(token);
    expect(printed).not.toContain(password);
    expect(findings[0].test).toContain("password: process.env.PASSWORD");
  });

  test("hides an API key that only the document knows to be one", async () => {
    const securitySchemes = { key: { type: "apiKey", in: "header", name: "X-Entry" } };
    const document = { security: [{ key: [] }], components: { securitySchemes } };
    const prepare = (api) => api.withHeader("x-entry", "k-81726354");
    const { error } = await exploreSmall({ "GET /it": { answer: () => [500] } }, { document, prepare });
    expect(error.message).toContain("x-entry: [redacted]");
    expect(error.message).not.toContain("k-81726354");
  });

  test("is made for two values that are equal, and for one thing named twice", async () => {
    const accounts = new Map();
    const body = object({ from_account_id: TEXT, to_account_id: TEXT });
    const transfer = ({ body }) => {
      if (!accounts.has(body?.from_account_id) || !accounts.has(body.to_account_id)) return [400];
      return [body.from_account_id === body.to_account_id ? 500 : 200];
    };
    const parameters = ["from", "to"].map((name) => ({ name, in: "query", schema: { ...TEXT, format: "date" } }));
    const { findings } = await exploreSmall({
      "POST /accounts": collection("accounts", { rows: accounts })["POST /accounts"],
      "POST /transfers": { body, answer: transfer },
      "GET /report": { parameters, answer: ({ query }) => [query.from && query.from === query.to ? 500 : 200] },
    });
    expect(findings.map(({ operation }) => operation)).toEqual(["POST /transfers", "GET /report"]);
  });

  test("is made for a step from one state to another", async () => {
    const states = ["open", "doing", "closed"];
    const serviceWith = (isFaulty) => {
      const rows = new Map();
      const answer = ({ path, body }) => {
        const row = rows.get(path.id);
        if (!row || !states.includes(body?.state)) return [400];
        if (isFaulty && row.state === "closed" && body.state === "doing") return [500];
        row.state = body.state;
        return [200];
      };
      const create = collection("issues", { rows })["POST /issues"];
      return { "POST /issues": create, "PATCH /issues/{id}": { body: object({ state: { enum: states } }), answer } };
    };
    const { test } = await findingOf(serviceWith);
    expect(test.match(/state: "\w+"/g)).toEqual(['state: "closed"', 'state: "doing"']);
  });

  test.each([
    ["a form with a list", "application/x-www-form-urlencoded", { type: "array", minItems: 1, items: TEXT }],
    ["a multipart form with a file", "multipart/form-data", { type: "string", format: "binary" }],
  ])("has a test that sends %s, and ids in its path, query and headers", async (_, mediaType, extra) => {
    const requestBody = { required: true, content: { [mediaType]: { schema: object({ pet_id: TEXT, extra }) } } };
    const parameters = ["query", "header"].map((part) => ({ name: "pet-id", in: part, required: true, schema: TEXT }));
    const serviceWith = (isFaulty) => {
      const id = `rex${Math.random().toString(36).slice(2)}`;
      const answer = ({ path, query, headers, written }) => {
        const hasAll =
          [path.id, query["pet-id"], headers["pet-id"]].every((sent) => sent === id) && written.includes(id);
        return [isFaulty && hasAll && headers["content-type"].startsWith(mediaType) ? 500 : 400];
      };
      return {
        "POST /pets": { answer: () => [201, {}, { location: `/pets/${id}` }] },
        "PUT /pets/{id}/photo": { parameters, requestBody, answer },
      };
    };
    await findingOf(serviceWith, { requests: 3 });
  });

  test("has a test in which a field and its binding may share a name", async () => {
    const serviceWith = (isFaulty) => ({
      "POST /pets": { answer: () => [201, { petId: "rex" }] },
      "POST /visits": {
        body: object({ petId: TEXT }),
        answer: ({ body }) => [isFaulty && body?.petId === "rex" ? 500 : 400],
      },
    });
    expect((await findingOf(serviceWith, { requests: 2 })).test).toContain('.post("visits", { petId })');
  });

  test("is made for the last rule of a wide body, with the default number of requests", async () => {
    const ages = Object.fromEntries(Array.from({ length: 15 }, (_, index) => [`age${index}`, AGE]));
    const body = object({ ...ages, lines: { type: "array", items: object({ unit: { enum: ["g", "kg"] } }) } });
    const fits = (age) => Number.isInteger(age) && age >= 0 && age <= 120;
    const answer = ({ body }) => {
      const hasUnits = Array.isArray(body?.lines) && body.lines.every((line) => typeof line?.unit === "string");
      return [hasUnits && Object.keys(ages).every((key) => fits(body[key])) ? 200 : 400];
    };
    const { findings } = await exploreSmall({ "POST /it": { body, answer } }, { requests: undefined });
    expect(findings).toMatchObject([{ kind: "accepted", message: expect.stringContaining("$.lines[*].unit") }]);
  });

  test("is made for an update to a value that another thing has", async () => {
    const body = object({ title: { ...TEXT, minLength: 20 } });
    const serviceWith = (isFaulty) => {
      const rows = new Map();
      const isValid = (row) => typeof row?.title === "string" && [...row.title].length >= 20;
      const answer = ({ path, body: row }) => {
        if (!rows.has(path.id) || !isValid(row)) return [400];
        const isTaken = [...rows.values()].some(({ id, title }) => id !== path.id && title === row.title);
        return [isTaken ? (isFaulty ? 500 : 409) : 200];
      };
      return { ...collection("books", { body, rows, isValid }), "PUT /books/{id}": { body, answer } };
    };
    expect((await findingOf(serviceWith, { requests: 25 })).test).toMatch(/(title: ".+").*\1/s);
  });

  test("can be waived by the line that its report ends with", async () => {
    const operations = {
      "GET /fails": { answer: () => [500] },
      "GET /breaks": { responses: { 200: json(INTEGER) }, answer: () => [200, true] },
      "POST /accepts": { body: object({ age: AGE }), answer: ({ body }) => [body?.age >= 0 ? 200 : 400] },
    };
    const { findings } = await exploreSmall(operations);
    expect(findings.map(({ kind }) => kind)).toEqual(["server-error", "breach", "accepted"]);
    const allow = findings.map(({ message }) => match(/match`(.*)`/.exec(message)[1]));
    expect((await exploreSmall(operations, { contract: { allow } })).error).toBeUndefined();
  });
});

describe("there is no finding for", () => {
  test("a coerced type, a clamped parameter, an undocumented 4xx or a refusal, which are notes", async () => {
    const limit = { name: "limit", in: "query", schema: { type: "integer", maximum: 10 } };
    const { error, notes } = await exploreSmall({
      "GET /clamps": { parameters: [limit], answer: () => [200] },
      "POST /coerces": { body: object({ name: TEXT }), answer: ({ body }) => [body?.name ? 200 : 400] },
      "GET /refuses": { responses: { 200: json() }, answer: () => [418, { reason: "no coffee" }] },
    });
    expect(error).toBeUndefined();
    expect(notes).toMatchObject(
      [
        { operation: "GET /clamps", message: /Accepted an invalid request: query.limit \(too high\)/ },
        { operation: "POST /coerces", message: /Refused a valid request: body.name \(empty\)/ },
        { operation: "POST /coerces", message: /Accepted an invalid request: body.name \(wrong type\)/ },
        { operation: "GET /refuses", message: /Answered 418, which the document leaves out/ },
        { operation: "GET /refuses", message: /Never got a 2xx.*418.*no coffee.*--value/ },
      ].map(({ operation, message }) => ({ operation, message: expect.stringMatching(message) })),
    );
  });

  test("a 501 or a 503 that is listed by its code", async () => {
    const { findings } = await exploreSmall({
      "GET /listed": { responses: { 503: json() }, answer: () => [503] },
      "GET /by-class": { responses: { "5XX": json() }, answer: () => [503] },
    });
    expect(findings).toMatchObject([{ operation: "GET /by-class" }]);
  });

  test("a request that a middleware has made valid", async () => {
    const mend = (request, next) => next({ ...request, body: '{"age":7}' });
    const operations = { "POST /it": { body: object({ age: AGE }), answer: () => [200] } };
    expect((await exploreSmall(operations, { prepare: (api) => api.withMiddleware(mend) })).findings).toEqual([]);
    expect((await exploreSmall(operations)).findings).toMatchObject([{ kind: "accepted" }]);
  });

  test("a failure that does not come again", async () => {
    let count = 0;
    const { error, notes } = await exploreSmall(
      { ...collection("pets"), "GET /it": { answer: () => [count++ === 0 ? 502 : 200] } },
      { requests: 3 },
    );
    expect(error).toBeUndefined();
    expect(notes).toContainEqual({ operation: "GET /it", message: expect.stringMatching(/did not come again: 502/) });
  });

  test("a thing that takes a moment to show", async () => {
    const rows = new Map();
    const madeAt = (id) => rows.get(id)?.at ?? Infinity;
    const operations = {
      "POST /pets": { answer: () => [201, { id: `${rows.set(`${rows.size}`, { at: Date.now() }).size - 1}` }] },
      "GET /pets/{id}": { answer: ({ path }) => [Date.now() - madeAt(path.id) > 300 ? 200 : 404] },
    };
    expect((await exploreSmall(operations, { requests: 1 })).findings).toEqual([]);
  });
});
