import { Readable } from "node:stream";
import { Context, match, Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf } from "./support/outcomes.js";
import { echo, serve } from "./support/servers.js";

/** Sets the cookies in `set`, and redirects to `to` with `status`. With no `to`, it echoes. */
function steerable(request, response) {
  const query = new URL(request.url, "http://localhost").searchParams;
  response.setHeader("set-cookie", query.getAll("set"));
  if (!query.has("to")) return echo(request, response);
  request.resume();
  return response.writeHead(Number(query.get("status") ?? 302), { location: query.get("to") }).end("moved");
}

const steer = (query, method = "GET") => new Request(method, "go").withQuery(query);
const cookieAt = async (api, path = "") => (await api.get(path).expectStatus(200)).headers.cookie;

describe("cookies", () => {
  test("are off by default", async () => {
    const api = await serve(steerable);
    await api.run(steer({ set: "a=1" }));
    expect(await cookieAt(api)).toBeUndefined();
  });

  test("are shared by later copies, and by nothing else", async () => {
    const api = await serve(steerable);
    const [ada, bob] = [api.withCookies(), api.withCookies()];
    await Promise.all([ada.withTimeout(9000).run(steer({ set: "who=ada" })), bob.run(steer({ set: "who=bob" }))]);
    const seen = await Promise.all([ada, bob, api, ada.withCookies()].map((each) => cookieAt(each)));
    expect(seen).toEqual(["who=ada", "who=bob", undefined, undefined]);
  });

  test("can be in the jar from the start, for the context's host, until the server replaces them", async () => {
    const server = await serve(steerable);
    const api = server.withBasePath("shop").withCookies({ sid: "a b=c", "__Host-n": 7 });
    expect(await cookieAt(api.withBasePath(""), "other")).toBe("sid=a b=c; __Host-n=7");
    expect(await cookieAt(api.withHost("localhost"))).toBeUndefined();
    await api.run(steer({ set: "sid=new; Path=/" }));
    expect(await cookieAt(api)).toBe("sid=new; __Host-n=7");
  });

  test.each([
    ["sid=1", "must be an object"],
    [{ sid: undefined }, 'The cookie "sid" must be a string'],
    [{ sid: "1; admin=1" }, "cannot hold a semicolon"],
    [{ sid: "1\r\nx: y" }, "a control character"],
    [{ "a=b": "1" }, "A cookie's name"],
  ])("cannot start as %j", (cookies, message) => {
    expect(() => new Context().withCookies(cookies)).toThrow(message);
  });

  test("follow path, domain and expiry, and loopback counts as secure", async () => {
    const api = (await serve(steerable)).withCookies();
    const set = ["s=1; Secure; HttpOnly", "p=2; Path=/admin", "d=3; Domain=other.test", "gone=4", "not a cookie"];
    await api.run(steer({ set }));
    await api.run(steer({ set: "gone=; Max-Age=0" }));
    expect([await cookieAt(api), await cookieAt(api, "admin/%zz")]).toEqual(["s=1", "p=2; s=1"]);
  });

  test("give way to a written cookie of the same name", async () => {
    const api = (await serve(steerable)).withCookies();
    await api.run(steer({ set: ["a=1", "b=2"] }));
    expect(await cookieAt(api.withHeader("cookie", "a=mine"))).toBe("a=mine; b=2");
  });

  test("of each redirect are stored under its own host", async () => {
    const api = (await serve(steerable)).withCookies().withRedirects();
    const other = api.withHost("localhost");
    const { headers } = await api
      .run(steer({ set: "first=1", to: `${other.baseUrl}/?set=second=2` }))
      .expectStatus(200);
    expect([headers.cookie, await cookieAt(api), await cookieAt(other)]).toEqual([undefined, "first=1", "second=2"]);
  });
});

