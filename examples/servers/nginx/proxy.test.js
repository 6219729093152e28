// nginx proxies to a stub, so the tests see both sides of it: what it passes on, and what it makes of the answer.
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Context, freePort, match, stub } from "restest/strict";

const upstream = await stub();
const folder = await mkdtemp(join(tmpdir(), "restest-nginx-"));
const port = await freePort();

const template = await readFile(new URL("proxy.conf", import.meta.url), "utf8");
await writeFile(join(folder, "nginx.conf"), template.replace("{port}", port).replaceAll("{upstream}", upstream.url));

const site = await Context.spawn("/usr/sbin/nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { port });

after(async () => {
  await site.close();
  await rm(folder, { recursive: true });
  await upstream.close();
});

test("the path and the headers are rewritten, both ways", async () => {
  upstream.on(match`{ method: "POST", path: "/v1/books", body: { title @ String } }`, ({ title }) => ({
    status: 201,
    headers: { location: `${upstream.url}/v1/books/7`, "x-powered-by": "Express" },
    body: { id: 7, title },
  }));

  await site
    .post("api/books?draft=1", { title: "Dune" })
    .withHeader("x-internal", "yes")
    .expectResponse(match`{
      status: 201,
      headers: { "x-powered-by": absent },
      location: "${site.baseUrl}/api/books/7",
      body: { id: 7, title: "Dune" },
    }`);

  await upstream.expect(
    match`{ query: { draft: "1" }, headers: { "x-forwarded-for": "127.0.0.1", "x-internal": absent } }`,
  );
});

test("an upstream that hangs up gives a 502", async () => {
  upstream.on(match`{ path: "/v1/broken" }`, "hang-up");

  await site.get("api/broken").expect(502);
});

test("an upstream that is slow gives a 504", async () => {
  upstream.on(match`{ path: "/v1/slow" }`, { delay: 60_000 });

  await site.get("impatient/slow").expect(504);
});
