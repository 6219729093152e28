import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createSecureServer } from "node:http2";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Context, Request } from "restest";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf, run } from "./support/outcomes.js";
import { answering, certificate, listen, serve } from "./support/servers.js";

test("the curl line decompresses and follows redirects where the request did", async () => {
  const curlOf = async (api) => (await failureOf(api.get("").expect(201))).message.split("\n").at(-1).trim();
  const [plain, compressed] = [await answering("{}"), await answering(gzipSync("{}"), { "content-encoding": "gzip" })];
  expect(await curlOf(plain)).toBe(`curl '${plain.baseUrl}/'`);
  expect(await curlOf(plain.withRedirects())).toBe(`curl '${plain.baseUrl}/' -L`);
  expect(await curlOf(compressed)).toBe(`curl '${compressed.baseUrl}/' --compressed`);
});

const lineOf = async (sent) => (await failureOf(sent.expect(418))).message.split("\n").at(-1);
const formOf = (...fields) => {
  const form = new FormData();
  for (const field of fields) form.append(...field);
  return Request.post("").withBody(form);
};

test.each([
  ["a HEAD with a body", Request.head("").withBody("a"), "curl cannot send the body of a HEAD request"],
  ["an empty form", formOf(), "curl cannot send a form with no fields"],
  ["a field with = in its name", formOf(["a=b", "1"], ["c", "2"]), 'curl cannot send the field named "a=b"'],
  ["an upload", formOf(["a", new File(["123"], "/etc/hosts")]), "field-1: an upload of 3 bytes"],
  ["a Blob", Request.post("").withBody(new Blob(["12"])), "body: a Blob of 2 bytes"],
])("the curl line has a comment for %s", async (_name, request, comment) => {
  expect((await lineOf((await answering("")).run(request))).split(" # ")[1]).toBe(comment);
});

test("the curl line has no -L that could misplace a method or a key, should the server redirect later", async () => {
  const api = (await answering("")).withRedirects();
  expect(await lineOf(api.delete(""))).not.toContain("-L");
  expect(await lineOf(api.withHeader("x-api-key", "k").get(""))).not.toContain("-L");
});

