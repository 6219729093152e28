import { createHash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { Context, match, Request, RequestError } from "restest";
import { describe, expect, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { failureOf, firstFrame, headline, runModule } from "./support/outcomes.js";
import { answering, closedPort, echo, sendJson, serve } from "./support/servers.js";

const passThrough = (request, next) => next(request);
const changing = (changes) => (request, next) => next({ ...request, ...changes });
const adding = (headers) => (request, next) => next({ ...request, headers: { ...request.headers, ...headers } });
const never = () => new Promise(() => {});

function formOf(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

describe.each([
  ["HTTP/1.1", http],
  ["HTTP/2", http2],
])("over %s", (_name, protocol) => {
  const serving = (handler) => serve(protocol.createServer(handler));

  test("the request is plain data, and the first middleware is outermost", async () => {
    const seen = [];
    const layer = (name) => async (request, next) => {
      seen.push(name, request);
      const response = await adding({ "X-From": name })(request, next);
      seen.push(`/${name}`);
      return response;
    };
    const base = await serving(echo);
    const api = base.withHeader("X-A", ["1", "2"]).withMiddleware(layer("a")).withMiddleware(layer("b"));
    await api.post("p?q=1", { é: 1 }).expect(200, match`{ headers: { "x-from": "b", "x-a": "1, 2", .. }, .. }`);
    const request = { method: "POST", url: `${api.baseUrl}/p?q=1`, body: Buffer.from('{"é":1}') };
    const headers = (some) => expect.objectContaining(some);
    expect(seen).toEqual([
      ...["a", { ...request, headers: headers({ "x-a": "1, 2", "content-type": "application/json" }) }],
      ...["b", { ...request, headers: headers({ "x-from": "a" }) }, "/b", "/a"],
    ]);
    await base.get("").expect(200, match`{ headers: { "x-from": absent, .. }, .. }`);
  });

  test("every part can be changed, in a copy or in place", async () => {
    const api = await serving(echo);
    const changes = { method: "put", url: new URL("/b?c", api.baseUrl), headers: { N: 1, gone: undefined }, body: "é" };
    const { body, request } = await api.withMiddleware(changing(changes)).get("a");
    expect(body).toMatchObject({ method: "PUT", url: "/b?c", headers: { n: "1" }, body: "Ã©" });
    expect(request).toEqual({ method: "PUT", url: `${api.baseUrl}/b?c`, headers: { n: "1" }, body: Buffer.from("é") });
    const inPlace = api.withMiddleware((request, next) => {
      request.headers.n = "2";
      request.body[0]++;
      return next(request);
    });
    const reused = Request.post("").withBody(Buffer.from("a"));
    for (const _ of [1, 2]) await inPlace.run(reused).expect(200, match`{ headers: { n: "2", .. }, body: "b", .. }`);
    await api
      .withMiddleware(changing({ body: undefined }))
      .post("", "x")
      .expect(200, match`{ body: "", .. }`);
  });

  test.each([
    ["bytes", Uint8Array.of(0, 255)],
    ["a Blob", new Blob(["abc"])],
    ["a form", new URLSearchParams({ a: "b c" })],
    ["a multipart form", formOf({ a: "b", file: new Blob(["abc"]) })],
  ])("%s can be signed, and sent twice", async (_kind, content) => {
    const hash = (type, bytes) => createHash("sha1").update(type).update(bytes).digest("hex");
    const base = await serving(echo);
    const api = base.withMiddleware(async (request, next) => {
      await next(request);
      return adding({ sum: hash(request.headers["content-type"], request.body) })(request, next);
    });
    const { headers, body } = await api.post("", content).expectStatus(200);
    expect(headers.sum).toBe(hash(headers["content-type"], Buffer.from(body, "latin1")));
    const direct = await base.post("", content);
    expect(direct.request.body.toString("latin1")).toBe(direct.body.body);
  });

  test("a stream passes once", async () => {
    const api = await serving(echo);
    await api
      .withMiddleware(passThrough)
      .post("", Readable.from(["a"]))
      .expect(200, match`{ body: "a", .. }`);
    const twice = api.withMiddleware((request, next) => next(request).then(() => next(request)));
    expect((await twice.post("", Readable.from(["a"])).ensure(200)).error.code).toBe("STREAM_REUSED");
  });

  test.each(["events", "lines"])("%s open through it, and a stream that it drops is closed", async (method) => {
    const closed = [];
    const base = await serving(({ headers }, response) => {
      if (!headers.n) return response.writeHead(401).end();
      response.on("close", () => closed.push(headers.n)).writeHead(200, { "content-type": "text/event-stream" });
      response.write(method === "events" ? `data: ${headers.n}\n\n` : `${headers.n}\n`);
    });
    const api = base.withMiddleware(async (request, next) => {
      expect((await next(request)).status).toBe(401);
      await adding({ n: 1 })(request, next);
      return adding({ n: 2 })(request, next);
    });
    const message = await (await api[method]("")).next();
    expect(message.data ?? message).toBe(2);
    await vi.waitFor(() => expect(closed).toEqual(["1"]));
  });
});

test("a WebSocket opens through it, after a refusal and a pause", async () => {
  const server = http.createServer();
  const sockets = new WebSocketServer({ server, verifyClient: ({ req }) => req.headers.n !== undefined });
  const closed = once(sockets, "connection").then(([first]) => once(first, "close"));
  sockets.on("connection", (socket, { headers }) => socket.send(headers.n));
  const api = (await serve(server)).withMiddleware(async (request, next) => {
    expect((await next(request)).status).toBe(401);
    await adding({ n: 1 })(request, next);
    return sleep(20, await adding({ n: 2 })(request, next));
  });
  expect(await (await api.socket("")).next()).toBe(2);
  await closed;
});

test("it surrounds the redirects, and each try has the jar's cookies of that moment", async () => {
  const base = await serve((request, response) => {
    if (request.url !== "/a") return echo(request, response);
    response.writeHead(302, { location: "/b", "set-cookie": `n=${request.headers.cookie ? 2 : 1}` }).end();
  });
  const seen = [];
  const api = base
    .withCookies()
    .withRedirects()
    .withMiddleware(async (request, next) => {
      seen.push(request.headers.cookie);
      await next(request);
      return next(request);
    });
  const { request } = await api.get("a");
  await api.get("b");
  expect([request.url, request.headers.cookie, seen]).toEqual([`${api.baseUrl}/b`, "n=2", [undefined, "n=2"]]);
});

test("it runs for each try of a poll, and for a clean-up", async () => {
  const methods = [];
  const base = await serve((_request, response) => sendJson(response, methods.length));
  const api = base.withMiddleware((request, next) => methods.push(request.method) && next(request));
  await api.poll("", { interval: 0 }).expect(200, match`2`);
  api.defer(Request.delete(""));
  await api.close();
  expect(methods).toEqual(["GET", "GET", "DELETE"]);
});

test("it may make requests of its own, and answer without calling next", async () => {
  const base = await serve(echo);
  await base
    .withMiddleware(() => base.get("other"))
    .get("")
    .expect(200, match`{ url: "/other", .. }`);
  const endless = base.withMiddleware(() => endless.get("token"));
  await expect(endless.get("")).rejects.toThrow("without end");
  const asking = base.withBearer(() => asking.post("token"));
  await expect(asking.get("")).rejects.toThrow("without end");
});

test.each([
  [async (request, next) => void (await next(request)), "Is a `return` missing?"],
  [() => new Response("x"), "but returned fetch's Response"],
  [async (request, next) => ({ ...(await next(request)) }), "but returned an object"],
  [(_request, next) => next(), "but got undefined. Write next(request)"],
  [(request, next) => next({ headers: request.headers }), "`method` is missing"],
  [changing({ header: {} }), "the field `header`"],
  [changing({ method: "G T" }), "is not an HTTP method"],
  [changing({ url: "/path" }), "must be absolute"],
  [changing({ url: 7 }), "must be a string or a URL"],
  [changing({ headers: [] }), "must be a plain object"],
  [adding({ a: "x\r\ny: z" }), "cannot hold a line break"],
  [adding({ a: Promise.resolve("x") }), "but is a Promise"],
  [(request) => request.headers.set("a", "b"), "headers: { ...request.headers,"],
  [async (request, next) => (await next(request)).headers.get("a"), 'Read one as headers["x-name"]'],
  [changing({ body: { a: 1 } }), "JSON.stringify"],
])("mistake %# is a TypeError", async (middleware, message) => {
  const error = await failureOf((await serve(echo)).withMiddleware(middleware).get("").ensure(200));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(message);
  expect(error.stack).toContain("middleware.test.js");
});

test("next takes a Headers", async () => {
  const api = (await serve(echo)).withMiddleware(changing({ headers: new Headers({ "X-A": "1" }) }));
  expect((await api.get("")).body.headers).toMatchObject({ "x-a": "1" });
});

describe("what it throws", () => {
  test.each([[new Error("mine")], ["text"], [undefined]])("reaches the test unchanged: %s", async (thrown) => {
    const stack = thrown?.stack;
    const base = await serve(echo);
    const fail = () => {
      throw thrown;
    };
    for (const api of [base.withMiddleware(fail), base.withBearer(async () => fail())]) {
      const uses = [api.get(""), api.ready(), api.events(""), api.lines(""), api.socket("")];
      for (const subject of [api.get(""), api.poll("")]) {
        uses.push(...["expect", "expectStatus", "ensure", "ensureStatus"].map((method) => subject[method](200)));
        uses.push(subject.expectResponse(match`_`), subject.ensureResponse(match`_`));
      }
      for (const failure of await Promise.all(uses.map(failureOf))) expect(failure).toBe(thrown);
      api.defer(Request.delete(""));
      expect(await failureOf(api.close())).toBe(thrown);
    }
    expect(thrown?.stack).toBe(stack);
  });

  test("is no unhandled rejection, and endless retries let the process end", async () => {
    const source = `import { Context } from "restest";
      const api = new Context("http://127.0.0.1:${await closedPort()}").withTimeout(50);
      api.withMiddleware(() => { throw new Error("mine"); }).get("");
      api.withMiddleware((request, next) => void next(request)).get("");
      const stubborn = api.withMiddleware(async (request, next) => { for (;;) await next(request).catch(() => {}); });
      console.log((await stubborn.get("").ensure(200)).error.code);`;
    expect(await runModule(source)).toBe("TIMEOUT");
  });

  test("a network error from next stays the request's failure", async () => {
    const seen = [];
    const api = new Context(`http://127.0.0.1:${await closedPort()}`).withMiddleware((request, next) =>
      next(request).catch((error) => seen.push(error) && Promise.reject(error)),
    );
    const { error } = await api.get("").ensure(200);
    expect(error).toBeInstanceOf(RequestError);
    expect(error).toBe(seen[0]);
    expect(firstFrame(error)).toContain("middleware.test.js");
    await api.poll("", { timeout: 200, interval: 0 }).ensure(200);
    expect(seen.length).toBeGreaterThan(2);
  });
});

test("one timeout covers every try, a middleware that hangs and a token that never comes", async () => {
  const base = (await serve((_request, response) => setTimeout(() => response.end(), 40))).withTimeout(100);
  const again = (request, next) => next(request).then(() => again(request, next));
  const lineOf = async (api) => headline((await api.get("").ensure(200)).error);
  expect(await lineOf(base.withMiddleware(again))).toContain("timed out after 100 ms");
  expect(await lineOf(base.withMiddleware(never))).toBe("GET /: timed out after 100 ms in a middleware");
  expect(await lineOf(base.withBearer(never))).toContain("waiting for the function given to withBearer()");
});

test("close ends a middleware that waits, and nothing is sent afterwards", async () => {
  const arrived = vi.fn(echo);
  let sendLate;
  const api = (await serve(arrived)).withMiddleware((request, next) => {
    sendLate = () => next(request);
    return never();
  });
  const own = new Context(api.baseUrl).withMiddleware(never);
  const runs = [api.get(""), own.get("")].map(failureOf);
  await vi.waitFor(() => expect(sendLate).toBeDefined());
  await Promise.all([api.close(), own.close()]);
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual(["ECONNABORTED", "ECONNABORTED"]);
  await expect(sendLate()).rejects.toThrow("nothing was sent");
  expect(arrived).not.toHaveBeenCalled();
});

test("a report shows what was really sent, without its credentials", async () => {
  const base = await answering('{"echo":"sig-0123456 tok-0123456 old-0123456"}');
  const api = base.withBearer("old-0123456").withMiddleware((request, next) => {
    const headers = { ...request.headers, "x-signature": "sig-0123456", authorization: "Bearer tok-0123456", n: 1 };
    return next({ method: "PUT", url: `${request.url}/v2`, headers, body: '{"password": "pw-0123456"}' });
  });
  const { message } = await failureOf(api.post("a", {}).expect(201));
  expect(message).toMatch(/^PUT \/a\/v2 → 200/);
  expect(message).toContain("-H 'x-signature: [redacted]' -H 'n: 1'");
  expect(message).toContain('{"password": "[redacted]"}');
  expect(message).not.toContain("0123456");
  const form = await failureOf(
    api
      .withMiddleware(passThrough)
      .post("", formOf({ password: "pw-0123456" }))
      .expect(201),
  );
  expect(form.message).not.toContain("0123456");
});

describe("withBearer(fn)", () => {
  const sent = async (run) => (await run).body.headers.authorization;

  test("is asked before each exchange and ahead of middleware, unless something overrides it", async () => {
    let asked = 0;
    const api = (await serve(echo)).withBearer(async () => `t${++asked}`);
    expect([await sent(api.get("")), await sent(api.get(""))]).toEqual(["Bearer t1", "Bearer t2"]);
    expect(await sent(api.get("").withBearer(undefined))).toBeUndefined();
    expect(await sent(api.withHeader("Authorization", "x").get(""))).toBe("x");
    expect(await sent(api.get("").withBearer(() => "own"))).toBe("Bearer own");
    const copying = api.withMiddleware((request, next) =>
      adding({ copy: request.headers.authorization })(request, next),
    );
    expect((await copying.get("")).body.headers.copy).toBe("Bearer t3");
  });

  test.each([[undefined], [null], [7], [{ token: "t" }], [""], ["a\nb"]])("refuses %j", async (token) => {
    const api = (await serve(echo)).withBearer(() => token);
    await expect(api.get("").ensure(200)).rejects.toThrow(TypeError);
  });
});
