import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { apiOf, EMPTY } from "../openapi/support/contracts.js";
import { installPacked, scratchFolder } from "../support/packed.js";
import { node, restest } from "../support/process.js";

const OK = { responses: { 200: EMPTY } };
const PATHS = {
  "/users": { get: OK, post: OK },
  "/users/{id}": { get: { responses: { 200: EMPTY, "4XX": EMPTY, 503: EMPTY } }, delete: OK },
  "/teams": { get: OK },
};

const cwd = installPacked();
const write = (name, text) => writeFileSync(join(cwd, name), text);
write("api.json", JSON.stringify(apiOf(PATHS)));
write("other.json", JSON.stringify(apiOf({ "/users": { post: OK }, "/orders": { get: OK } })));
write(
  "check.mjs",
  `import { Context, match } from "restest";
  import { loadContract } from "restest/openapi";
  /** \`document\` may be a pair with the options. Each call is "method path status". */
  export async function check(document, ...calls) {
    const plain = await Context.serve(({ headers }, response) => response.writeHead(Number(headers["x-status"])).end());
    const api = plain.withContract(loadContract(...[document].flat()));
    for (const [method, path, status = 200] of calls.map((call) => call.split(" ")))
      await api[method](path).withHeader("x-status", status).ensure(match\`_\`);
    await api.withoutContract().delete("users/1").withHeader("x-status", 200).expect(200);
    await api.delete("users/1").withHeader("x-status", 200);
    await api.close();
  }`,
);

const IMPORTS = 'import { check } from "./check.mjs";';
const script = (code) => [process.execPath, "--input-type=module", "--eval", `${IMPORTS} ${code}`];
const coverage = (flags, command, document = "api.json") =>
  restest(["coverage", document, ...flags, "--", ...command], { cwd });
const totalsOf = async (code) => JSON.parse((await coverage(["--json"], script(code))).stdout);

