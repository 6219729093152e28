import { createServer } from "node:http";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import Koa from "koa";
import { Context, MatchError, match, path, Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { answering, closedPort, echo, listen, sendJson, serve } from "./support/servers.js";

describe("serve", () => {
  const handler = async (request, response) =>
    sendJson(response, { url: request.url, ...JSON.parse(await text(request)) });
  const apps = {
    "a handler": () => handler,
    "a server": () => createServer(handler),
    Express: () => express().post("/:n", express.json(), ({ url, body }, response) => response.json({ url, ...body })),
    Koa: () =>
      new Koa().use(async (koa) => {
        koa.body = { url: koa.url, ...JSON.parse(await text(koa.req)) };
      }),
    Fastify: () => Fastify().register(async (app) => app.post("/:n", async ({ url, body }) => ({ url, ...body }))),
    Hono: () => new Hono().post("/:n", async (hono) => hono.json({ url: hono.req.path, ...(await hono.req.json()) })),
  };

  test("an app in Nest's shape is initialised once, and its Fastify gets ready", async () => {
    const fastify = Fastify();
    const nest = {
      init: async () => void fastify.register(async (app) => app.get("/", async () => ({ up: true }))),
      listen() {},
      getHttpServer: () => fastify.server,
      getHttpAdapter: () => ({ getInstance: () => fastify }),
    };
    for (const api of await Promise.all([serve(nest), serve(nest)])) await api.get("").expect(200, match`{ up: true }`);
  });

  test("a class is no app", async () => {
    await expect(Context.serve(class AppModule {})).rejects.toThrow("NestFactory.create(AppModule)");
  });

  test.each(Object.keys(apps))("%s answers 1,000 requests at once, stops, and can be served again", async (name) => {
    const app = apps[name]();
    const api = await Context.serve(app);
    const ask = (context, n) => context.post(path`${n}`, { n }).expect(200, match`{ url: ${`/${n}`}, n @ ${n} }`);
    const answers = await Promise.all(Array.from({ length: 1000 }, (_, n) => ask(api, n)));
    expect(new Set(answers.map(({ n }) => n)).size).toBe(1000);
    await api.close();
    expect((await failureOf(api.get(""))).code).toBe("ECONNREFUSED");
    await ask(await serve(app), 1);
  });

  test("a fetch app's cookies stay apart, and what it throws is shown", async () => {
    const cookies = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ];
    const api = await serve({
      fetch(request) {
        if (request.method === "POST") throw new Error("no database");
        return new Response(null, { status: 204, headers: cookies });
      },
    });
    expect((await api.get("")).cookies).toEqual({ a: "1", b: "2" });
    await expect(api.post("").expect(200)).rejects.toThrow("Error: no database");
  });

  test("a server that was listening already is left running", async () => {
    const server = createServer(echo);
    await listen(server);
    const api = await Context.serve(server);
    await api.get("").expect(200);
    await api.close();
    expect(server.listening).toBe(true);
  });

  test("a server that two contexts share stops with the last", async () => {
    const server = createServer(echo);
    const [first, second] = await Promise.all([Context.serve(server), Context.serve(server)]);
    await first.close();
    await second.get("").expect(200);
    await second.close();
    expect(server.listening).toBe(false);
  });

  test("anything else is refused", async () => {
    await expect(Context.serve({})).rejects.toThrow(/^The app must be a Node handler/);
    await expect(Context.serve(Promise.resolve(echo))).rejects.toThrow("Is an `await` missing?");
  });
});

describe("poll and ready", () => {
  async function counting() {
    let count = 0;
    return serve((_request, response) => sendJson(response, { count: ++count }));
  }

  test("poll repeats until the check holds", async () => {
    const poll = (await counting()).poll(Request.get(""), { interval: 1 });
    expect(await poll.expect(200, match`{ count @ 3.. }`)).toEqual({ count: 3 });
    expect(await poll.ensureStatus(200)).toEqual({ ok: true, value: { count: 4 } });
  });

  test("poll reports the last mismatch and the number of tries", async () => {
    const error = await failureOf(
      (await counting()).poll("", { timeout: 400, interval: 30 }).expect(200, match`{ count: 0 }`),
    );
    expect(error).toBeInstanceOf(MatchError);
    const tries = Number(/the body does not match, after (\d+) tries in [\d,]+ ms$/.exec(headline(error))[1]);
    // The deadline may cut the very last try short.
    expect([tries, tries - 1]).toContain(error.mismatches[0].actual);
  });

  test("a try that hangs neither outlasts the poll nor hides the mismatch before it", async () => {
    let count = 0;
    const api = await serve((_request, response) => ++count === 1 && sendJson(response, {}, 503));
    await expect(api.poll("", { timeout: 500, interval: 1 }).expect(200)).rejects.toThrow(/503.*after 2 tries/);
  });

  test("both wait through refused connections", async () => {
    const port = await closedPort();
    const api = new Context().withPort(port);
    const waits = Promise.all([api.ready("health"), api.poll("", { interval: 5 }).expect(200)]);
    expect((await api.poll("", { timeout: 100, interval: 5 }).ensure(200)).error.code).toBe("ECONNREFUSED");
    await listen(createServer(echo), { host: "127.0.0.1", port });
    await waits;
  });

  test("ready times out with the last answer", async () => {
    const error = await failureOf((await answering('"warming up"', undefined, 503)).ready("health", { timeout: 300 }));
    expect(error.code).toBe("TIMEOUT");
    expect(error.message).toMatch(
      /^GET \/health → 503 Service Unavailable: the server is not ready after.*warming up/s,
    );
  });

  test.each([200, 204, 299])("ready takes %i for ready", async (status) => {
    await expect((await answering("", {}, status)).ready()).resolves.toBeUndefined();
  });

  test.each([300, 302, 401, 404, 500])("ready waits through %i", async (status) => {
    const statuses = [status, status, 200];
    const api = await serve((_request, response) => response.writeHead(statuses.shift()).end());
    await api.ready("health");
    expect(statuses).toEqual([]);
  });

  test("poll pauses for its interval", async () => {
    const poll = (await counting()).poll("", { timeout: 300, interval: 20_000 });
    expect(headline(await failureOf(poll.expect(201)))).toContain("after 1 try in");
  });

  test("both give up at once on a stream that cannot be sent again", async () => {
    const api = await answering("{}", undefined, 503);
    const upload = () => Request.post("").withBody(Readable.from(["a"]));
    const waits = [
      api.poll(upload(), { interval: 1, timeout: 5000 }).expect(200),
      api.ready(upload(), { timeout: 5000 }),
    ];
    for (const error of await Promise.all(waits.map(failureOf))) {
      expect(error.code).toBe("STREAM_REUSED");
      expect(headline(error)).toContain("after 2 tries");
    }
  });

  test("a poll with no check, or with a misspelt option, cannot pass", async () => {
    const api = await counting();
    await expect(Promise.resolve(api.poll(""))).rejects.toThrow("A poll needs something to wait for");
    expect(() => api.poll("", { timout: 1 })).toThrow("Did you mean `timeout`?");
  });
});

