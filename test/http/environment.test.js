// What requests take from their surroundings and tell them: the log, proxies, ports and a spawned server's output.
import http from "node:http";
import { connect } from "node:net";
import { Readable } from "node:stream";
import { Context, freePort, match } from "restest";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf } from "./support/outcomes.js";
import { answering, closedPort, echo, listen, serve } from "./support/servers.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe("RESTEST_LOG", () => {
  async function logOf(level, send) {
    vi.stubEnv("RESTEST_LOG", level);
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true).mockClear();
    await send().ensure(200);
    return write.mock.calls.join("");
  }

  test("1 is a line for each exchange, and 2 adds headers and bodies, all redacted", async () => {
    const api = await answering('{"token":"SECRET-1","id":7}', {
      "content-type": "application/json",
      "Set-Cookie": "a=SECRET-2",
    });
    const send = () => api.post("a?api_key=SECRET-3", { password: "SECRET-4", n: 1 }).withBearer("SECRET-5");
    expect(await logOf("0", send)).toBe("");
    expect(await logOf("1", send)).toMatch(/^restest: POST http:\S+\/a\?api_key=\[redacted\] → 200 OK in \d+ ms\n$/);
    const detailed = await logOf("2", send);
    for (const part of ["> authorization: Bearer [redacted]", '"n":1', "< set-cookie: a=[redacted]", "id: 7"]) {
      expect(detailed).toContain(part);
    }
    expect(detailed).not.toContain("SECRET");
  });

  test("has failures, and each try of a middleware", async () => {
    const api = new Context(`http://127.0.0.1:${await closedPort()}`);
    const twice = api.withMiddleware((request, next) => next(request).catch(() => next(request)));
    expect(await logOf("1", () => twice.get(""))).toMatch(/^(?:restest: GET .*ECONNREFUSED.*\n){2}$/);
  });
});

describe("a proxy", () => {
  beforeEach(() => {
    for (const name of ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"])
      for (const each of [name, name.toLowerCase()]) vi.stubEnv(each, "");
  });

  /** It answers plain requests itself, and `CONNECT` with the status. */
  async function refusing(status, onRequest = echo) {
    const server = http
      .createServer(onRequest)
      .on("connect", (_request, socket) => socket.end(`HTTP/1.1 ${status} No\r\n\r\n`));
    return `127.0.0.1:${await listen(server)}`;
  }

  test.each([false, true])("that refuses CONNECT gets the request in plain form (http2: %s)", async (http2) => {
    const origin = `http://127.0.0.1:${await closedPort()}`;
    const api = new Context(origin).withConnection({ proxy: `http://ada:SECRET-1@${await refusing(405)}`, http2 });
    const headers = { host: origin.slice(7), "proxy-authorization": `Basic ${btoa("ada:SECRET-1")}` };
    for (const body of [Readable.from(["x"]), "x"]) {
      expect((await api.post("a?b", body)).body).toMatchObject({ url: `${origin}/a?b`, headers, body: "x" });
    }
    const { message } = await failureOf(api.get("").expect(201));
    expect(message).toContain(" --proxy 'http://[redacted]@");
    expect(message).not.toMatch(/--proxytunnel|SECRET/);
    await expect(api.get(origin.replace("http", "https"))).rejects.toThrow("refused a tunnel");
  });

  test("that cannot reach the server does not answer in its place", async () => {
    const proxy = `http://${await refusing(502, (_request, response) => response.writeHead(502).end())}`;
    const api = new Context(`http://127.0.0.1:${await closedPort()}`).withConnection({ proxy });
    await expect(api.get("")).rejects.toThrow(/refused a tunnel to \S+ with status 502/);
  });

  test.each(["HTTP_PROXY", "http_proxy"])("is read from %s, only with proxy: true", async (name) => {
    const api = await serve(echo);
    const tunnels = [];
    const proxy = http.createServer().on("connect", ({ url }, socket) => {
      tunnels.push(url);
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(connect(new URL(api.baseUrl).port, "127.0.0.1").on("error", () => {})).pipe(socket);
    });
    await api.withConnection({ proxy: true }).get("").expect(200);
    vi.stubEnv(name, `127.0.0.1:${await listen(proxy)}`);
    await api.get("").expect(200);
    expect(tunnels).toEqual([]);
    await api.withConnection({ proxy: true }).get("").expect(200);
    expect(tunnels).toEqual([new URL(api.baseUrl).host]);
  });

  test.each(["HTTPS_PROXY", "https_proxy"])("for https: is read from %s", async (name) => {
    const api = new Context(`https://127.0.0.1:${await closedPort()}`).withConnection({ proxy: true });
    vi.stubEnv(name, `http://${await refusing(403)}`);
    await expect(api.get("")).rejects.toThrow("with status 403");
    vi.stubEnv(name, "socks5://127.0.0.1:1");
    await expect(api.get("")).rejects.toThrow("HTTPS_PROXY must be a URL that starts with http://");
  });

  test.each([
    ["*", "127.0.0.1", true],
    ["other, 127.0.0.1", "127.0.0.1", true],
    ["127.0.0.0/8", "127.0.0.1", true],
    ["127.0.0.1:{port}", "127.0.0.1", true],
    ["127.0.0.1:1,0.1,::1,127.0.0.0/99", "127.0.0.1", false],
    ["LOCALHOST", "a.localhost", true],
    [".localhost", "localhost", true],
    ["host", "localhost", false],
  ])("NO_PROXY=%s spares %s: %s", async (list, host, isDirect) => {
    const api = (await serve(echo)).withHost(host).withConnection({ proxy: true });
    vi.stubEnv("HTTP_PROXY", await refusing(403));
    vi.stubEnv(isDirect ? "NO_PROXY" : "no_proxy", list.replace("{port}", new URL(api.baseUrl).port));
    expect((await api.get("")).body.url === "/").toBe(isDirect);
  });
});

describe("a spawned server", () => {
  const server = (port) => `console.log("started");
    require("node:http").createServer(({ url }, response) => {
      response.writeHead(Number(url.slice(1))).end();
      console.error("handled", url, process.env.DB_PASSWORD);
    }).listen(${port}, "127.0.0.1");`;

  test("takes a port from freePort, and refuses one that is in use", async () => {
    const ports = await Promise.all(Array.from({ length: 20 }, freePort));
    expect(new Set(ports).size).toBe(20);
    const [port] = ports;
    const start = (options) => Context.spawn(process.execPath, ["-e", server(port)], options);
    const api = await start({ port });
    onTestFinished(() => api.close());
    await api.get("200").expectResponse(match`{ url: ${`http://localhost:${port}/200`} }`);
    expect((await failureOf(start({ port }))).code).toBe("EADDRINUSE");
    await expect(start({ port: 0 })).rejects.toThrow("from 1 to 65535");
  });

  test("has its output on the context, and in the report of a 5xx", async () => {
    const api = await Context.spawn(process.execPath, ["-e", server("{port}")], { env: { DB_PASSWORD: "SECRET-1" } });
    onTestFinished(() => api.close());
    expect((await failureOf(api.get("404").expect(200))).message).not.toContain("handled");
    await expect.poll(() => api.withTimeout(1).output).toBe("started\nhandled /404 SECRET-1\n");
    const { message } = await failureOf(api.get("500").expect(200));
    expect(message).toContain("  The server printed during this request:\n    handled /500 [redacted]\n");
    expect(new Context().output).toBe("");
  });
});
