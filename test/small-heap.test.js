import { gzipSync } from "node:zlib";
import { Context } from "restest";
import { afterAll, expect, test } from "vitest";
import { node, restest } from "./support/process.js";

const MIB = 2 ** 20;
const env = { NODE_OPTIONS: "--max-old-space-size=512" };
const member = gzipSync(Buffer.alloc(16 * MIB));

const ROUTES = {
  "/bomb": [{ "content-encoding": "gzip" }, Buffer.concat(Array(256).fill(member))],
  "/headers": [{ "x-big": "a".repeat(300_000) }, ""],
  "/codings": [{ "content-encoding": Array(6).fill("gzip").join() }, member],
  "/digits": [{ "content-type": "application/json" }, "9".repeat(5_000_000)],
  "/loop": [{ location: "/loop" }, "", 302],
};
const server = await Context.serve((request, response) => {
  const [headers, body, status = 200] = ROUTES[request.url] ?? [{ "content-type": "text/event-stream" }];
  response.writeHead(status, headers);
  if (body !== undefined) return response.end(body);
  const pour = () => response.write(Buffer.alloc(MIB, "a"), (error) => error || pour());
  return pour();
});
afterAll(() => server.close());

test.concurrent.each([
  ['match("1 | ".repeat(25_000_000))', "limit of 1 MB"],
  ['match("[".repeat(1_000_000))', "limit of 200 levels"],
  ['match("!".repeat(1_000_000))', "limit of 200 levels"],
  ["match`${deep(1_000_000)}`", "limit of 200 levels"],
  ['patterns({ T: "Vec<T>" })`T`(deep(1_000_000))', "limit of 1,000 levels"],
  ["match`Vec<String>`(Array(10_000_000).fill(0))", "at least 249,990 more mismatches"],
  ['api.get("bomb").expect(200)', "limit of 128 MiB"],
  ['api.get("endless").expect(200)', "limit of 128 MiB"],
  ['(await api.events("endless")).next()', "limit of 128 MiB"],
  ['(await api.lines("endless")).next()', "limit of 128 MiB"],
  ['api.get("headers").expect(200)', "256 KiB"],
  ['api.get("codings").expectStatus(200)', "more than 5 content codings"],
  ['api.get("digits").expectStatus(200)', "limit of 10,000 digits"],
  ['api.withRedirects().get("loop").expect(200)', "limit of 20 redirects"],
])("under a 512 MB heap, %s is refused", async (expression, words) => {
  const program = `import { Context, match, patterns } from "restest";
    const api = new Context("${server.baseUrl}");
    const deep = (levels) => Array.from({ length: levels }).reduce((inner) => [inner], []);
    try { await ${expression}; } catch (error) { console.log(error.name, error.message); }`;
  const { status, stdout } = await node(["--input-type=module", "--eval", program], { env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^(?:Pattern|Match|Request)Error /);
  expect(stdout).toContain(words);
});

test("under a 512 MB heap, the command refuses input past its limit", async () => {
  const { status, stderr } = await restest(["infer"], { env, input: Buffer.alloc(129 * MIB, " ") });
  expect([status, stderr]).toEqual([2, "restest: standard input is past the limit of 128 MiB\n"]);
});
