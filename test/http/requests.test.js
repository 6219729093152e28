import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { Context, match, path, Request } from "restest";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failureOf } from "./support/outcomes.js";
import { echo, serve } from "./support/servers.js";

const arrived = (run) => run.expectStatus(200);

describe("addresses", () => {
  test.each(["get", "post", "put", "patch", "delete", "options"])("%s, short and long", async (verb) => {
    const api = await serve(echo);
    const expected = { method: verb.toUpperCase(), url: "/a", body: "" };
    expect(await arrived(api[verb]("a"))).toMatchObject(expected);
    expect(await arrived(api.run(Request[verb]("a")))).toMatchObject(expected);
  });

  test("HEAD and any other method", async () => {
    const api = await serve(echo);
    await api.head("a").expect(200, match`absent`);
    await api.run(Request.head("a")).expect(200, match`absent`);
    expect((await arrived(api.run(new Request("propfind", "a")))).method).toBe("PROPFIND");
  });

  test.each([
    ["/v1", "users", "/v1/users"],
    ["/v1/", "/users/", "/v1/users/"],
    ["/v1", "", "/v1"],
    ["", "", "/"],
    ["/v1", "?a=1", "/v1?a=1"],
    ["", "//elsewhere/x", "//elsewhere/x"],
    ["/v1", "a/../b\\c", "/v1/a/../b\\c"],
    ["", "a b/é#1?x=%zz", "/a%20b/%C3%A9%231?x=%zz"],
    ["/v1?key=1", "users?a=2", "/v1/users?key=1&a=2"],
  ])("under %j, %j arrives as %j", async (base, written, url) => {
    const { baseUrl } = await serve(echo);
    expect((await arrived(new Context(baseUrl + base).get(written))).url).toBe(url);
  });

  test("an absolute URL is used as it is", async () => {
    const [first, second] = [await serve(echo), await serve(echo)];
    const api = new Context(`${first.baseUrl.replace("//", "//ada:secret@")}/v1`);
    for (const url of [`${second.baseUrl}/x?y#z`, new URL(`${second.baseUrl}/x?y`)]) {
      const { headers, url: target } = await arrived(api.get(url));
      expect([target, `http://${headers.host}`, headers.authorization]).toEqual(["/x?y", second.baseUrl, undefined]);
    }
  });

  test("the base URL's query goes with a path, and not with an absolute URL", async () => {
    const [first, second] = [await serve(echo), await serve(echo)];
    const api = new Context(`${first.baseUrl}?key=1`);
    expect((await arrived(api.get("x"))).url).toBe("/x?key=1");
    expect((await arrived(api.get(`${second.baseUrl}/x`))).url).toBe("/x");
  });

  test("a port is from 1 to 65535", () => {
    expect([1, 65_535].map((port) => new URL(new Context().withPort(port).baseUrl).port)).toEqual(["1", "65535"]);
    for (const port of [0, 65_536]) expect(() => new Context().withPort(port)).toThrow("from 1 to 65535");
  });

  test("host and port", () => {
    expect(new Context().baseUrl).toBe("http://localhost");
    const base = new Context("http://localhost:8080/v1/");
    expect(base.withPort("81").baseUrl).toBe("http://localhost:81/v1");
    expect(base.withHost("api.test").baseUrl).toBe("http://api.test:8080/v1");
    expect(base.withHost("https://api.test/").baseUrl).toBe("https://api.test:8080/v1");
    expect(base.withHost("api.test:80").baseUrl).toBe("http://api.test/v1");
    expect(base.withHost("::1").baseUrl).toBe("http://[::1]:8080/v1");
  });
});