describe.concurrent("restest coverage", () => {
  test("counts what each waiver allowed, and names those that allowed nothing", async () => {
    const code = `import { match } from "restest";
      const allow = [match\`{ kind: "status", status: \${500} }\`, match\`{ at: "$.email" }\`];
      await check(["api.json", { allow }], "get users 500", "get users 500", "get users 404");
      await check(["api.json", { allow }], "get teams 500");`;
    const [text, totals] = await Promise.all([coverage([], script(code)), totalsOf(code)]);
    expect(text.stdout).toContain('Breaches that each waiver allowed\n  3  { kind: "status", status: 500 }\n');
    expect(text.stdout).toContain('Waivers that allowed nothing\n  { at: "$.email" }\n');
    expect(totals.waivers).toEqual([
      { pattern: '{ at: "$.email" }', allowed: 0 },
      { pattern: '{ kind: "status", status: 500 }', allowed: 3 },
    ]);
  });

  test("adds up the processes of node:test, and prints JSON alone", async () => {
    const suite = (calls) => `${IMPORTS} import { test } from "node:test"; test("it", () => check(${calls}));`;
    write("a.test.mjs", suite('"api.json", "get users", "get users/1", "get users/2 404", "head teams"'));
    write(
      "b.test.mjs",
      suite('new URL("api.json", import.meta.url), "get users", "get users 500", "get nope?token=a 404"'),
    );
    write("c.test.mjs", suite('"other.json", "post users"'));
    const { status, stdout, stderr } = await coverage(["--json"], [process.execPath, "--test"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining("pass 3")]);
    const unchecked = [
      { method: "POST", path: "/users" },
      { method: "DELETE", path: "/users/{id}" },
      { method: "GET", path: "/teams" },
    ];
    expect(JSON.parse(stdout)).toEqual({
      operations: { checked: 2, total: 5 },
      responses: { checked: 3, total: 7 },
      unchecked: {
        operations: unchecked,
        responses: unchecked
          .map((operation) => ({ ...operation, status: "200" }))
          .toSpliced(1, 0, { method: "GET", path: "/users/{id}", status: "503" }),
      },
      undocumented: {
        operations: [{ method: "GET", path: "/nope", status: 404 }],
        responses: [{ method: "GET", path: "/users", status: 500 }],
      },
      otherContracts: ["other.json"],
      unreadablePaths: [],
    });
  });

  test("prints what was never checked, what came back undocumented, and the totals", async () => {
    const calls = '"get users", "post users 201", "get users/1", "delete users/1", "get nope 404"';
    const { status, stdout } = await coverage([], script(`await check("api.json", ${calls}); console.log("ran");`));
    expect(status).toBe(0);
    expect(stdout).toBe(`ran

Operations never checked
  GET /teams

Responses never checked, of the other operations
  POST /users → 200
  GET /users/{id} → 503, 4XX

Undocumented operations that were called
  GET /nope → 404

Undocumented statuses that came back
  POST /users → 201

Coverage of api.json
  operations  4 of 5 (80%)
  responses   3 of 7 (42.8%)
`);
  });

  test("counts a thread that is terminated and a process that is killed", async () => {
    write(
      "thread.mjs",
      `${IMPORTS} import { parentPort } from "node:worker_threads";
      await check("api.json", "get teams"); parentPort.postMessage(1); for (;;);`,
    );
    const code = `import { Worker } from "node:worker_threads";
      await check("api.json", "get users");
      new Worker("./thread.mjs", { execArgv: [] }).on("message", () => process.kill(process.pid, "SIGKILL"));`;
    const { status, stdout } = await coverage(["--json"], script(code));
    expect([status, JSON.parse(stdout).operations.checked]).toEqual([137, 2]);
  });

  test.each([
    ["a copy", apiOf(PATHS, { servers: [{ url: "/" }] }), 1],
    ["a newer version", apiOf({ ...PATHS, "/new": { get: OK } }, { info: { title: "Test", version: "2" } }), 1],
    ["another service with the same paths", apiOf(PATHS, { info: { title: "Other", version: "1" } }), 0],
    ["another service with the same title", apiOf({ "/users": { get: OK } }), 0],
  ])("an object that is %s", async (_name, document, checked) => {
    expect((await totalsOf(`await check(${JSON.stringify(document)}, "get users");`)).operations.checked).toBe(checked);
  });

  test.each([
    ["20", 0, 0],
    ["20.1", 0, 1],
    ["0", 3, 3],
    ["100", 3, 3],
  ])("--min %s, after tests that exit with %i, exits with %i", async (minimum, own, wanted) => {
    const { status } = await coverage(
      ["--min", minimum],
      script(`await check("api.json", "get users"); process.exit(${own});`),
    );
    expect(status).toBe(wanted);
  });

  test("says so if nothing was checked, and lists a path that it cannot read", async () => {
    write("flawed.json", JSON.stringify(apiOf({ "/a\x1b": { get: OK }, "/b": { $ref: "#/nowhere" } })));
    const { stdout } = await coverage([], [process.execPath, "--version"], "flawed.json");
    for (const text of ["withContract()", "GET /a\\u001b", "/b  The `$ref`", "0 of 1"]) expect(stdout).toContain(text);
  });

  test.each([
    [["missing.json"], "missing.json does not exist"],
    [[], "needs the path"],
    [["api.json", "--min", "most"], "from 0 to 100"],
    [["api.json", "--min", "101"], "from 0 to 100"],
  ])("refuses %j before it runs the tests", async (words, message) => {
    const { status, stdout, stderr } = await restest(["coverage", ...words, "--", process.execPath, "--version"], {
      cwd,
    });
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  });

  test("leaves no file, and outside it nothing is written", async () => {
    const env = { TMPDIR: scratchFolder() };
    const command = script('await check("api.json", "get users");');
    expect((await restest(["coverage", "api.json", "--", ...command], { cwd, env })).status).toBe(0);
    expect((await node(command.slice(1), { cwd, env })).status).toBe(0);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });
});
