import { Context, freePort } from "restest";
import { explore } from "restest/explore";
import { loadContract } from "restest/openapi";
import { describe, expect, test } from "vitest";
import { collection, documentOf, exploreSmall, INTEGER, json, listenerOf, object, TEXT } from "./small-service.js";
import { explored, serving } from "./support.js";

const BEARER = {
  security: [{ key: [] }],
  components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
};
const OK = { answer: () => [200] };
const SEARCH = { parameters: [{ name: "q", in: "query", schema: TEXT }], ...OK };
const contract = loadContract(documentOf({ "GET /it": { operationId: "readIt" } }));

function oneLine({ error }) {
  return error.message.replaceAll("\n", " ");
}

describe("the options", () => {
  test("`seed` repeats a run", async () => {
    const sentWith = async (seed) =>
      (await exploreSmall(collection("pets"), { seed })).log.map(({ line, written }) => line + written);
    const first = await sentWith(7);
    expect(await sentWith(7)).toEqual(first);
    expect(await sentWith(8)).not.toEqual(first);
  });

  test.each([1, 5, 40])("`requests: %i` limits each operation", async (requests) => {
    const { log, requests: total } = await exploreSmall(
      { "GET /a": SEARCH, "POST /b": { body: object({}, { n: INTEGER }), ...OK } },
      { requests },
    );
    expect(total).toBe(log.length);
    for (const route of ["GET /a", "POST /b"]) {
      const count = log.filter((request) => request.route === route).length;
      expect(count).toBeLessThanOrEqual(requests);
      expect(count).toBeGreaterThanOrEqual(requests - 1);
    }
  });

  test("`only` and `skip` keep operations from being sent, even for set-up", async () => {
    const options = { only: [/pets/], skip: ["POST /pets"] };
    const { log, notes, operations } = await exploreSmall({ ...collection("pets"), "GET /other": OK }, options);
    expect(operations.total).toBe(2);
    expect(new Set(log.map(({ route }) => route))).toEqual(new Set(["GET /pets/{id}"]));
    expect(notes).toContainEqual({
      operation: "DELETE /pets/{id}",
      message: "Not sent. It needs POST /pets, which is left out.",
    });
  });

  test.each([
    [{ only: ["readit"] }, /readIt/],
    [{ skip: "POST /it" }, /POST \/it/],
    [{ only: /nothing/ }, /\/nothing\/ in `only` matches no operation/],
    [{ only: [7] }, /must be a route, an operationId or a regex/],
    [{ request: 5 }, /Did you mean `requests`/],
    [{ requests: -1 }, /`requests` must be a whole number/],
    [{ seed: "7" }, /`seed` must be a whole number/],
    [{ remote: "yes" }, /`remote` must be true or false/],
  ])("%o is an error, and nothing is sent", async (options, message) => {
    const listener = listenerOf({});
    await serving(listener, (api) => expect(explore(api, contract, options)).rejects.toThrow(message));
    expect(listener.log).toEqual([]);
  });

  test("the first two arguments are checked too", async () => {
    await expect(explore("http://localhost", contract)).rejects.toThrow(/must be restest's Context/);
    await expect(explore(new Context(), "openapi.yaml")).rejects.toThrow(/what loadContract/);
  });
});

describe("a host that is not loopback", () => {
  // This stands in for the network, so that nothing could leave even if the refusal were broken.
  const withoutNetwork = (api, sent) =>
    api.withDispatcher({
      dispatch({ origin }) {
        sent.push(origin);
        throw new Error("no network");
      },
    });

  test.each(["http://shop.invalid", "http://192.0.2.1", "http://127.0.0.1.invalid", "http://localhost.invalid"])(
    "is refused: %s",
    async (url) => {
      const sent = [];
      await expect(explore(withoutNetwork(new Context(url), sent), contract)).rejects.toThrow(
        /not a loopback host.*remote/,
      );
      expect(sent).toEqual([]);
    },
  );

  test("is refused where a middleware turns to it", async () => {
    const sent = [];
    const api = withoutNetwork(new Context(), sent).withMiddleware((request, next) =>
      next({ ...request, url: "http://shop.invalid/it" }),
    );
    await expect(explore(api, contract)).rejects.toThrow(/shop.invalid is not a loopback host/);
    expect(sent).toEqual([]);
  });

  test("is not taken from the document's paths or servers", async () => {
    const sent = [];
    const operations = { "GET http://shop.invalid/a": {}, "GET //shop.invalid/b": {}, "GET /c": {} };
    const document = documentOf(operations, { servers: [{ url: "http://shop.invalid" }] });
    await explored(withoutNetwork(new Context(), sent), loadContract(document));
    expect(new Set(sent)).toEqual(new Set(["http://localhost"]));
  });

  test("is not taken from a redirect", async () => {
    const operations = { "GET /it": { answer: () => [302, {}, { location: "/elsewhere" }] } };
    const { log } = await exploreSmall(operations, { prepare: (api) => api.withRedirects() });
    expect(log.map(({ line }) => line)).toEqual(["GET /it"]);
  });
});

test("a flaw in the document skips its operation, with a note", async () => {
  const nowhere = { $ref: "#/components/schemas/Nothing" };
  const { error, notes, operations, log } = await exploreSmall({
    "POST /request": { body: nowhere, ...OK },
    "GET /response": { ...SEARCH, responses: { 200: json(nowhere) } },
    "GET /sound": OK,
  });
  expect(error).toBeUndefined();
  expect(operations).toEqual({ total: 3, reached: 1 });
  const skipped = expect.stringMatching(/^Skipped, for a flaw in the document.*Nothing/);
  expect(notes).toEqual([
    { operation: "POST /request", message: skipped },
    { operation: "GET /response", message: skipped },
  ]);
  expect(log.filter(({ route }) => route !== "GET /sound")).toEqual([]);
});

describe("a server that cannot be tested gets one message, and no pass", () => {
  const everywhere = (answer) => ({
    "GET /a": { ...SEARCH, answer, responses: { default: json(INTEGER) } },
    "POST /b": { answer },
  });

  test("down", async () => {
    const result = await explored(new Context(`http://127.0.0.1:${await freePort()}`), contract);
    expect(oneLine(result)).toMatch(/^The server at \S+ is down: .*ECONNREFUSED.* Start it, or check the URL\.$/);
    expect(result.findings).toEqual([]);
  });

  test("404 to everything", async () => {
    const result = await exploreSmall(everywhere(() => [404]));
    expect(oneLine(result)).toMatch(/^The server knows none of the operations: .* the right base URL\?/);
    expect(result.findings).toEqual([]);
  });

  test("401 to everything but a health check", async () => {
    const result = await exploreSmall(
      { "GET /health": { security: [], ...OK }, ...everywhere(() => [401]) },
      { document: BEARER },
    );
    expect(oneLine(result)).toMatch(
      /^The server turns the requests away: GET \/a answers 401.* Give credentials that work/,
    );
    expect(result.findings).toEqual([]);
  });

  test.each([401, 403])("%i halfway", async (status) => {
    let count = 0;
    const answer = () => (count++ < 10 ? [200, 1] : [status, "no integer"]);
    const result = await exploreSmall(everywhere(answer), {
      document: BEARER,
      prepare: (api) => api.withBearer("a1b2c3"),
    });
    expect(oneLine(result)).toMatch(/^The server has stopped taking the credentials: .* Use a token that lasts longer/);
    expect(result.findings).toEqual([]);
    expect(result.log.length).toBeLessThan(15);
  });

  test("a 429 with a wait past the limit", async () => {
    const result = await exploreSmall(everywhere(() => [429, 1, { "retry-after": "3600" }]));
    expect(oneLine(result)).toMatch(/^GET \/a answers 429 and asks for a wait of 3600 s, and the limit is 30 s\./);
    expect(result.log).toHaveLength(1);
  });
});

test("a wrong password in a body is no refused token", async () => {
  const login = {
    body: object({ password: { ...TEXT, examples: ["open sesame"] } }),
    answer: ({ body }) => [body?.password === "open sesame" ? 200 : 401],
  };
  const { error, operations } = await exploreSmall({ "GET /it": OK, "POST /login": login });
  expect(error).toBeUndefined();
  expect(operations.reached).toBe(2);
});

test("a 429 is waited out, and is no answer", async () => {
  const times = [];
  const answer = () => (times.push(performance.now()) === 1 ? [429, {}, { "retry-after": "0.2" }] : [200]);
  const { error, notes } = await exploreSmall({ "GET /it": { responses: { 200: json() }, answer } });
  expect({ error, notes }).toEqual({ error: undefined, notes: [] });
  expect(times[1] - times[0]).toBeGreaterThan(190);
});

test("an endless response is a finding, unless the document says that it streams", async () => {
  const answer = (_, response) => response.writeHead(200, { "content-type": "text/event-stream" }).write(": hello\n\n");
  const stream = { 200: { description: "", content: { "text/event-stream": {} } } };
  const { findings, notes, operations } = await exploreSmall(
    { "GET /events": { ...SEARCH, responses: stream, answer }, "GET /stuck": { ...SEARCH, answer } },
    { prepare: (api) => api.withTimeout(300) },
  );
  expect(findings).toMatchObject([{ kind: "no-response", operation: "GET /stuck" }]);
  expect(notes).toContainEqual({ operation: "GET /events", message: expect.stringMatching(/did not end/) });
  expect(operations.reached).toBe(1);
});