describe("settings", () => {
  test("the later and the more specific header wins, in any letter case", async () => {
    const api = (await serve(echo))
      .withHeader("X-A", "1")
      .withHeader("x-a", 2)
      .withHeader("x-b", "1")
      .withHeader("x-c", "1");
    const request = Request.get("").withHeader("X-B", ["3", 4n]).withHeader("x-c", undefined);
    const { headers } = await arrived(api.run(request.withHeader("user-agent", undefined)));
    expect([headers["x-a"], headers["x-b"], headers["x-c"], headers["user-agent"]]).toEqual([
      "2",
      "3, 4",
      undefined,
      undefined,
    ]);
  });

  test("the query of the context, the path and the request merge in that order", async () => {
    const api = (await serve(echo)).withQuery({ a: 1, b: 1, c: 1, d: 1 });
    const request = Request.get("?b=2&c=2&flag").withQuery({ c: ["x y", "&"], d: undefined, at: new Date(0) });
    expect((await arrived(api.run(request))).url).toBe("/?a=1&b=2&c=x%20y&c=%26&flag&at=1970-01-01T00%3A00%3A00.000Z");
    const repeated = Request.get("").withQuery(new URLSearchParams("a=2&a=3"));
    expect((await arrived(api.run(repeated))).url).toBe("/?a=2&a=3&b=1&c=1&d=1");
  });

  test("credentials", async () => {
    const api = await serve(echo);
    const sentBy = async (context) => (await arrived(context.get(""))).headers.authorization;
    expect(await sentBy(api.withBearer("t"))).toBe("Bearer t");
    expect(await sentBy(api.withBearer("t").withBearer(undefined))).toBeUndefined();
    expect(await sentBy(api.withBasicAuth("test", "123£"))).toBe("Basic dGVzdDoxMjPCow==");
    expect(await sentBy(new Context(api.baseUrl.replace("//", "//test:123%C2%A3@")))).toBe("Basic dGVzdDoxMjPCow==");
  });

  test("a range is asked for without compression", async () => {
    const api = await serve(echo);
    const runs = [
      api.withHeader("range", "bytes=0-1").get(""),
      api.run(Request.get("").withHeader("range", "bytes=0-1")),
    ];
    for (const run of runs) expect((await arrived(run)).headers["accept-encoding"]).toBe("identity");
  });

  test("several cookies go as one header", async () => {
    const api = (await serve(echo)).withHeader("cookie", ["a=1", "b=2"]);
    expect((await arrived(api.get(""))).headers.cookie).toBe("a=1; b=2");
  });

  test("nothing changes an original, and a request runs many times", async () => {
    const api = await serve(echo);
    const body = { n: 1 };
    const request = Request.post("").withBody(body);
    body.n = 2;
    api.withHeader("x-a", "1");
    request.withHeader("x-a", "1").withBody("other");
    for (const { headers, body: text } of [await arrived(api.run(request)), await arrived(api.run(request))]) {
      expect([headers["x-a"], text]).toEqual([undefined, '{"n":1}']);
    }
  });

  test("copies keep a subclass's methods", () => {
    class Shop extends Context {}
    expect(new Shop().withPort(1).withBearer("t")).toBeInstanceOf(Shop);
  });
});

describe("fromEnv", () => {
  afterEach(() => vi.unstubAllEnvs());

  test("reads the URL and the timeout", async () => {
    vi.stubEnv("RESTEST_BASE_URL", (await serve(() => {})).baseUrl);
    vi.stubEnv("RESTEST_TIMEOUT", "40");
    await expect(Context.fromEnv().get("")).rejects.toThrow("timed out after 40 ms");
  });

  test.each([
    [undefined, undefined, /RESTEST_BASE_URL is not set/],
    ["localhost:1", undefined, /RESTEST_BASE_URL must start with http/],
    ["http://localhost:1", "5s", /RESTEST_TIMEOUT must be a positive number/],
  ])("refuses %j and %j", (url, timeout, message) => {
    vi.stubEnv("RESTEST_BASE_URL", url);
    vi.stubEnv("RESTEST_TIMEOUT", timeout);
    expect(() => Context.fromEnv()).toThrow(message);
  });
});

