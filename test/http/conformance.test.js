// Whatever works over one version of HTTP works over the other. Every test here runs once for each way to connect.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { PassThrough, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Context, match, Request, RequestError } from "restest";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf, headline } from "./support/outcomes.js";
import { certificate, closedPort, echo, flood, listen, sendJson } from "./support/servers.js";

const ca = certificate("ca");
const identity = { cert: certificate("server"), key: certificate("server-key") };
const ROOMY_1 = { maxHeaderSize: 1 << 20 };
const ROOMY_2 = { maxHeaderListPairs: 2000, maxSendHeaderBlockLength: 1 << 20, maxSessionMemory: 100 };

const WAYS = [
  { name: "HTTP/1.1", version: "1.1", scheme: "http", create: () => http.createServer(ROOMY_1) },
  { name: "HTTP/2", version: "2.0", scheme: "http", asksForHttp2: true, create: () => http2.createServer(ROOMY_2) },
  {
    name: "HTTP/2 over TLS",
    version: "2.0",
    scheme: "https",
    asksForHttp2: true,
    create: () => http2.createSecureServer({ ...identity, ...ROOMY_2 }),
  },
  {
    name: "HTTP/1.1 over TLS, when HTTP/2 was offered",
    version: "1.1",
    scheme: "https",
    asksForHttp2: true,
    create: () => https.createServer({ ...identity, ...ROOMY_1 }),
  },
];

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "PROPFIND", "PURGE"];

async function* chunks(...parts) {
  for (const part of parts) yield part;
}

function formOf(name, value) {
  const form = new FormData();
  form.append(name, value);
  return form;
}

/** A name, a way to make the body, and its bytes as Latin-1. */
const BODIES = [
  ["no body", () => undefined, ""],
  ["JSON", () => ({ a: 1 }), '{"a":1}'],
  ["text", () => "é", "Ã©"],
  ["empty text", () => "", ""],
  ["bytes", () => Uint8Array.of(0, 255), "\0ÿ"],
  ["no bytes", () => new Uint8Array(), ""],
  ["a form", () => new URLSearchParams({ a: "b c" }), "a=b+c"],
  ["a multipart form", () => formOf("a", "b"), expect.stringContaining('name="a"\r\n\r\nb\r\n')],
  ["a blob", () => new Blob(["ab"]), "ab"],
  ["an empty blob", () => new Blob([]), ""],
  ["a file", () => new File(["ab"], "a.txt"), "ab"],
  ["a Node stream", () => Readable.from(["a", Buffer.from("b")]), "ab"],
  ["an empty stream", () => Readable.from([]), ""],
  ["a web stream", () => new Blob(["ab"]).stream(), "ab"],
  ["a generator", () => chunks("é", "", Uint8Array.of(98)), "Ã©b"],
];

const digest = (bytes) => createHash("sha1").update(bytes).digest("hex");

