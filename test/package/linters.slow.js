import { join } from "node:path";
import { expect, test } from "vitest";
import { pack, ROOT } from "../support/packed.js";
import { run } from "../support/process.js";

test.concurrent.each([
  ["publint", "run", "--strict"],
  ["attw", "--no-definitely-typed"],
])("the packed package is clean under %s", async (tool, ...args) => {
  const { status, stdout } = await run(join(ROOT, "node_modules", ".bin", tool), [...args, pack()]);
  expect(status, stdout).toBe(0);
});