describe("bodies", () => {
  async function* pieces() {
    yield "a";
    yield Buffer.from("b");
  }

  test.each([
    ["an object", { id: 2n ** 64n }, "application/json", '{"id":18446744073709551616}'],
    ["null", null, "application/json", "null"],
    ["zero", 0, "application/json", "0"],
    ["a string", '{"a":', "text/plain; charset=utf-8", '{"a":'],
    ["a view of bytes", new Uint8Array([1, 0, 255, 2]).subarray(1, 3), "application/octet-stream", "\0\xff"],
    ["an ArrayBuffer", new Uint8Array([65]).buffer, "application/octet-stream", "A"],
    ["a Blob", new Blob(["a,b"], { type: "text/csv" }), "text/csv", "a,b"],
    ["a form", new URLSearchParams({ a: "x y&" }), "application/x-www-form-urlencoded", "a=x+y%26"],
    ["a Node stream", Readable.from(pieces()), "application/octet-stream", "ab"],
    ["a web stream", new Blob(["ab"]).stream(), "application/octet-stream", "ab"],
    ["a generator", pieces(), "application/octet-stream", "ab"],
  ])("%s", async (_name, body, type, text) => {
    const api = await serve(echo);
    expect(await arrived(api.post("", body))).toMatchObject({ headers: { "content-type": type }, body: text });
  });

  test("withJson quotes a string, and a header overrides the type", async () => {
    const request = Request.patch("").withJson("a").withHeader("Content-Type", "application/merge-patch+json");
    const { headers, body } = await arrived((await serve(echo)).run(request));
    expect([headers["content-type"], body]).toEqual(["application/merge-patch+json", '"a"']);
  });

  test("a multipart form with several files under one name, whatever type its context sets", async () => {
    const api = await serve({
      async fetch(request) {
        const form = await request.formData();
        const files = await Promise.all(form.getAll("file").map(async (it) => [it.name, it.type, await it.text()]));
        return Response.json({ title: form.get("title"), files });
      },
    });
    const form = new FormData();
    form.append("title", "Résumé");
    form.append("file", new Blob(["one"], { type: "text/plain" }), "a.txt");
    form.append("file", new Blob(["two"], { type: "text/csv" }), "b.csv");
    const request = Request.post("").withBody(form);
    const expected = match`{ title: "Résumé", files: [("a.txt", "text/plain", "one"), ("b.csv", "text/csv", "two")] }`;
    await api.withHeader("content-type", "application/json").run(request).expect(200, expected);
    await api.run(request.withHeader("content-type", "multipart/form-data")).expect(200, expected);
  });

  test("GraphQL", async () => {
    const api = await serve(echo);
    const { method, url, body } = await arrived(api.run(Request.graphql("{ me }", { id: 1 })));
    expect([method, url, body]).toEqual(["POST", "/graphql", '{"query":"{ me }","variables":{"id":1}}']);
    expect((await arrived(api.run(Request.graphql("{ me }", undefined, "v2")))).url).toBe("/v2");
  });

  test("bytes are sent as they were when they were given", async () => {
    const api = await serve(echo);
    const bytes = new Uint8Array([97, 98]);
    const requests = [bytes, bytes.buffer].map((body) => Request.post("").withBody(body));
    bytes.fill(120);
    for (const request of requests) expect((await arrived(api.run(request))).body).toBe("ab");
  });

  test("a stream is sent once", async () => {
    const api = await serve(echo);
    const request = Request.post("").withBody(Readable.from(["a"]));
    await api.run(request).expect(200);
    expect((await failureOf(api.run(request))).code).toBe("STREAM_REUSED");
  });

  test("a stream that fails is the request's failure", async () => {
    const api = await serve(echo);
    async function* failing() {
      yield "a";
      throw new Error("the disk is gone");
    }
    expect((await failureOf(api.post("", createReadStream("no-such-file")))).code).toBe("ENOENT");
    await expect(api.post("", failing())).rejects.toThrow("the disk is gone");
  });
});

