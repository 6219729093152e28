import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/packed.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

test("imports run down the table in docs/architecture.md", () => {
  const rows = read("docs/architecture.md")
    .split("\n## ", 1)[0]
    .match(/^\| `[^|]+/gm);
  const rankOf = (file) => rows.findIndex((row) => row.includes(`\`${file.split(sep)[0]}\``));
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter(
    (file) => file.includes(sep) && file.endsWith(".ts"),
  );
  const upward = files.flatMap((file) =>
    Array.from(read(join("src", file)).matchAll(/(?:from |import\()"(\.[^"]+)"/g), ([, path]) =>
      normalize(join(dirname(file), path)),
    )
      .filter((target) => target.includes(sep) && rankOf(target) < rankOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  expect(upward).toEqual([]);
});
