import { gzipSync } from "node:zlib";
import { Context } from "restest";
import { afterAll, expect, test } from "vitest";
import { node, restest } from "./support/process.js";

const MIB = 2 ** 20;
const env = { NODE_OPTIONS: "--max-old-space-size=512" };
const member = gzipSync(Buffer.alloc(16 * MIB));

const entities = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
const LAUGHS = `<!DOCTYPE a [<!ENTITY e0 "ha">${entities.join("")}]><a>&e10;</a>`;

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
  ["match`Vec<String>`(Array(10_000_000).fill(0))", "at least 250,000 of 10,000,000"],
  ['match`xpath("/a", _)`(laughs)', "limit of 1,000,000 characters that entities expand to"],
  ['match`xpath("/a", _)`("<a>".repeat(1_000_000))', "limit of 500 levels"],
  ['match`xpath("/a", _)`("<a/>".repeat(2_000_000))', "limit of 500,000 elements"],
  ['match`xpath("/a", _)`("a<?b?>".repeat(2_000_000))', "limit of 900,000 nodes"],
  ['match`xpath("/a", _)`("&lt;".repeat(2_000_000))', "limit of 1,000,000 references"],
  ['match`xpath("/a", _)`("<a>" + "名".repeat(11_000_000) + "</b>")', "characters on one line"],
  ['match`xpath("/a", _)`(crowdedTag())', "limit of 1,000 attributes"],
  ['match`xpath("count(/a/b)", _)`("<a>" + "<b/>".repeat(400_000) + "</a>")', "nodes to sort"],
  ['match`css("a", _)`(crowdedTag())', "limit of 1,000 attributes"],
  ['match`css("a", _)`("<div>".repeat(1_000_000))', "limit of 500 levels"],
  ['match`css("a", _)`("<p>".repeat(3_000_000))', "limit of 500,000 elements"],
  ['match`css("a", _)`("<p>".repeat(40_000_000))', "limit of 12,000,000 characters"],
  ['match`css("b", _)`("<b>".repeat(400) + "a".repeat(200_000))', "50,000,000 characters of selected text"],
  ['match`json(_)`("[".repeat(30_000_000) + "]".repeat(30_000_000))', "limit of 3,000,000 values"],
  ['match`lines(_)`("\\n".repeat(100_000_000))', "limit of 2,000,000 lines"],
  ['match`multipart(_)`("--b\\r\\n\\r\\n".repeat(10_000_000))', "limit of 10,000 parts"],
  [
    'match`multipart(_)`(("--b\\r\\n\\r\\n[" + "[],".repeat(500_000) + "1]\\r\\n").repeat(50) + "--b--")',
    "3,000,000 values",
  ],
  ['match`form(_)`("a&".repeat(10_000_000))', "limit of 1,000,000 fields"],
  ['match`form(_)`("+".repeat(100_000_000))', "limit of 32,000,000 characters"],
  ['match`base64(_)`("Y\\n".repeat(30_000_001))', "it is cut off"],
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
    const laughs = ${JSON.stringify(LAUGHS)};
    const crowdedTag = () => "<a" + Array.from({ length: 500_000 }, (_, n) => " a" + n + '=""').join("") + "/>";
    try { await ${expression}; } catch (error) { console.log(error.name, error.message); }`;
  const { status, stdout } = await node(["--input-type=module", "--eval", program], { env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^(?:Pattern|Match|Request)Error /);
  expect(stdout).toContain(words);
});

test("under a 512 MB heap, a fake value of a billion elements is refused", async () => {
  const program = `import { arbitrary, fake } from "restest/fake";
    import { jsonSchema } from "restest/openapi";
    for (const make of [fake, arbitrary])
      try { make(jsonSchema({ type: "array", minItems: 1e9 })); } catch (error) { console.log(error.message); }`;
  const { stdout } = await node(["--input-type=module", "--eval", program], { env });
  expect(stdout.match(/past the limit of 100,000 values/g)).toHaveLength(2);
});

test("under a 512 MB heap, the command refuses input past its limit", async () => {
  const { status, stderr } = await restest(["infer"], { env, input: Buffer.alloc(129 * MIB, " ") });
  expect([status, stderr]).toEqual([2, "restest: standard input is past the limit of 128 MiB\n"]);
});