test.each([
  [() => Request.get("").withHeader("x-a", "1\r\nx-b: 2"), "The header x-a cannot hold a line break"],
  [() => Request.get("").withBearer("a\n"), "The header authorization cannot hold a line break"],
  [() => Request.get("").withHeader("x-a", "€"), "cannot hold the character \\u20ac"],
  [() => Request.get("").withHeader("x-key: 1234", ""), 'name cannot start "x-key:"'],
  [() => Request.get("").withHeader("x-a", null), "but is null"],
  [() => Request.get("").withHeader("transfer-encoding", "chunked"), "belongs to the connection"],
  [() => Request.get("").withQuery({ a: new Map() }), 'The query parameter "a" must be'],
  [() => Request.get("").withQuery("a=1"), "A query must be an object"],
  [() => Request.get("").withTimeout(0), "positive number of milliseconds, but is 0"],
  [() => Request.get("").withBasicAuth("a:b", "c"), "colon"],
  [() => Request.get(undefined), "A request's path must be a string or a URL, but is undefined"],
  [() => Request.get("ftp://localhost/a"), "starts with ftp://"],
  [() => Request.post("").withJson(undefined), "A JSON body cannot be undefined"],
  [() => Request.post("").withBody(Promise.resolve()), "Is an `await` missing?"],
  [() => Request.post("").withBody(new Map()), "A JSON body cannot be a Map"],
  [() => new Request("/users", "GET"), "The method comes first"],
  [() => new Context("localhost:8080"), "must start with http://"],
  [() => new Context("http://a:secret@b:port"), /^The URL has no valid host and port/],
  [() => new Context().withPort(70_000), "from 1 to 65535, but is 70000"],
  [() => new Context().withHost("a/b"), "A host has no path"],
  [() => new Context().run("users"), "such as Request.get(path), but is a string"],
  [() => new Context().withConnection({ socketpath: "a" }), "Did you mean `socketPath`?"],
  [() => new Context().withConnection({ ca: "ca.pem" }), "contents of a PEM file"],
  [() => new Context().withBodyLimit("1mb"), "a whole number"],
  [() => path(7), "The first argument of path() must be a string"],
])("bad input %# is a TypeError at the caller's line", (misuse, message) => {
  expect(misuse).toThrow(TypeError);
  expect(misuse).toThrow(message);
  try {
    misuse();
  } catch (error) {
    expect(error.stack.split("\n")[1]).toContain("requests.test.js");
  }
});

describe("what would be left out in silence is refused", () => {
  test("a body or options where none are taken", async () => {
    const api = await serve(echo);
    expect(() => Request.post("users", { name: "Ada" })).toThrow("Request.post(path) takes no further argument");
    expect(() => api.get("users", { headers: {} })).toThrow("get() takes no further argument, but got an object");
    expect(() => api.put("users", {}, { headers: {} })).toThrow("Use withHeader() or withQuery().");
    expect(["a", "b"].map(Request.get)).toHaveLength(2);
  });

  test("a promise or a run anywhere in a JSON body", async () => {
    const api = await serve(echo);
    for (const body of [{ owner: [Promise.resolve(1)] }, api.get("")]) {
      expect(() => api.post("", body)).toThrow("Is an `await` missing?");
    }
  });
});

test("withBasePath replaces the path, and keeps the server and its lifecycle", async () => {
  const api = await serve(echo);
  const v2 = api.withBasePath("/api/v1/").withBasePath("api/v 2");
  expect((await v2.get("/users")).body.url).toBe("/api/v%202/users");
  expect(["", "/"].map((root) => v2.withBasePath(root).baseUrl)).toEqual([api.baseUrl, api.baseUrl]);
  expect(() => api.withBasePath("http://localhost/v2")).toThrow("use withHost()");
  expect(() => api.withBasePath("v2?key=1")).toThrow("use withQuery()");
  expect(() => api.withBasePath(undefined)).toThrow("The base path must be a string");
  await v2.close();
  expect((await failureOf(api.get(""))).code).toBe("ECONNREFUSED");
});

test("a HEAD closes its connection, unless it asks for keep-alive", async () => {
  const api = await serve(({ headers }, response) => response.setHeader("x-asked", headers.connection).end());
  const asked = async (context) => (await context.head("")).headers["x-asked"];
  expect(await asked(api.withHeader("connection", "Keep-Alive"))).toBe("keep-alive");
  expect(await asked(api)).toBe("close");
});
