import { expect, onTestFinished, test } from "vitest";
import { node } from "../support/process.js";
import { flowFor, mendedFlow, patternsIn, SHARED, SHARED_MENDED, startNotes } from "./support/flow.js";
import { IMPORTS, projectWith } from "./support/project.js";

test("one update turns a flow of todo!() into tests that pass ten times, and fail when a type changes", async () => {
  const server = await startNotes();
  onTestFinished(server.close);
  const suite = (title) => `${IMPORTS}import { test } from "node:test";\nimport { shared } from "./shared.mjs";
for (let turn = 0; turn < Number(process.env.TURNS ?? 1); turn++) test("flow", async () => {${flowFor(title)}});\n`;
  const project = projectWith({
    "a.test.mjs": suite("first"),
    "b.test.mjs": suite("second"),
    "shared.mjs": `${IMPORTS}export const shared = ${SHARED};\n`,
  });
  const env = { RESTEST_BASE_URL: server.url };
  const { status, stdout } = await project.update("--test", { env });
  expect(status, stdout).toBe(0);
  expect(patternsIn(project.read("a.test.mjs"))).toEqual(mendedFlow("first"));
  expect(patternsIn(project.read("b.test.mjs"))).toEqual(mendedFlow("second"));
  expect(project.read("shared.mjs")).toContain(SHARED_MENDED);

  const tenTimes = await node(["a.test.mjs"], project.options({ ...env, TURNS: "10" }));
  expect([tenTimes.status, tenTimes.stdout]).toEqual([0, expect.stringMatching(/pass 10$/m)]);
  server.state.isBroken = true;
  const broken = await node(["a.test.mjs"], project.options(env));
  expect([broken.status, broken.stdout]).toEqual([1, expect.stringContaining("$.views: expected u32")]);
});
