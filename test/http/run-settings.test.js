import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { match, Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { echo, serve } from "./support/servers.js";

async function recording() {
  const urls = [];
  return { urls, api: await serve((request, response) => urls.push(request.url) && echo(request, response)) };
}

describe("a run", () => {
  test("takes every with… of a request, and sends once", async () => {
    const { api, urls } = await recording();
    const names = (prototype) => Object.getOwnPropertyNames(prototype).filter((name) => /^with(?!Settings)/.test(name));
    const run = api.post("a");
    for (let owner = Request.prototype; owner; owner = Object.getPrototypeOf(owner)) {
      for (const name of names(owner)) expect(run[name], name).toBeTypeOf("function");
    }
    run.withQuery({ b: 1 });
    run.withQuery({ c: 2 }).withHeader("x", 1).withHeaders({ Y: 2 }).withBasicAuth("a", "b").withBody("ignored");
    await run
      .withJson("text")
      .expect(200, match`{ headers: { x: "1", y: "2", authorization: "Basic YTpi", .. }, body: '"text"', .. }`);
    expect(urls).toEqual(["/a?b=1&c=2"]);
    const silent = await serve(() => {});
    const error = await failureOf(silent.get("").withTimeout(20).withContext("mine"));
    expect(headline(error)).toContain("GET / (mine): timed out after 20 ms");
  });

  test("leaves unawaited, and a with… after that is a TypeError", async () => {
    const { api, urls } = await recording();
    const run = api.get("a").withQuery({ b: 1 });
    await null;
    expect(() => run.withQuery({ c: 1 })).toThrow(/withQuery\(\) came too late.*before any `await`/);
    await expect.poll(() => urls).toEqual(["/a?b=1"]);
    await run.expect(200);
  });

  test("leaves before a later run, poll or clean-up", async () => {
    const order = [];
    const api = (await serve(echo)).withMiddleware((request, next) => order.push(request.url.at(-1)) && next(request));
    await api.get("0");
    await Promise.all([api.get("1"), api.get("2").withHeader("a", 1), api.poll("3").expect(200)]);
    api.defer(Request.delete("5"));
    api.get("4");
    await api.close();
    expect(order.join("")).toBe("012345");
  });

  test("stays at home if one of its settings is refused", async () => {
    const { api, urls } = await recording();
    const run = api.delete("users");
    expect(() => run.withQuery({ id: Number.NaN })).toThrow(TypeError);
    expect(() => api.delete("users").query({ id: 1 })).toThrow(TypeError);
    await expect(run).rejects.toThrow("The query parameter");
    await sleep(50);
    expect(urls).toEqual([]);
  });
});

test("withHeaders is withHeader for each entry", async () => {
  const api = (await serve(echo)).withHeaders({ A: 1, b: ["x", "y"], c: "gone" });
  const request = Request.get("")
    .withHeaders({ c: undefined })
    .withHeaders(new Headers({ d: "4" }));
  await api.run(request).expect(200, match`{ headers: { a: "1", b: "x, y", c: absent, d: "4", .. }, .. }`);
  expect(() => api.withHeaders("a: 1")).toThrow("The headers must be an object");
  expect(() => api.withHeaders({ a: "\n" })).toThrow("line break");
});

describe("withQuery", () => {
  test.each([
    [{ filter: { role: "admin" } }, "filter[role]=admin&kept=1"],
    [
      { filter: { a: { "b]": "x y" }, tags: [1, null, 2], no: null } },
      "filter[a][b%5D]=x%20y&filter[tags]=1&filter[tags]=2&kept=1",
    ],
    [{ filter: [{ id: 1 }, { at: new Date(0) }] }, "filter[0][id]=1&filter[1][at]=1970-01-01T00%3A00%3A00.000Z&kept=1"],
    [{ filter: {}, kept: null, cursor: null, zero: 0 }, "zero=0"],
  ])("writes %j as %s", async (parameters, query) => {
    const api = (await serve(echo)).withQuery({ filter: { old: 1 }, kept: 1 });
    expect((await api.get("").withQuery(parameters)).body.url).toBe(`/?${query}`);
  });

  test("replaces a parameter of the path, and refuses a circle", async () => {
    const api = await serve(echo);
    expect((await api.get("?f[a]=1").withQuery({ f: { a: 2 } })).body.url).toBe("/?f[a]=2");
    const circle = {};
    circle.self = circle;
    expect(() => api.withQuery({ circle })).toThrow("holds itself");
  });
});

describe("a habit from another tool", () => {
  test.each([
    [(api) => api.post("").send({}), "withBody(body)"],
    [(api) => api.get("").set("a", "b"), "withHeader(name, value)"],
    [() => Request.get("").set("a", "b"), "withHeader(name, value)"],
    [(api) => api.get("").query({}), "withQuery("],
    [(api) => api.get("").auth("a", "b"), "withBasicAuth("],
    [(api) => api.post("").attach("a", "b"), "FormData"],
    [(api) => api.post("").field("a", "b"), "FormData"],
    [(api) => api.post("").type("form"), "content-type"],
    [(api) => api.get("").end(() => {}), "Await it"],
    [(api) => api.get("").withRedirects(), "api.withRedirects(…).get(path)"],
    [(api) => api.get("").expect("Content-Type", /json/), "expectResponse("],
    [(api) => api.get("").expect(200, { a: 1 }), "match`"],
    [(api) => api.get("").expect(500).expect("a", "b"), "Assertions do not chain"],
    [(api) => api.get("").expect(200).end(), "Await it"],
    [(api) => api.get("").expect(200, () => {}), "await the assertion"],
    [(api) => api.get("").expect(200).expectResponse(match`{}`), "Assertions do not chain"],
    [(api) => api.get("").expectStatus(500).expect(200), "Assertions do not chain"],
    [(api) => api.get("").expectResponse(match`{ status: 500 }`).end(), "Await it"],
    [(api) => api.get("").expect(200).withQuery({}), "The assertion comes last"],
    [(api) => api.poll("").withHeader("a", "b"), "api.poll(Request.get(path)"],
    [(api) => api.set("a", "b"), "withHeader(name, value)"],
    [(api) => api.del(""), "delete(path)"],
    [(api) => api.use(() => {}), "withMiddleware("],
    [(api) => api.withMiddleware((_request, _response, next) => next()), "takes (request, next)"],
    [(api) => api.get("", { params: {} }), "api.get(path).withQuery("],
    [(_api, response) => response.json(), "response.body"],
  ])("%s says what to write", async (habit, advice) => {
    const api = await serve(echo);
    const response = await api.get("");
    expect(() => habit(api, response)).toThrow(TypeError);
    expect(() => habit(api, response)).toThrow(advice);
  });

  test("adds no member, and yields to a subclass", async () => {
    const api = await serve(echo);
    const response = await api.get("");
    expect(["data" in response, "json" in response, "url" in api, "send" in api.get("")]).toEqual(Array(4).fill(false));
    expect([Object.keys(response), response.then, api.then]).toEqual([["status", "duration"], undefined, undefined]);
    expect([response.statusCode ?? response.status, response.data, api.url]).toEqual([200, undefined, undefined]);
    expect(inspect(response)).toContain("200 OK");
    expect([match`{ data, .. }`.test(response), match`{ json, .. }`.test(response)]).toEqual([false, false]);
    expect(match`{ ok: true, .. }`.ensure(response).ok).toBe(false);
    expect(() => match`{ data: absent, .. }`(response)).toThrow("could never fail");
    class Own extends Request {
      type = "mine";
    }
    expect(new Own("GET", "").type).toBe("mine");
  });
});