describe("redirects", () => {
  test("are off by default, and the report says how to follow one", async () => {
    const api = await serve(steerable);
    await api
      .withRedirects()
      .withRedirects(0)
      .run(steer({ to: "/a" }))
      .expect(302);
    await expect(api.run(steer({ to: "/a" })).expect(200)).rejects.toThrow("It redirects to /a. To follow it");
  });

  test.each([
    [301, "POST", "GET"],
    [302, "POST", "GET"],
    [302, "PUT", "PUT"],
    [303, "PUT", "GET"],
    [303, "DELETE", "GET"],
    [307, "POST", "POST"],
    [308, "PATCH", "PATCH"],
  ])("%i turns %s into %s", async (status, sent, arrives) => {
    const api = (await serve(steerable)).withRedirects();
    const response = await api.run(steer({ status, to: "end?é#fragment" }, sent).withBody({ a: 1 }));
    const { method, body, headers } = response.body;
    const kept = arrives === "GET" ? ["", undefined] : ['{"a":1}', "application/json"];
    expect([method, body, headers["content-type"]]).toEqual([arrives, ...kept]);
    expect(response.url).toBe(`${api.baseUrl}/end?%E9`);
  });

  test("303 leaves HEAD as it is", async () => {
    const methods = [];
    const api = await serve((request, response) => {
      methods.push(request.method);
      steerable(request, response);
    });
    await api
      .withRedirects()
      .run(steer({ status: 303, to: "/" }, "HEAD"))
      .expect(200);
    expect(methods).toEqual(["HEAD", "HEAD"]);
  });

  test.each([201, 300, 304, 305])("%i is no redirect, though it has a location", async (status) => {
    const api = (await serve(steerable)).withRedirects();
    expect((await api.run(steer({ status, to: "/" }))).status).toBe(status);
  });

  test("keep a written host header only while the origin stays", async () => {
    const [home, away] = [await serve(steerable), await serve(steerable)];
    const api = home.withHeader("host", "home.test").withRedirects();
    const hostAt = async (to) => (await api.run(steer({ to })).expectStatus(200)).headers.host;
    expect([await hostAt("/"), await hostAt(away.baseUrl)]).toEqual(["home.test", new URL(away.baseUrl).host]);
  });

  test("POST, 303 and the same URL is no loop, and carries the new cookie", async () => {
    const api = await serve((request, response) => {
      if (request.method === "GET") return echo(request, response);
      return response.writeHead(303, { location: "/login", "set-cookie": "s=1" }).end();
    });
    const run = api.withCookies().withRedirects().post("login", "x");
    expect(await run.expectStatus(200)).toMatchObject({ method: "GET", url: "/login", headers: { cookie: "s=1" } });
  });

  test("drop every secret header when the origin changes, for good", async () => {
    const [home, away] = [await serve(steerable), await serve(steerable)];
    const sent = {
      authorization: "a",
      cookie: "c=1",
      "x-api-key": "k",
      "x-auth-token": "t",
      "x-tenant": "n",
      "x-trace": "1",
    };
    const api = Object.entries(sent)
      .reduce((context, [name, value]) => context.withHeader(name, value), home)
      .withSecrets("X-Tenant")
      .withRedirects();
    const kept = async (to) => {
      const { headers } = await api.run(steer({ to })).expectStatus(200);
      return Object.keys(sent).filter((name) => name in headers);
    };
    expect(await kept("/")).toEqual(Object.keys(sent));
    expect(await kept(away.baseUrl)).toEqual(["x-trace"]);
    expect(await kept(`${away.baseUrl}/?to=${home.baseUrl}`)).toEqual(["x-trace"]);
  });

  test("are listed in the report", async () => {
    const api = (await serve(steerable)).withRedirects();
    const { message } = await failureOf(api.run(steer({ status: 301, to: "/a?to=/b" })).expect(200, match`[]`));
    expect(message).toContain(
      "  Followed 2 redirects:\n    301 Moved Permanently → GET /a?to=/b\n    302 Found → GET /b\n",
    );
  });

  test("stop at the limit", async () => {
    const api = await serve(steerable);
    await api.withRedirects(2).get("?to=%3Fto=/").expect(200);
    expect((await failureOf(api.withRedirects(1).get("?to=%3Fto=/"))).code).toBe("TOO_MANY_REDIRECTS");
    const loop = await serve((_request, response) => response.writeHead(302, { location: "/" }).end());
    await expect(new Context(loop.baseUrl).withRedirects().get("")).rejects.toThrow(
      /limit of 20 redirects.*… 15 more/s,
    );
  });

  test("cannot leave HTTP, or send a stream again", async () => {
    const api = (await serve(steerable)).withRedirects();
    await expect(api.run(steer({ to: "myapp://done" }))).rejects.toThrow(
      "the location myapp://done is not an HTTP URL",
    );
    const upload = steer({ status: 307, to: "/" }, "POST").withBody(Readable.from(["a"]));
    expect((await failureOf(api.run(upload))).code).toBe("STREAM_REUSED");
  });
});

test("a response lists the redirects that were followed", async () => {
  const api = await serve(steerable);
  const [first, second, last] = ["/go?status=301&to=b%3Fto%3Dc%23top", "/b?to=c", "/c"].map(
    (path) => api.baseUrl + path,
  );
  expect((await api.withRedirects().get(first)).redirects).toEqual([
    { status: 301, url: first, location: `${second}#top` },
    { status: 302, url: second, location: last },
  ]);
  await api.get(first).expectResponse(match`{ status: 301, redirects: [] }`);
  const followed = () => api.withRedirects().get(first);
  await followed().expectResponse(match`{ redirects: [{ status: 301 }, { location: ${last} }] }`);
  await expect(followed().expectResponse(match`{ redirects: [_] }`)).rejects.toThrow("$.redirects");
  await expect(followed().expectResponse(match`{ redirects: each({ to: absent }) }`)).rejects.toThrow("no field `to`");
});
