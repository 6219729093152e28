// `restest update` under real runners: a flow in JavaScript and one in TypeScript, in two workers, with a shared pattern.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/packed.js";
import { run } from "../support/process.js";
import { flowFor, mendedFlow, patternsIn, SHARED, SHARED_MENDED, startNotes } from "../update/support/flow.js";
import { bin, install, nodeOf, project, script } from "./installed.js";

const TSX = import.meta.resolve("tsx");
// Jest takes TypeScript through a transformer of the user's choice. This one is TypeScript's own compiler.
const JEST_CONFIG = `module.exports = { transform: { "\\\\.[jt]s$": "./transform.cjs" } };`;
const JEST_TRANSFORM = `const ts = require(${JSON.stringify(new URL(import.meta.resolve("typescript")).pathname)});
const compilerOptions = { module: "commonjs", target: "es2022", inlineSourceMap: true, allowJs: true };
exports.process = (text, fileName) => ({ code: ts.transpileModule(text, { fileName, compilerOptions }).outputText });`;

const RUNNERS = [
  {
    name: "node:test with tsx",
    command: [process.execPath, "--import", TSX, "--test", "--test-concurrency=2", "a.test.js", "b.test.ts"],
    head: 'import { test } from "node:test";',
  },
  {
    name: "node:test on Node 24",
    command: [nodeOf(24), "--test", "--test-concurrency=2"],
    head: 'import { test } from "node:test";',
    ownTests: `test("todo", { todo: "later" }, () => void match("70")(7));`,
  },
  {
    name: "Vitest",
    command: [...script("vitest/vitest.mjs"), "run", "--maxWorkers=2"],
    head: 'import { expect, test, vi } from "vitest";',
    ownTests: `test("retry", { retry: 2 }, () => finished(job("retry")));
test("poll", () => expect.poll(() => job("poll")).toMatchPattern(match("'done'")));
test("waitFor", () => vi.waitFor(() => match("'done' | 'lost'")(job("waitFor"))));
test.fails("fails", () => match("70")(7));`,
    hasExpect: true,
  },
  {
    name: "Jest",
    command: [...script("jest/bin/jest.js"), "--maxWorkers=2", "--no-cache"],
    head: "",
    ownTests: `jest.retryTimes(2, { logErrorsBeforeRetry: true });
test("retry", () => void finished(job("retry")));
test.failing("fails", () => void match("70")(7));`,
    hasExpect: true,
    files: { "package.json": "{}", "jest.config.js": JEST_CONFIG, "transform.cjs": JEST_TRANSFORM },
  },
  {
    name: "Mocha",
    command: [
      ...script("mocha/bin/mocha.js"),
      "--parallel",
      "--jobs=2",
      "--timeout=30000",
      `--import=${TSX}`,
      "*.test.*",
    ],
    head: "const test = it;",
    ownTests: `test("retry", () => void finished(job("retry"))).retries(2);`,
  },
  {
    name: "Playwright Test",
    command: [...script("@playwright/test/cli.js"), "test", "--workers=2", "--retries=1"],
    ownTests: `test("retry", () => void finished(job("retry")));
test.fail("fails", () => void match("70")(7));`,
    head: 'import { expect, test } from "@playwright/test";',
    hasExpect: true,
  },
  { name: "Bun", command: [bin("bun"), "test"], head: 'import { expect, test } from "bun:test";', hasExpect: true },
  {
    name: "Deno",
    command: [bin("deno"), "test", "--allow-all", "--no-check", "--parallel"],
    head: "const test = Deno.test;",
  },
];

/** Tests that pass, though a check in them fails. The job is done from its second try, even in another process. */
const passing = (ownTests = "") => `
const job = (name) => {
  const file = process.env.RESTEST_UPDATE_FOLDER + "/" + name;
  const state = existsSync(file) ? "done" : "pending";
  writeFileSync(file, "");
  return state;
};
const finished = match("'done' | 'failed'");
test("caught", () => {
  try { match("60")(6); } catch (error) { console.log(error); }
});
${ownTests}`;

/** Only the first check is mended. The test expects the others to fail. */
const withExpect = (first) => `
expect.extend(matchers);
test("stale", () => expect(1).toMatchPattern(match("${first}")));
test("expect", async () => {
  expect(2).not.toMatchPattern(match("20"));
  expect(() => match("30")(3)).toThrow();
  expect(() => shared(4)).toThrow();
  try { expect(4).toMatchPattern(match("40")); } catch (error) { console.log(error); }
  await expect(Promise.resolve(5).then(match("50"))).rejects.toThrow();
});
`;

// With this pattern in code that does not run, only the stack can tell equal texts apart.
const NEVER_RUN = "if (!match) match`todo!()`;\n";

beforeAll(install);

test.concurrent.for(RUNNERS)(
  "$name",
  async ({ name, command, head, hasExpect, ownTests, files }, { onTestFinished }) => {
    const server = await startNotes();
    const folder = join(project, name.replace(/\W/g, "-"));
    onTestFinished(async () => {
      await server.close();
      rmSync(folder, { recursive: true });
    });
    const suite = (title, isTyped) => `${head}
import { existsSync, writeFileSync } from "node:fs";
import { Context, match } from "restest";
import { matchers } from "restest/matchers";
import { shared } from "./shared.js";
${isTyped ? "interface Unused {\n  line: 1;\n}" : ""}
test("flow", async () => {${flowFor(title, isTyped)}});
test("stale literal", () => void match("80")(8));
${hasExpect ? withExpect("10") : ""}${isTyped ? "" : passing(ownTests)}`;
    mkdirSync(folder);
    const contents = {
      "package.json": '{ "type": "module" }',
      "a.test.js": suite("first", false),
      "b.test.ts": suite("second", true) + NEVER_RUN,
      "shared.js": `import { match } from "restest";\nexport const shared = ${SHARED};\n`,
      ...files,
    };
    for (const [file, text] of Object.entries(contents)) writeFileSync(join(folder, file), text);

    const env = {
      RESTEST_BASE_URL: server.url,
      NO_COLOR: "1",
      DENO_NO_UPDATE_CHECK: "1",
      DO_NOT_TRACK: "1",
      TMPDIR: scratchFolder(),
    };
    const { status, stdout, stderr } = await run(bin("restest"), ["update", "--yes", "--", ...command], {
      cwd: folder,
      env,
    });
    expect(status, stdout + stderr).toBe(0);
    const read = (file) => readFileSync(join(folder, file), "utf8");
    expect(patternsIn(read("a.test.js"))).toEqual(mendedFlow("first"));
    expect(patternsIn(read("b.test.ts"))).toEqual([...mendedFlow("second"), "todo!()"]);
    expect(read("shared.js")).toContain(SHARED_MENDED);
    expect(read("a.test.js")).toContain('match("8")(8)');
    expect(read("a.test.js")).toContain(passing(ownTests));
    if (hasExpect) for (const file of ["a.test.js", "b.test.ts"]) expect(read(file)).toContain(withExpect("1"));
  },
);
