import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/packed.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

/** The rows of the table for `folder` in docs/architecture.md, top first, each as the names in its first column. */
function layersOf(folder) {
  const table = read("docs/architecture.md").split(`| Folder in \`${folder}\` |`)[1].split("\n\n", 1)[0];
  return table.match(/^\| `[^|]+/gm).map((cell) => cell.match(/(?<=`)[\w.-]+(?=`)/g));
}

/** The .ts files under `folder`, each with what it imports from there, type imports and `import()` included. */
function importsIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.map((file) => {
    const paths = Array.from(
      read(join(folder, file)).matchAll(/(?:from |import |import\(\s*)"(\.[^"]+)\.js"/g),
      ([, path]) => normalize(join(dirname(file), `${path}.ts`)),
    );
    return { file, imported: paths.filter((path) => !path.startsWith("..")) };
  });
}

const topOf = (file) => file.split(sep)[0];
const rankIn = (layers, file) => layers.findIndex((names) => names.includes(topOf(file)));

test("imports run down the table in docs/architecture.md", () => {
  const layers = layersOf("src");
  // The files directly in src are the package's entries.
  const modules = importsIn("src").filter(({ file }) => file.includes(sep));
  const upward = modules.flatMap(({ file, imported }) =>
    imported
      .filter((path) => path.includes(sep) && rankIn(layers, path) < rankIn(layers, file))
      .map((path) => `${file} → ${path}`),
  );
  expect(modules.filter(({ file }) => rankIn(layers, file) < 0)).toEqual([]);
  expect(upward).toEqual([]);
});

test("the table for src/http lists exactly what is there", () => {
  const present = new Set(importsIn("src/http").map(({ file }) => topOf(file)));
  expect(layersOf("src/http").flat().sort()).toEqual([...present].sort());
});

test("a folder of src/http imports only from the rows below its own", () => {
  const layers = layersOf("src/http");
  const notDownward = importsIn("src/http").flatMap(({ file, imported }) =>
    imported
      .filter((path) => topOf(path) !== topOf(file) && rankIn(layers, path) <= rankIn(layers, file))
      .map((path) => `${file} → ${path}`),
  );
  expect(notDownward).toEqual([]);
});
