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
  },
  {
    name: "Vitest",
    command: [...script("vitest/vitest.mjs"), "run", "--maxWorkers=2"],
    head: 'import { expect, test } from "vitest";',
    hasExpect: true,
  },
  {
    name: "Jest",
    command: [...script("jest/bin/jest.js"), "--maxWorkers=2", "--no-cache"],
    head: "",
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
  },
  {
    name: "Playwright Test",
    command: [...script("@playwright/test/cli.js"), "test", "--workers=2"],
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

/** Only the first check is mended. The test expects the others to fail. */
const withExpect = (first) => `
expect.extend(matchers);
test("expect", async () => {
  expect(1).toMatchPattern(match("${first}"));
  expect(2).not.toMatchPattern(match("20"));
  expect(() => match("30")(3)).toThrow();
  expect(() => shared(4)).toThrow();
  await expect(Promise.resolve(5).then(match("50"))).rejects.toThrow();
});
`;

// With this pattern in code that does not run, only the stack can tell equal texts apart.
const NEVER_RUN = "if (!match) match`todo!()`;\n";

beforeAll(install);

test.concurrent.for(RUNNERS)("$name", async ({ name, command, head, hasExpect, files }, { onTestFinished }) => {
  const server = await startNotes();
  const folder = join(project, name.replace(/\W/g, "-"));
  onTestFinished(async () => {
    await server.close();
    rmSync(folder, { recursive: true });
  });
  const suite = (title, isTyped) => `${head}
import { Context, match } from "restest";
import { matchers } from "restest/matchers";
import { shared } from "./shared.js";
${isTyped ? "interface Unused {\n  line: 1;\n}" : ""}
test("flow", async () => {${flowFor(title, isTyped)}});
${hasExpect ? withExpect("10") : ""}`;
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
  if (hasExpect) for (const file of ["a.test.js", "b.test.ts"]) expect(read(file)).toContain(withExpect("1"));
});
