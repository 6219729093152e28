// Installs the packed package outside the checkout, beside real runners, and reads what each one prints.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { linkPackages, ROOT } from "../support/packed.js";
import { run } from "../support/process.js";
import { bin, install, nodeOf, project, script } from "./installed.js";

const TOKEN = "s3cr3t-5f1d9c7e";
const NAMES = "{ Context, match, path, RequestError }";
const REPORT = [
  '!!   name: "Hopper",             │   name: "Lovelace",',
  '$.name: expected "Lovelace", got "Hopper"',
  "-H 'authorization: Bearer [redacted]'",
];

const inProject = ([command, ...args]) =>
  run(command, args, {
    cwd: project,
    env: { SUITE_TOKEN: TOKEN, NO_COLOR: "1", COLUMNS: "100", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });

const esm = (imports) => `import ${NAMES} from "restest";\nimport { matchers } from "restest/matchers";\n${imports}`;
const cjs = (rest = "") =>
  `const ${NAMES} = require("restest");\nconst { matchers } = require("restest/matchers");\n${rest}`;
const nodeTest = esm('import { test } from "node:test";');

// The first reporter of each is read closely; all are searched for the credential.
const RUNNERS = [
  {
    name: "node:test",
    file: "node.mjs",
    head: nodeTest,
    command: [process.execPath, "--test"],
    reporters: ["tap", "junit"].map((name) => [`--test-reporter=${name}`]),
  },
  ...[22, 24].map((version) => ({
    name: `node:test on Node ${version}`,
    file: `node${version}.mjs`,
    head: nodeTest,
    command: [nodeOf(version), "--test"],
    reporters: [["--test-reporter=spec"]],
  })),
  {
    name: "Vitest",
    file: "vi.test.mjs",
    head: esm('import { expect, test, vi as timers } from "vitest";'),
    hasExpect: true,
    command: [...script("vitest/vitest.mjs"), "run"],
    reporters: [["--reporter=default", "--reporter=hanging-process"], ["--reporter=json"], ["--reporter=junit"]],
  },
  {
    name: "Jest",
    file: "jest.test.js",
    head: cjs("const timers = jest;"),
    hasExpect: true,
    command: script("jest/bin/jest.js"),
    reporters: [["--detectOpenHandles"], ["--json"]],
  },
  {
    name: "Jest on Node 24",
    file: "jest24.test.js",
    head: cjs("const timers = jest;"),
    hasExpect: true,
    command: [nodeOf(24), script("jest/bin/jest.js")[1]],
    reporters: [["--detectOpenHandles"]],
  },
  {
    name: "Mocha",
    file: "mocha.cjs",
    head: cjs("const test = it;"),
    command: script("mocha/bin/mocha.js"),
    reporters: ["spec", "json", "xunit"].map((name) => [`--reporter=${name}`]),
  },
  {
    name: "Playwright Test",
    file: "playwright.spec.mjs",
    head: esm('import { expect, test } from "@playwright/test";\nconst timers = undefined;'),
    hasExpect: true,
    command: [...script("@playwright/test/cli.js"), "test"],
    reporters: ["line", "json", "junit"].map((name) => [`--reporter=${name}`]),
  },
  {
    name: "Bun",
    file: "bun.test.mjs",
    head: esm('import { expect, jest as timers, test } from "bun:test";'),
    hasExpect: true,
    command: [bin("bun"), "test"],
    reporters: [[]],
  },
  {
    name: "Deno",
    file: "deno.mjs",
    head: esm("const test = (name, fn) => Deno.test({ name, fn, sanitizeOps: true, sanitizeResources: true });"),
    command: [bin("deno"), "test", "--allow-net", "--allow-env"],
    reporters: [[], ["--reporter=junit"]],
  },
];

beforeAll(install);

function write(file, head, body) {
  const text = `${head}\n${readFileSync(join(ROOT, "test/runners/project", body), "utf8")}`;
  writeFileSync(join(project, file), text);
  return text;
}

describe.concurrent.each(RUNNERS)("$name", ({ file, head, command, reporters, hasExpect }) => {
  test("prints a failure once, whole, at the user's line, and no credential", async () => {
    const line =
      write(file, head, "suite.js")
        .split("\n")
        .findIndex((text) => text.endsWith("// fails here")) + 1;
    for (const [index, reporter] of reporters.entries()) {
      const { status, stdout, stderr } = await inProject([...command, ...reporter, `./${file}`]);
      const output = stdout + stderr;
      expect(status, output).toBe(1);
      expect(output).not.toContain(TOKEN);
      expect(output).toContain("Lovelace");
      if (index > 0) continue;
      for (const text of REPORT) expect(output.split(text).length - 1, output).toBe(1);
      expect(output.slice(output.indexOf(REPORT[2])).match(/[\w.]+\.[cm]?[jt]s:\d+/)[0], output).toBe(
        `${file}:${line}`,
      );
      expect(output).toMatch(/\b1 pass|pass 1\b/);
      expect(output).not.toMatch(/open handle|did not exit|keeping the process|leak/i);
    }
  });

  if (!hasExpect) return;
  test("has toMatchPattern, loads libraries on first use, and works under fake timers", async () => {
    const extras = file.replace(".", "-extras.");
    write(extras, head, "extras.js");
    const { status, stdout, stderr } = await inProject([...command, `./${extras}`]);
    expect(status, stdout + stderr).toBe(0);
    expect(stdout + stderr).toMatch(/\b3 pass/);
  });
});

test.concurrent.each([
  ["vitest", 'import { expect } from "vitest";', []],
  ["jest-globals", 'import { expect } from "@jest/globals";', []],
  ["jest", "", ["jest"]],
  ["playwright", 'import { expect } from "@playwright/test";', []],
  ["bun", 'import { expect } from "bun:test";', ["bun-types"]],
])("toMatchPattern is typed for %s", async (name, imports, types) => {
  linkPackages(project, ["typescript-7"]);
  const file = `typed-${name}.mts`;
  const source = `${imports}
    import { match } from "restest";
    import { matchers } from "restest/matchers";
    expect.extend(matchers);
    expect(1).toMatchPattern(match("n @ u8"));
    expect(1).not.toMatchPattern(match\`2\`);
    // @ts-expect-error
    expect(1).toMatchPattern({ id: 1 });`;
  writeFileSync(join(project, file), source);
  const flags = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--types",
    ["node", ...types].join(),
  ];
  const { status, stdout } = await inProject([...script("typescript-7/bin/tsc"), ...flags, file]);
  expect(status, stdout).toBe(0);
});
