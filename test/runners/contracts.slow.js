// Runs `restest coverage` from the packed package over real runners, whose tests load a YAML document.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context } from "restest";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createUserService } from "../../examples/users/service.js";
import { ROOT } from "../support/packed.js";
import { run } from "../support/process.js";
import { bin, install, project } from "./installed.js";

const service = await Context.serve(createUserService());

const ESM = 'import { Context } from "restest";\nimport { loadContract } from "restest/openapi";';
const CJS = 'const { Context } = require("restest");\nconst { loadContract } = require("restest/openapi");';
const VITEST = `${ESM}\nimport { test } from "vitest";`;

// Each is a file of its own, so that runners spread them over their workers.
const CHECKS = [
  'await api.get("users/7").expect(404);',
  'await api.delete("users/7").expect(404);',
  `const { error } = await api.post("users", { first_name: "Hypatia" }).ensure(201);
  if (!error.message.includes("openapi.yaml#/components/schemas/User/properties/last_name")) throw error;`,
];

beforeAll(async () => {
  await install();
  cpSync(join(ROOT, "examples/users/openapi.yaml"), join(project, "openapi.yaml"));
});
afterAll(() => service.close());

test.for([
  ["vitest-forks", "mjs", VITEST, [bin("vitest"), "run", "--pool=forks"]],
  ["vitest-threads", "mjs", VITEST, [bin("vitest"), "run", "--pool=threads"]],
  ["jest-processes", "js", CJS, [bin("jest"), "--no-cache", "--maxWorkers=2"]],
  ["jest-threads", "js", CJS, [bin("jest"), "--no-cache", "--maxWorkers=2", "--workerThreads"]],
  ["jest-in-band", "js", CJS, [bin("jest"), "--runInBand"]],
  ["bun", "mjs", `${ESM}\nimport { test } from "bun:test";`, [bin("bun"), "test"]],
  ["deno", "mjs", `${ESM}\nconst { test } = Deno;`, [bin("deno"), "test", "--allow-net", "--allow-env", "-R", "-W"]],
])("restest coverage adds up %s", async ([name, extension, head, command], { onTestFinished }) => {
  mkdirSync(join(project, name));
  onTestFinished(() => rmSync(join(project, name), { recursive: true }));
  for (const [index, check] of CHECKS.entries()) {
    const body = `const api = Context.fromEnv().withContract(loadContract("openapi.yaml"));\n${check}\nawait api.close();`;
    writeFileSync(join(project, name, `${index}.test.${extension}`), `${head}\ntest("it", async () => {\n${body}\n});`);
  }
  const env = { RESTEST_BASE_URL: service.baseUrl, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const words = ["coverage", "openapi.yaml", "--json", "--", ...command, `./${name}/`];
  const { status, stdout, stderr } = await run(bin("restest"), words, { cwd: project, env });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    operations: { checked: 3, total: 6 },
    responses: { checked: 3, total: 11 },
  });
});
