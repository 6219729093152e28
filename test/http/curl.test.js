import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { Request } from "restest";
import { describe, expect, test } from "vitest";
import { failureOf, run } from "./support/outcomes.js";
import { answering, serve } from "./support/servers.js";

test("the curl line decompresses and follows redirects where the request did", async () => {
  const curlOf = async (api) => (await failureOf(api.get("").expect(201))).message.split("\n").at(-1).trim();
  const [plain, compressed] = [await answering("{}"), await answering(gzipSync("{}"), { "content-encoding": "gzip" })];
  expect(await curlOf(plain)).toBe(`curl '${plain.baseUrl}/'`);
  expect(await curlOf(plain.withRedirects())).toBe(`curl '${plain.baseUrl}/' -L`);
  expect(await curlOf(compressed)).toBe(`curl '${compressed.baseUrl}/' --compressed`);
});

describe.skipIf(spawnSync("curl", ["--json", "1", "--version"]).status !== 0)("the curl line repeats", () => {
  const form = new FormData();
  form.append("note", "@it's;type=a");
  const awkward = 'it\'s "$(echo a)" `b` \\n %s é !';

  test.each([
    ["a GET", Request.get("a/../b[0]{c}").withQuery({ q: awkward })],
    ["a HEAD", Request.head("")],
    ["an empty POST", Request.post("")],
    ["headers", Request.delete("").withHeader("x-a", awkward).withHeader("x-b", "").withHeader("x-c", ["1", "2"])],
    ["JSON", Request.put("").withBody({ text: `${awkward}\n`, id: 2n ** 64n })],
    ["JSON of another type", Request.patch("").withBody([1]).withHeader("content-type", "application/json-patch+json")],
    ["text", Request.post("").withBody(`@${awkward}`)],
    ["text with controls", Request.post("").withBody(`-${awkward}\x1b[2J\r\n\u202e\n`)],
    ["a form", Request.post("").withBody(new URLSearchParams({ a: awkward }))],
    ["a multipart form", Request.post("").withBody(form)],
    ["bytes", Request.post("").withBody(Buffer.from([0, 49, 255, 10]))],
    ["a GET with a body", Request.get("").withBody("a").withHeader("content-type", undefined)],
  ])("%s", async (_name, request) => {
    const seen = [];
    const api = await serve(async (incoming, response) => {
      const body = Buffer.concat(await incoming.toArray()).toString("latin1");
      const own = Object.entries(incoming.headers).filter(([name]) => /^x-|^content-type/.test(name));
      const described = JSON.stringify([incoming.method, incoming.url, own.sort(), body]);
      const boundary = /boundary=(.*)/.exec(incoming.headers["content-type"])?.[1];
      seen.push(boundary ? described.replaceAll(boundary, "") : described);
      response.end();
    });
    const line = (await failureOf(api.run(request).expect(418))).message.split("\n").at(-1);
    expect(line).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    await run("sh", ["-c", line], { NO_PROXY: "*", no_proxy: "*" });
    expect(seen).toEqual([seen[0], seen[0]]);
  });
});