describe.each(WAYS)("$name", ({ version, scheme, asksForHttp2, create }) => {
  const contextAt = (port) => new Context(`${scheme}://127.0.0.1:${port}`).withConnection({ ca, http2: asksForHttp2 });

  async function serving(handler) {
    const api = contextAt(await listen(create().on("request", handler)));
    onTestFinished(() => api.close());
    return api;
  }

  /** A context for a server that counts its connections. */
  async function counting(handler) {
    const sockets = [];
    const server = create().on("request", handler);
    return { sockets, api: contextAt(await listen(server.on("connection", (socket) => sockets.push(socket)))) };
  }

  describe("a request", () => {
    test.each(METHODS)("%s carries each kind of body", async (method) => {
      let arrived;
      const api = await serving(async (request, response) => {
        const body = (await buffer(request)).toString("latin1");
        arrived = { version: request.httpVersion, method: request.method, body };
        response.end();
      });
      for (const [kind, make, body] of BODIES) {
        await api.run(new Request(method, "").withBody(make())).expect(200);
        expect(arrived, kind).toEqual({ version, method, body });
      }
    });

    test.each([
      ["POST", undefined, "0"],
      ["GET", undefined, undefined],
      ["DELETE", "", undefined],
      ["DELETE", "é", "2"],
      ["PUT", new Blob(["abc"]), "3"],
    ])("%s with %o states the length %s", async (method, body, length) => {
      const response = await (await serving(echo)).run(new Request(method, "").withBody(body));
      expect(response.body.headers["content-length"]).toBe(length);
    });

    test("keeps its path as written", async () => {
      const api = await serving(echo);
      for (const path of ["/", "//a//", "/a/../b/./c", "/a%2Fb%zz", "/a\\b|{c}", "/?", "/?a=1&a=[2]", "/*;x=:@"]) {
        expect((await api.get(path)).body.url).toBe(path);
      }
      expect((await api.get("café ?é")).body.url).toBe("/caf%C3%A9%20?%C3%A9");
    });

    test.each([
      ["x-latin", "café ÿ", "café ÿ"],
      ["x-empty", "", ""],
      ["x-padded", " \ta  b\t ", "a  b"],
      ["x-list", ["a", "b"], "a, b"],
      ["x-long", "x".repeat(60_000), "x".repeat(60_000)],
      ["x!#$%&'*+.^_`|~", "a", "a"],
      ["cookie", ["a=1", "b=2"], "a=1; b=2"],
      ["te", "trailers", "trailers"],
      ["trailer", "x-sum", "x-sum"],
      ["if-none-match", ['"a"', '"b"'], '"a", "b"'],
    ])("carries the header %s", async (name, value, arrives) => {
      expect((await (await serving(echo)).withHeader(name, value).get("")).body.headers[name]).toBe(arrives);
    });

    test("may have hundreds of headers, and over 64 KiB of them", async () => {
      let api = await serving(echo);
      for (let count = 0; count < 300; count++) api = api.withHeader(`x-${count}`, "v".repeat(300));
      expect((await api.get("")).body.headers["x-299"]).toHaveLength(300);
    });

    test.each([
      ["te", "gzip"],
      ["te", "gzip;q=0.5, Trailers"],
      ["te", ["trailers", "deflate"]],
      ["connection", "keep-alive"],
      ["connection", "close, te"],
      ["proxy-connection", "keep-alive"],
      ["http2-settings", "AAMAAABk"],
      ["authorization", ["Bearer a", "Bearer b"]],
      ["content-type", ["text/plain", "text/html"]],
      ["user-agent", ["a", "b"]],
      ["constructor", "a"],
      ["content-length", "002"],
    ])("is answered with %s: %s", async (name, value) => {
      await (await serving(echo)).withHeader(name, value).post("", "ab").expect(200, match`{ body: "ab", .. }`);
    });

    test("names the host that the header gives", async () => {
      const { headers } = (await (await serving(echo)).withHeader("host", "localhost:1").get("")).body;
      expect(headers[":authority"] ?? headers.host).toBe("localhost:1");
    });

    test.each([
      ["host", ["a", "b"]],
      ["host", "[::1"],
      ["content-length", "-1"],
      ["content-length", ["2", "2"]],
      ["connection", "a b"],
      ["connection", ["close", "close"]],
    ])("is refused with %s: %s", async (name, value) => {
      const error = await failureOf((await serving(echo)).withHeader(name, value).post("", "ab"));
      expect([error.code, headline(error)]).toEqual(["EINVAL", expect.stringContaining(`the header ${name} must`)]);
    });

    test("must be as long as its content-length says", async () => {
      const api = await serving(echo);
      for (const make of [() => "abc", () => new Blob(["abc"]), () => chunks("a", "bc"), () => Readable.from("abc")]) {
        const post = (length) => api.withHeader("content-length", length).post("", make());
        await post(3).expect(200, match`{ body: "abc", headers: { "content-length": "3", .. }, .. }`);
        for (const length of [2, 4]) expect((await failureOf(post(length))).code).toBe("EINVAL");
      }
    });

    test("may be large", async () => {
      const api = await serving(async (request, response) => response.end(digest(await buffer(request))));
      const bytes = randomBytes(11 << 20);
      for (const body of [bytes, chunks(bytes)]) expect((await api.put("", body)).text).toBe(digest(bytes));
    });
  });

  describe("an upload", () => {
    test.each([
      ["bytes", () => Buffer.alloc(11 << 20)],
      ["a blob", () => new Blob([Buffer.alloc(11 << 20)])],
      ["a stream", () => chunks(Buffer.alloc(11 << 20), Buffer.alloc(11 << 20))],
    ])("of %s may be refused early, and the next request is served", async (_kind, make) => {
      const api = await serving((request, response) => sendJson(response, [1], request.method === "GET" ? 200 : 413));
      for (let count = 0; count < 2; count++) expect(await api.post("", make()).expectStatus(413)).toEqual([1]);
      await api.get("").expect(200);
    });

    test("that has stalled is destroyed by an early answer, and by a timeout", async () => {
      const api = await serving((request, response) => request.url === "/silent" || response.writeHead(413).end());
      const [refused, late] = [new PassThrough(), new PassThrough()];
      for (const stream of [refused, late]) stream.write("a");
      await api.post("", refused).expect(413);
      expect((await failureOf(api.withTimeout(150).post("silent", late))).code).toBe("TIMEOUT");
      await expect.poll(() => [refused.destroyed, late.destroyed]).toEqual([true, true]);
    });

    /** A server that answers 202 at once, and tells how many bytes it then reads. */
    async function accepting() {
      let onArrived;
      const size = new Promise((resolve) => {
        onArrived = resolve;
      });
      const api = await serving((request, response) => {
        let count = 0;
        request.on("data", (chunk) => {
          count += chunk.length;
        });
        request.on("end", () => onArrived(count));
        response.writeHead(202).end("queued");
      });
      return { api, size };
    }

    // Together, two are more than a socket's buffers hold, and more than a blob that is read into memory.
    const half = Buffer.alloc((8 << 20) + 1);

    test.each([
      ["bytes", "POST", () => Buffer.concat([half, half])],
      ["bytes", "DELETE", () => Buffer.concat([half, half])],
      ["a large blob", "PUT", () => new Blob([half, half])],
      ["a Node stream", "POST", () => Readable.from([half, half])],
      ["a generator", "POST", () => chunks(half, half)],
    ])("of %s in a %s arrives whole though the server accepts it first", async (_kind, method, make) => {
      const { api, size } = await accepting();
      await api.run(new Request(method, "").withBody(make())).expect(202, match`"queued"`);
      expect(await size).toBe(half.length * 2);
      await api.get("").expect(202);
    });

    test("that stands still holds back no response, and leaves once it moves again", async () => {
      const { api, size } = await accepting();
      const waiting = new PassThrough();
      waiting.write("a");
      let unread;
      const deaf = await serving((request, response) => {
        unread = request.once("data", () => request.pause() && response.end());
      });
      await Promise.all([
        api.post("", waiting).expect(202, match`"queued"`),
        deaf.post("", Buffer.concat([half, half])).expect(200),
      ]);
      waiting.end("b");
      expect(await size).toBe(2);
      await once(unread.resume(), "end");
    });

    test("that was accepted and then runs out of time or breaks fails the test", async () => {
      const { api } = await accepting();
      const stalled = new PassThrough();
      stalled.write("a");
      const late = await failureOf(api.withTimeout(200).post("", stalled).expect(202));
      expect(headline(late)).toContain("sending the rest of the request's body");
      await expect.poll(() => stalled.destroyed).toBe(true);
      for (const body of [failing(new Error("disk on fire")), Readable.from(failing(new Error("disk on fire")))]) {
        await expect(api.post("", body).expect(202)).rejects.toThrow("disk on fire");
      }
    });

    async function* failing(thrown) {
      yield "a";
      await sleep(30);
      throw thrown;
    }

    test.each([
      ["an error", () => failing(new Error("disk on fire")), "disk on fire"],
      ["a string", () => failing("disk on fire"), "disk on fire"],
      ["nothing", () => failing(undefined), "undefined"],
      ["an error of a Node stream", () => Readable.from(failing(new Error("disk on fire"))), "disk on fire"],
      ["a number for a chunk", () => chunks("a", 1), "type number"],
      ["an object for a chunk", () => Readable.from(["a", {}]), "instance of Object"],
    ])("that fails with %s says so, and never looks whole to the server", async (_how, make, cause) => {
      const whole = [];
      const api = await serving((request, response) => {
        request.on("error", () => {}).resume();
        request.on("end", () => {
          if (!request.aborted) whole.push(request.method);
          response.end();
        });
      });
      const error = await failureOf(api.post("", make()));
      expect(error).toBeInstanceOf(RequestError);
      expect(headline(error)).toContain(cause);
      await api.get("").expect(200);
      expect(whole).toEqual(["GET"]);
    });

    test("that is destroyed midway fails", async () => {
      const stream = new PassThrough();
      stream.write("a");
      const api = await serving(() => stream.destroy());
      await expect(api.post("", stream)).rejects.toThrow("a stream that was destroyed before its end (EIO)");
    });
  });

  describe("a response", () => {
    test.each([
      ["GET", 200, {}],
      ["GET", 200, { "content-length": 0 }],
      ["HEAD", 200, { "content-length": 10, "content-encoding": "gzip" }],
      ["DELETE", 204, {}],
      ["POST", 205, {}],
      ["GET", 304, { "content-length": 10, "content-encoding": "gzip" }],
      ["GET", 599, {}],
    ])("to %s with status %i and %o has no body", async (method, status, headers) => {
      const api = await serving((_request, response) => response.writeHead(status, headers).end());
      for (let count = 0; count < 3; count++) {
        const response = await api.run(new Request(method, ""));
        expect([response.status, response.text]).toEqual([status, ""]);
      }
    });

    test("may be large, and compressed", async () => {
      const bytes = randomBytes(3 << 20);
      const api = await serving(({ url }, response) => {
        if (url === "/gzip") response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(bytes, { level: 1 }));
        else response.end(bytes);
      });
      for (const path of ["plain", "gzip"]) expect(digest((await api.get(path)).bytes)).toBe(digest(bytes));
    });

    test("follows informational ones, whose headers are not its own", async () => {
      const api = await serving((request, response) => {
        response.writeContinue();
        response.writeEarlyHints({ link: "</a.css>; rel=preload" });
        response.writeContinue();
        return echo(request, response);
      });
      for (const body of [undefined, "a", chunks("a")]) {
        const { status, headers, body: echoed } = await api.post("", body);
        expect([status, headers.link, echoed.body]).toEqual([200, undefined, body ? "a" : ""]);
      }
    });

    test("keeps its trailers out of its headers and its body", async () => {
      const api = await serving((_request, response) => {
        response.write("ab");
        response.addTrailers({ "x-sum": "1" });
        response.end();
      });
      const { text, headers, trailers } = await api.get("");
      expect([text, headers["x-sum"], trailers]).toEqual(["ab", undefined, { "x-sum": "1" }]);
      await api.get("").expectResponse(match`{ trailers: { "X-Sum": "1" } }`);
    });

    test("keeps repeated, empty, Latin-1 and many headers, and shows no pseudo-header", async () => {
      const many = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`x-${index}`, "v".repeat(300)]));
      const sent = { "set-cookie": ["a=1", "b=2"], vary: ["a", "b"], "x-latin": "café", "x-empty": "", ...many };
      const { headers } = await (await serving((_request, response) => response.writeHead(200, sent).end())).get("");
      expect(headers).toMatchObject({ ...sent, vary: "a, b" });
      expect(Object.keys(headers).filter((name) => name.startsWith(":"))).toEqual([]);
    });

    test("is refused with more than 256 KiB of headers", async () => {
      const api = await serving((_request, response) => {
        response.writeHead(200, { "x-big": Array(300).fill("v".repeat(1000)) }).end();
      });
      const error = await failureOf(api.get(""));
      expect([error.code, headline(error)]).toEqual(["EPROTO", expect.stringContaining("limit of 256 KiB")]);
    });

    test.each([[{}], [{ "content-length": 10 }]])("with %o never passes if it is cut off", async (headers) => {
      const { api, sockets } = await counting((_request, response) => {
        response.writeHead(200, headers).write("[1]", () => setTimeout(() => sockets[0].destroy(), 20));
      });
      const error = await failureOf(api.get("").expect(200));
      expect([error.code, headline(error)]).toEqual(["ECONNRESET", expect.stringContaining("the body was cut off")]);
    });

    test("is held to the body limit", async () => {
      const api = await serving((_request, response) => flood(response, Buffer.alloc(16_384)));
      expect((await failureOf(api.withBodyLimit(100_000).get(""))).code).toBe("BODY_LIMIT");
    });

    test("redirects with its cookies, and a location is encoded once", async () => {
      const api = await serving((request, response) => {
        if (!/^\/\d+$/.test(request.url)) return echo(request, response);
        const headers = { location: Buffer.from("/café").toString("latin1"), "set-cookie": "a=1" };
        return response.writeHead(Number(request.url.slice(1)), headers).end();
      });
      const following = api.withRedirects().withCookies();
      await following.post("303", "x").expect(200, match`{ method: "GET", url: "/caf%C3%A9", body: "", .. }`);
      await following.delete("307", "x").expect(200, match`{ body: "x", headers: { cookie: "a=1", .. }, .. }`);
    });
  });

  describe("a stream", () => {
    test("gives events as they come, and closing it tells the server", async () => {
      let closed;
      const api = await serving((_request, response) => {
        closed = once(response, "close");
        response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n");
      });
      const events = await api.events("");
      await events.next();
      await events.close();
      expect(await closed).toEqual([]);
    });

    test("loses no line to a slow reader, though the server has closed the connection", async () => {
      const line = `"${"x".repeat(1000)}"\n`;
      const { api, sockets } = await counting((_request, response) => response.end(line.repeat(1200)));
      const lines = await api.lines("");
      await sleep(150);
      sockets[0].end();
      await sleep(30);
      let count = 0;
      for await (const _ of lines) count++;
      expect(count).toBe(1200);
    });

    test("holds the server back while nobody reads", async () => {
      let progress;
      const api = await serving((_request, response) => {
        progress = flood(response, `"${"x".repeat(16_000)}"\n`);
      });
      await api.lines("");
      await sleep(300);
      expect(progress.bytes).toBeLessThan(16 << 20);
    });
  });

  describe("a connection", () => {
    test("is reused, unless the request says close", async () => {
      const { api, sockets } = await counting(echo);
      for (let count = 0; count < 3; count++) await api.withHeader("connection", "close").get("").expect(200);
      expect(sockets).toHaveLength(3);
      for (let count = 0; count < 20; count++) await api.get("").expect(200);
      expect(sockets.length).toBeLessThanOrEqual(5);
    });

    test("that the server dropped while it was idle is replaced", async () => {
      const { api, sockets } = await counting(echo);
      for (let count = 0; count < 5; count++) {
        await api.post("", "a").expect(200);
        await sleep(5);
        for (const socket of sockets) socket.destroy();
        await sleep(5);
      }
      expect(sockets).toHaveLength(5);
    });

    test("serves each of many requests at once its own answer", async () => {
      const api = await serving(echo);
      const paths = Array.from({ length: 20 }, (_, index) => `/${index}`);
      expect(await Promise.all(paths.map(async (path) => (await api.get(path)).body.url))).toEqual(paths);
    });

    test("that is refused or dropped says so", async () => {
      expect((await failureOf(contextAt(await closedPort()).get(""))).code).toBe("ECONNREFUSED");
      const { api, sockets } = await counting(() => sockets[0].destroy());
      await expect(api.get("")).rejects.toThrow("closed the connection without answering (ECONNRESET)");
    });

    test("closes with its context, idle or not", async () => {
      const { api, sockets } = await counting((request, response) =>
        request.url === "/" ? response.end() : api.close(),
      );
      await Promise.all([api.get(""), api.get("")]);
      expect((await failureOf(api.get("close"))).code).toBe("ECONNABORTED");
      await expect.poll(() => sockets.every((socket) => socket.destroyed)).toBe(true);
    });

    test("times out at each stage, under fake timers too", async () => {
      const api = await serving(({ url }, response) => {
        if (url === "/") response.end();
        if (url === "/slow") response.write("a");
      });
      vi.useFakeTimers();
      onTestFinished(() => vi.useRealTimers());
      for (let count = 0; count < 4; count++) await api.get("").expect(200);
      await expect(api.withTimeout(150).get("silent")).rejects.toThrow("waiting for the response");
      await expect(api.withTimeout(150).get("slow")).rejects.toThrow("reading the body, with 1 byte in");
    });
  });
});
