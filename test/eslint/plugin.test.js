// The packed plugin under ESLint's own command, as docs/lint.md sets it up.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installPacked, linkPackages, ROOT } from "../support/packed.js";

const CONFIG = `[
  { files: ["**/*.ts"], languageOptions: { parser }, plugins: { restest } },
  restest.configs.recommended,
]`;

test.each([
  ["mjs", `import parser from "@typescript-eslint/parser"; import restest from "restest/eslint"; export default`],
  ["cjs", `const parser = require("@typescript-eslint/parser"), restest = require("restest/eslint"); module.exports =`],
])("eslint.config.%s", (extension, opening) => {
  const folder = installPacked();
  linkPackages(folder, ["eslint", "@typescript-eslint/parser"]);
  writeFileSync(join(folder, `eslint.config.${extension}`), `${opening} ${CONFIG};`);
  writeFileSync(join(folder, "a.ts"), 'import { match } from "restest";\nmatch`{ id @ Uuid }`;\n');
  writeFileSync(join(folder, "b.js"), 'import { match } from "restest";\nmatch`{ id: Strng }`;\n');

  const eslint = join(ROOT, "node_modules/eslint/bin/eslint.js");
  const { status, stdout } = spawnSync(process.execPath, [eslint, "--fix"], { cwd: folder, encoding: "utf8" });
  expect(stdout).toMatch(
    /b\.js\n +2:13 +error +Unknown name `Strng`\. Did you mean `String`\? +restest\/valid-pattern/,
  );
  expect(status).toBe(1);
  expect(readFileSync(join(folder, "a.ts"), "utf8")).toContain("match<{ id: string }>`{ id @ Uuid }`");
});

test("the plugin names itself and its version", async () => {
  const { default: plugin } = await import("restest/eslint");
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(plugin.meta).toEqual({ name: "restest", namespace: "restest", version });
});