describe.skipIf(spawnSync("curl", ["--json", "1", "--version"]).status !== 0)("the curl line repeats", () => {
  beforeEach(() => void vi.stubEnv("RESTEST_REVEAL", "1"));
  afterEach(() => vi.unstubAllEnvs());

  /** Two origins that record what arrives. `?via=302,307x` redirects twice, the second time to the other origin. */
  async function recorder() {
    const seen = [];
    const handler = async (incoming, response) => {
      const body = Buffer.concat(await incoming.toArray()).toString("latin1");
      const { "user-agent": _agent, "accept-encoding": _codings, connection: _kept, ...headers } = incoming.headers;
      const boundary = /boundary=(.*)/.exec(headers["content-type"])?.[1];
      if (boundary) delete headers["content-length"];
      const described = JSON.stringify([incoming.method, incoming.url, Object.entries(headers).sort(), body]);
      // Some versions of Node write no line end after the last boundary.
      seen.push(boundary ? described.replaceAll(boundary, "").replace(/\\r\\n"]$/, '"]') : described);

      const query = new URL(incoming.url, "http://localhost").searchParams;
      const [hop, ...rest] = query.get("via")?.split(",") ?? [];
      if (query.has("cookie")) response.setHeader("set-cookie", `sid=${query.get("cookie")}`);
      const origin = hop?.endsWith("x") ? apis.find(({ baseUrl }) => !baseUrl.endsWith(headers.host)).baseUrl : "";
      if (hop) response.writeHead(Number.parseInt(hop, 10), { location: `${origin}/next?via=${rest}` });
      response.end();
    };
    const apis = [await serve(handler), await serve(handler)];
    return { api: apis[0], seen };
  }

  /** Runs the line in a folder that holds `files`. Gives the line, with what restest sent and what curl sent. */
  async function repeat(seen, sent, files = {}) {
    const line = await lineOf(sent);
    expect(line).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    const byRestest = seen.splice(0);
    const folder = mkdtempSync(join(tmpdir(), "restest-curl-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    await run("sh", ["-c", `cd "$0"; ${line}\ntrue`, folder], { NO_PROXY: "*", no_proxy: "*" });
    expect(byRestest).not.toEqual([]);
    return { line, byRestest, byCurl: seen };
  }

  const awkward = 'it\'s "$(echo a)" `b` \\n %s é !';
  const long = "x".repeat(5000);

  test.each([
    ["a GET", Request.get("a/../b[0]{c}").withQuery({ q: awkward })],
    ["a HEAD", Request.head("")],
    ["an empty POST", Request.post("")],
    ["an empty PUT with a type", Request.put("").withHeader("content-type", "a/b")],
    ["an empty text", Request.post("").withBody("")],
    ["another method", new Request("M-SEARCH", "")],
    ["headers", Request.delete("").withHeader("x-a", awkward).withHeader("x-b", "").withHeader("x-c", ["1", "2"])],
    ["a blank header and a host", Request.get("").withHeader("x-a", " ").withHeader("host", "api.test")],
    ["JSON", Request.put("").withBody({ text: `${awkward}\n`, id: 2n ** 64n })],
    ["JSON of another type", Request.patch("").withBody([1]).withHeader("content-type", "application/json-patch+json")],
    ["JSON with an accept", Request.post("").withBody([1]).withHeader("accept", "text/csv")],
    ["JSON with no accept", Request.post("").withBody([1]).withHeader("accept", undefined)],
    ["JSON with no type", Request.post("").withBody([1]).withHeader("content-type", undefined)],
    ["JSON with a character that does not print", Request.post("").withBody(["\u202e"])],
    ["text", Request.post("").withBody(`@${awkward}`)],
    ["text with controls", Request.post("").withBody(`-${awkward}\x1b[2J\r\n\u202e\n`)],
    ["long text", Request.post("").withBody(long), { body: long }],
    ["a form", Request.post("").withBody(new URLSearchParams({ a: `${awkward}\r\n\n` }))],
    ["a multipart form", formOf(["note", "@it's;type=a"], ["empty", ""], ['é"\n', "<a"])],
    ["fields with line ends", formOf(["a", "1\n2\r3\r\n4"], ["b", "1\n\n"], ["c", "\r"])],
    ["fields from files", formOf(["../a", long], ["b", "\0"]), { "field-1": long, "field-2": "\0" }],
    ["a form of another type", formOf(["a", "1"]).withHeader("content-type", "multipart/form-data; a=b")],
    ["a form with its type removed", formOf(["a", "1"]).withHeader("content-type", undefined)],
    [
      "uploads",
      formOf(
        ["a", new File(["1"], "a.txt")],
        ["b", new File(["2"], '../b;",é.png', { type: "text/csv;charset=utf-8" })],
      ),
      { "a.txt": "1", "field-2": "2" },
    ],
    ["bytes", Request.post("").withBody(Buffer.from([0, 49, 255, 10]))],
    ["a GET with a body", Request.get("").withBody("a").withHeader("content-type", undefined)],
  ])("%s", async (_name, request, files) => {
    const { api, seen } = await recorder();
    const { byRestest, byCurl } = await repeat(seen, api.run(request), files);
    expect(byCurl).toEqual(byRestest);
  });

  const starts = {
    GET: Request.get(""),
    HEAD: Request.head(""),
    DELETE: Request.delete(""),
    "an empty POST": Request.post(""),
    "a POST of JSON": Request.post("").withBody({ a: 1 }),
    "a POST of a form": Request.post("").withBody(new URLSearchParams("a=1")),
    "a POST of bytes": Request.post("").withBody(Buffer.from([0])),
    "a multipart POST": formOf(["a", "1\n"]),
    "a PUT": Request.put("").withBody("a"),
    "a GET with a body": Request.get("").withBody("a"),
    "a key": Request.get("").withHeader("x-api-key", "k"),
    "a token and a cookie": Request.get("").withBearer("t").withHeader("cookie", "a=1"),
    "a host": Request.get("").withHeader("host", "api.test"),
  };
  const routes = ["301", "303", "308", "302x", "307x,307x", "307,302,307"];

  test.each(Object.keys(starts).flatMap((name) => routes.map((via) => [name, via])))(
    "%s through %s",
    async (name, via) => {
      const { api, seen } = await recorder();
      const { byRestest, byCurl } = await repeat(seen, api.withRedirects().run(starts[name].withQuery({ via })));
      expect(byRestest).toHaveLength(via.split(",").length + 1);
      expect(byCurl).toEqual(byRestest);
    },
  );

  test("redirects up to the limit", async () => {
    const { api, seen } = await recorder();
    const { byRestest, byCurl } = await repeat(seen, api.withRedirects(1).get("?via=302,302,302"));
    expect(byCurl).toEqual(byRestest);
  });

  test("cookies that a redirect sets or replaces", async () => {
    const { api, seen } = await recorder();
    const browser = api.withCookies().withRedirects();
    for (const cookie of ["first", "second"]) {
      const { byRestest, byCurl } = await repeat(seen, browser.post(`?via=303&cookie=${cookie}`));
      expect(byRestest[1]).toContain(`sid=${cookie}`);
      expect(byCurl.splice(0)).toEqual(byRestest);
    }
  });

  test("only the first request of a long chain that curl would follow differently, and says so", async () => {
    const { api, seen } = await recorder();
    const { line, byRestest, byCurl } = await repeat(seen, api.withRedirects().delete("?via=303,302,302,302"));
    expect(byCurl).toEqual([byRestest[0]]);
    expect(line).toContain("# the first request only");
  });

  test.each([
    [false, "1.1"],
    [true, "2.0"],
  ])("the version of HTTP over TLS, with http2: %s", async (http2, version) => {
    const seen = [];
    const options = { cert: certificate("server"), key: certificate("server-key"), allowHTTP1: true };
    const server = createSecureServer(options, (incoming, response) =>
      response.end(String(seen.push(incoming.httpVersion))),
    );
    const api = new Context(`https://localhost:${await listen(server)}`).withConnection({
      ca: certificate("ca"),
      http2,
    });
    const { byRestest, byCurl } = await repeat(seen, api.get(""), { "ca.pem": certificate("ca") });
    expect([byRestest, byCurl]).toEqual([[version], [version]]);
  });
});
