import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http2";
import { match, Request } from "restest";
import { expect, onTestFinished, test, vi } from "vitest";
import { failureOf, run, runModule } from "./support/outcomes.js";
import { closedPort, echo, serve } from "./support/servers.js";

test("patterns alone load no HTTP code", async () => {
  const { stdout } = await run(process.execPath, ["test/http/support/patterns-only.cjs"]);
  expect(JSON.parse(stdout)).toEqual([]);
});

test("nothing keeps the process alive or touches its fetch, with everything left open", async () => {
  const printed = await runModule(`
    import { createServer } from "node:http";
    import { createRequire } from "node:module";
    import { Context } from "restest";
    const { WebSocketServer } = createRequire(process.cwd() + "/")("ws");
    const server = createServer((request, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\\n\\n");
      if (request.url === "/") response.end();
    });
    new WebSocketServer({ server });
    const agentBefore = globalThis[Symbol.for("undici.globalDispatcher.1")];
    const api = await Context.serve(server);
    await api.get("").expect(200);
    await (await api.events("feed")).next();
    await api.socket("");
    console.log(globalThis[Symbol.for("undici.globalDispatcher.1")] === agentBefore);`);
  expect(printed).toBe("true");
});

test("HTTP/2 keeps the process alive for a request, and not for an idle connection or an open stream", async () => {
  const server = createServer((request, response) => {
    response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n");
    if (request.url === "/") setTimeout(() => response.end(), 20);
  });
  const printed = await runModule(`
    import { Context } from "restest";
    const api = new Context("${(await serve(server)).baseUrl}").withConnection({ http2: true });
    for (let count = 0; count < 3; count++) await api.get("").expect(200);
    await (await api.events("feed")).next();
    await api.get("").expect(200);
    setTimeout(() => console.log("still running"), 2000).unref();
    console.log("done");`);
  expect(printed).toBe("done");
});

test("undici's client is bundled for HTTP/1.1 alone", () => {
  const folder = new URL("../../dist/chunks/", import.meta.url);
  const maps = readdirSync(folder).filter((name) => name.endsWith(".map"));
  const sources = maps.flatMap((name) => JSON.parse(readFileSync(new URL(name, folder), "utf8")).sources);
  expect(sources.flatMap((source) => /client-h\d/.exec(source) ?? [])).toEqual(["client-h1"]);
});

test("a failed run or ensure that nobody awaits is no unhandled rejection, but a failed expect is", async () => {
  const start = `import { Context } from "restest"; const api = new Context().withPort(${await closedPort()});`;
  await runModule(`${start} api.get(""); api.get("").ensure(200);`);
  expect((await failureOf(runModule(`${start} api.get("").expect(200);`))).stderr).toContain("refused the connection");
});

test("the heap stays flat with a new context for each request", async () => {
  const growth = await runModule(
    `import { Context } from "restest";
    const { baseUrl } = await Context.serve((request, response) => response.end("{}"));
    async function heapAfter(count) {
      for (let n = 0; n < count; n++) await new Context(baseUrl).get("users/" + n).expectStatus(200);
      gc();
      return process.memoryUsage().heapUsed;
    }
    const warm = await heapAfter(3000);
    console.log((await heapAfter(6000)) - warm);`,
    ["--expose-gc"],
  );
  expect(Number(growth)).toBeLessThan(1_000_000);
});

test("requests, timeouts, polls and streams ignore fake timers", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const api = await serve((request, response) => request.url === "/silent" || echo(request, response));
  for (let count = 0; count < 3; count++) await api.withCookies().post("", new FormData()).expect(200);
  expect((await failureOf(api.withTimeout(30).get("silent"))).code).toBe("TIMEOUT");
  await expect(api.poll(Request.get(""), { timeout: 300, interval: 5 }).expect(201)).rejects.toThrow(/\d+ tries/);
  await (await api.lines("")).expect(match`{ method: "GET", .. }`);
});

test("npm start runs the flow, shows one report and ends", async () => {
  const { stdout } = await run(process.execPath, ["examples/users/demo.js"]);
  expect(stdout).toMatch(/created.*read.*updated.*deleted.*expected "Lovelace", got "Hopper".*curl/s);
});

test("the task example passes", async () => {
  const { stdout } = await run(process.execPath, ["--test-reporter=tap", "examples/tasks/suite.js"]);
  expect(stdout).toMatch(/# pass 2\n# fail 0/);
});