describe("defer and close", () => {
  test("clean-ups of all copies run last first, once, before the server stops", async () => {
    const log = [];
    const api = await Context.serve((request, response) => {
      log.push(`${request.method} ${request.headers.authorization}`);
      response.writeHead(404).end();
    });
    api.defer(() => log.push("first"));
    api.defer(() => api.withCookies().close());
    api.withBearer("t").defer(Request.delete("a"));
    api.defer(async () => log.push((await api.get("")).status));
    await Promise.all([api.withCookies().close(), api[Symbol.asyncDispose]()]);
    await api.close();
    expect(log).toEqual(["GET undefined", 404, "DELETE Bearer t", "first"]);
  });

  test.each([200, 204, 302, 399, 404, 410])("a clean-up may be answered with %i", async (status) => {
    const methods = [];
    const api = await serve((request, response) => {
      methods.push(request.method);
      response.writeHead(status).end();
    });
    api.defer(Request.delete("users/1"));
    await api.close();
    expect(methods).toEqual(["DELETE"]);
  });

  test.each([400, 401, 403, 405, 409, 411, 500])("a clean-up that is answered with %i fails", async (status) => {
    const api = await answering("{}", undefined, status);
    api.defer(Request.delete("users/1"));
    const error = await failureOf(api.close());
    expect(error.response.status).toBe(status);
    expect(headline(error)).toContain("a clean-up failed: expected status ..400 | 404 | 410");
  });

  test("a clean-up that reaches no server fails", async () => {
    const api = new Context().withPort(await closedPort());
    api.defer(Request.delete("users/1"));
    expect((await failureOf(api.close())).code).toBe("ECONNREFUSED");
  });

  test("all run though some fail, and every failure is told", async () => {
    const api = await answering("{}", undefined, 500);
    let ran = false;
    api.defer(() => {
      ran = true;
    });
    api.defer(Request.delete("users/1"));
    api.defer(() => Promise.reject(new Error("no database")));
    const error = await failureOf(api.close());
    expect([ran, error.errors.length]).toEqual([true, 2]);
    expect(error.message).toMatch(/^2 clean-ups failed.*no database.*DELETE \/users\/1 → 500/s);
    expect((await failureOf(api.get(""))).code).toBe("ECONNREFUSED");
  });

  test("a clean-up may close a copy of its context after an await", async () => {
    const api = await serve(echo);
    const log = [];
    api.defer(() => log.push("first"));
    api.defer(async () => {
      const admin = api.withBearer("admin");
      await admin.delete("users/1").expect(200);
      await admin.close();
      log.push("second");
    });
    await api.close();
    expect(log).toEqual(["second", "first"]);
  });

  test.each(["events", "lines", "socket"])("close ends %s() that has only just been called", async (method) => {
    const api = new Context((await serve(echo)).baseUrl);
    const opening = failureOf(api[method](""));
    await api.close();
    expect((await opening).code).toBe("ECONNABORTED");
  });

  test("a run that has been sent already is no clean-up", async () => {
    const api = await serve(echo);
    expect(() => api.defer(api.delete("a"))).toThrow("such as Request.delete(path), or a function, but is a Run");
  });

  test("close ends this context's requests, polls and sockets, and no other's", async () => {
    const waiting = [];
    const server = createServer((request, response) => (request.url === "/" ? response.end() : waiting.push(response)));
    const port = await listen(server);
    const [mine, other] = [new Context().withPort(port), new Context().withPort(port)];
    const cut = [failureOf(mine.get("wait")), failureOf(mine.poll("", { interval: 20_000 }).expect(201))];
    const kept = other.get("wait");
    await mine.get("");
    await expect.poll(() => waiting.length).toBe(2);
    await mine.close();

    expect((await Promise.all(cut)).map(({ code }) => code)).toEqual(["ECONNABORTED", "ECONNABORTED"]);
    await expect.poll(() => new Promise((resolve) => server.getConnections((_, count) => resolve(count)))).toBe(1);
    for (const response of waiting) response.end();
    await kept.expect(200);
    await mine.get("").expect(200);
  });
});
