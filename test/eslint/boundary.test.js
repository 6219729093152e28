import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/packed.js";

test("the plugin reaches the library only through the service for tools", () => {
  const folder = join(ROOT, "src/tools/eslint");
  const imported = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file))
    .flatMap((file) =>
      Array.from(readFileSync(file, "utf8").matchAll(/from "(\.[^"]+)"/g), ([, path]) => join(dirname(file), path)),
    );
  const outside = imported.filter((path) => !path.startsWith(folder)).map((path) => relative(ROOT, path));
  expect([...new Set(outside)]).toEqual([join("src/tools/inspect/index.js")]);
});
