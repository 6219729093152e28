import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Context } from "restest";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/packed.js";
import { failureOf, headline } from "./support/outcomes.js";

const SUPPORT = fileURLToPath(new URL("support", import.meta.url));
const SERVER = `${SUPPORT}/family-server.js`;

async function start(args, options) {
  const api = await Context.spawn(process.execPath, args, options);
  onTestFinished(() => api.close());
  return api;
}

/** A zombie has ended, though a container's first process may never collect it. */
function isRunning(pid) {
  if (process.platform !== "linux") return /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid]).stdout);
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

const allEnd = (pids) => expect.poll(() => pids.filter(isRunning), { timeout: 5000 }).toEqual([]);

test("a server gets its port, arguments, variables and folder, and is waited for", async () => {
  const env = { SELF: "localhost:{port}", HOME: undefined };
  const api = await start(["family-server.js", "--port={port}"], { ready: "health", env, cwd: SUPPORT });
  const { port } = new URL(api.baseUrl);
  const { body } = await api.get("");
  expect(body).toMatchObject({ checks: 3, argv: [`--port=${port}`], cwd: SUPPORT });
  expect([body.env.PORT, body.env.SELF, body.env.HOME, body.env.PATH]).toEqual([
    port,
    `localhost:${port}`,
    undefined,
    process.env.PATH,
  ]);
});

test.each([{}, { STUBBORN: "1" }])("close leaves no child or grandchild, with %j", async (env) => {
  const api = await start([SERVER], { env });
  const { pids } = await api.get("").expectStatus(200);
  expect(pids.filter(isRunning)).toHaveLength(2);
  await api.close();
  expect(isRunning(pids[0])).toBe(false);
  await allEnd(pids);
});

test.each([
  ["ends with nothing closed", "", undefined],
  ["fails", 'throw new Error("failed")', undefined],
  ["is interrupted", "setTimeout(() => {}, 60_000)", "SIGINT"],
  ["is killed", "setTimeout(() => {}, 60_000)", "SIGKILL"],
])("nothing is left when the test process %s", async (_how, ending, signal) => {
  const source = `
    import { Context } from "restest";
    const api = await Context.spawn(process.execPath, [${JSON.stringify(SERVER)}], { env: { STUBBORN: "1" } });
    console.log(JSON.stringify((await api.get("")).body.pids));
    ${ending}`;
  const tester = spawn(process.execPath, ["--input-type=module", "--eval", source], { cwd: ROOT });
  const exited = once(tester, "exit");
  const pids = JSON.parse((await once(tester.stdout, "data"))[0]);
  if (signal) tester.kill(signal);
  expect((await exited)[1]).toBe(signal ?? null);
  await allEnd(pids);
});

test("an early exit shows the output, without credentials or escapes", async () => {
  const script = 'console.error("\\x1b[31mno database\\x1b[0m for", process.env.DB_PASSWORD); process.exit(3)';
  const error = await failureOf(start(["--eval", script], { env: { DB_PASSWORD: "hunter2-hunter2" } }));
  expect(error.code).toBe("SERVER_EXITED");
  expect(error.message).toMatch(
    /exited with code 3 before it was ready\n {2}Its output:\n {4}no database for \[redacted]$/,
  );
});

test("a later crash explains the request that it broke, and takes the grandchild with it", async () => {
  const api = await start([SERVER]);
  const { pids } = await api.get("").expectStatus(200);
  const error = await failureOf(api.get("crash"));
  expect(error.code).toBe("SERVER_EXITED");
  expect(error.message).toMatch(/^GET \/crash: the server exited with code 1.*the server fell over/s);
  await allEnd(pids);
});

test.each([302, 404])("a ready path that answers %i is asked again", async (status) => {
  const script = `let asked = 0;
    require("node:http")
      .createServer((_, response) => response.writeHead(++asked < 3 ? ${status} : 200).end(String(asked)))
      .listen(process.env.PORT, "127.0.0.1");`;
  const api = await start(["--input-type=commonjs", "--eval", script], { ready: "health" });
  expect((await api.get("")).text).toBe("4");
});

test("a server that never gets ready is a timeout that says what is missing", async () => {
  const [deaf, unwell] = await Promise.all([
    failureOf(start(["--eval", "console.log(process.pid); setTimeout(() => {}, 60_000)"], { timeout: 3000 })),
    failureOf(start([SERVER], { ready: "never", timeout: 3000 })),
  ]);
  expect([deaf.code, unwell.code]).toEqual(["TIMEOUT", "TIMEOUT"]);
  expect(headline(deaf)).toMatch(/is not ready after 3,000 ms: nothing listens on port \d+/);
  expect(headline(unwell)).toContain("GET /never → 503 Service Unavailable");
  await allEnd([Number(/\d+$/.exec(deaf.message)[0])]);
});

test("a command that cannot start, and bad arguments, are named", async () => {
  await expect(Context.spawn("node server.js")).rejects.toThrow(/could not be started \(ENOENT\)\n.*No shell reads/);
  await expect(Context.spawn("node", { ready: "" })).rejects.toThrow("must be an array of strings, but is an object");
  await expect(Context.spawn("node", [], { cwd: "no-such-folder" })).rejects.toThrow("does not exist: no-such-folder");
});
