import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context, match } from "restest";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { forum } from "../../examples/shared-patterns/service.js";
import { createUserService } from "../../examples/users/service.js";
import { ROOT, scratchFolder } from "../support/packed.js";
import { node, restest } from "../support/process.js";

const [users, forumApi] = await Promise.all([Context.serve(createUserService()), Context.serve(forum)]);
afterAll(() => Promise.all([users.close(), forumApi.close()]));

async function session(lines, ...args) {
  const { status, stdout, stderr } = await restest(["repl", ...args], { input: lines.join("\n") });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

test("piped lines run in order, each after the last has been awaited", async () => {
  const output = await session(
    [
      'const { id } = await api.post("users", {',
      '  first_name: "Ada",',
      "}).expect(201, match`{ id, .. }`)",
      "",
      "await api.get(path`users/${id}`)",
      "match`User<id,..>`",
    ],
    users.baseUrl,
  );
  expect(output).toMatch(
    /200 OK[\s\S]*content-type: application\/json[\s\S]*first_name: "Ada"[\s\S]*\nUser < id, \.\. >\n$/,
  );
});

test("a mismatch prints its report with no stack, and the session goes on", async () => {
  const output = await session(
    [
      'await api.get("me").expect(200, match`{ name: "Bo", .. }`)',
      "match`1`(2)",
      "match`1`.ensure(3)",
      "match`Nope`",
      "1 + 1",
    ],
    forumApi.baseUrl.replace("http://", ""),
  );
  expect(output).toMatch(/\$\.name: expected "Bo", got "Ada"[\s\S]*got 2[\s\S]*got 3[\s\S]*Unknown name[\s\S]*\n2\n$/);
  expect(output).not.toMatch(/^\s+at /m);
});

test("patternOf prints bare text, ready to paste", async () => {
  const output = await session(
    ['const response = await api.get("events")', "patternOf(response.body)"],
    forumApi.baseUrl,
  );
  expect(output).toContain('\n    user: { id: Uuid, name: "Ada", role: "admin", joined: DateTime },\n');
  await forumApi.get("events").expect(200, match(output));
});

test("--import brings a shared module's names, also after .clear", async () => {
  const output = await session(
    [".clear", 'await api.get("me").expect(200, match`User { role: Role::Admin, name, .. }`)', "Role.Reader"],
    forumApi.baseUrl,
    "--import",
    "examples/shared-patterns/patterns.js",
  );
  expect(output).toContain("{ name: 'Ada' }\n'reader'\n");
});

test("an earlier line's stray error does not let a later line start too soon", async () => {
  const strays = ['void Promise.reject(new Error("late"))', 'void setTimeout(() => { throw new Error("later"); })'];
  const output = await session(
    [...strays, "const n = await new Promise((done) => setTimeout(done, 100, 7))", "n + 1"],
    users.baseUrl,
  );
  expect(output).toMatch(/late[\s\S]*later[\s\S]*\n8\n$/);
});

test("a piped check counts without `await` too, and an unfinished last line is an error", async () => {
  expect(await session(['api.get("users").expect(404)'], users.baseUrl)).toContain("expected status 404");
  const { status, stderr } = await restest(["repl", users.baseUrl], { input: "match`{ id" });
  expect([status, stderr]).toEqual([2, "restest: the input ends in the middle of a statement, which was not run\n"]);
});

test("leaving runs the clean-ups, and a timer does not keep it open", async () => {
  const lines = ['api.defer(() => console.log("cleaned"))', "void setInterval(() => {}, 1000)", ".exit", "1 + 1"];
  expect(await session(lines, users.baseUrl)).toBe("cleaned\n");
});

test("`api` comes from a bare host and port, or from RESTEST_BASE_URL", async () => {
  const input = "console.log(api.baseUrl)";
  expect(await session([input], new URL(users.baseUrl).host)).toBe(`${users.baseUrl}\n`);
  const { stdout } = await restest(["repl"], { input, env: { RESTEST_BASE_URL: forumApi.baseUrl } });
  expect(stdout).toBe(`${forumApi.baseUrl}\n`);
});

test("an imported `api` is used, unless a URL is given", async () => {
  const file = join(scratchFolder(), "api.cjs");
  const library = JSON.stringify(join(ROOT, "dist", "index.js"));
  writeFileSync(file, `exports.api = new (require(${library}).Context)("${forumApi.baseUrl}");`);
  const lines = ["console.log(api.baseUrl)"];
  expect(await session(lines, "--import", file)).toBe(`${forumApi.baseUrl}\n`);
  expect(await session(lines, "--import", file, users.baseUrl)).toBe(`${users.baseUrl}\n`);
});

test("`patternOf` prints without quotes when the imported module exports the library again", async () => {
  const file = join(scratchFolder(), "all.cjs");
  writeFileSync(file, `module.exports = { ...require(${JSON.stringify(join(ROOT, "dist", "index.js"))}) };`);
  expect(await session(["patternOf({ id: 1 })"], "--import", file)).toBe("{ id: 1 }\n");
});

test("a failed `ensure` prints its report, and nothing runs after .exit", async () => {
  const output = await session(["match`{ id: 2 }`.ensure({ id: 1 })", ".exit", 'console.log("too late")']);
  expect(output).toMatch(/^\{ ok: false, error \}\nMatchError: [\s\S]*\$\.id: expected 2, got 1\n$/);
});

test("on a terminal it greets, prompts and keeps a history", async () => {
  const history = join(scratchFolder(), "history");
  const program = `process.stdin.isTTY = process.stdout.isTTY = true;
    process.argv = ["node", "restest", "repl", "${users.baseUrl}"];
    import("./bin/restest.js");`;
  const child = spawn(process.execPath, ["-e", program], {
    cwd: ROOT,
    env: { ...process.env, RESTEST_HISTORY: history },
  });
  onTestFinished(() => child.kill());
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });
  await eventually(() => output).toContain("restest> ");
  expect(output).toContain("Ctrl+D leaves.");
  child.stdin.write("match`{ id }`({ id: 6 * 7 })\r");
  await eventually(() => output).toContain("{ id: 42 }");
  await eventually(() => readFileSync(history, "utf8")).toBe("match`{ id }`({ id: 6 * 7 })");
  child.stdin.write("\u0004");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("the shared module serves two test files", async () => {
  const files = ["users", "comments"].map((name) => `examples/shared-patterns/${name}.test.js`);
  const { status, stdout } = await node(["--test", "--test-reporter=tap", ...files]);
  expect([status, /# pass (\d+)/.exec(stdout)[1]]).toEqual([0, "3"]);
});
