// `npm run coverage` runs the tests and reports the lines and branches of src/ that they reach, in the terminal and in
// coverage/index.html. Arguments go to Vitest: `npm run coverage -- test/json`.
// Tests run the build, often in child processes, so V8 counts in every process and the source maps lead back to src/.
// A file that tests also import from src/ is counted twice, and a branch that only one copy took may show as missed.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CoverageReport } from "monocart-coverage-reports";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const BUILD_URL = `${pathToFileURL("dist")}/`;
const SOURCE_URL = `${pathToFileURL("src")}/`;
/** Some tests install the packed package elsewhere. Its files are the same as the build's. */
const INSTALLED_BUILD_URL = /^file:.*\/node_modules\/restest\/dist\//;

const countsFolder = mkdtempSync(join(tmpdir(), "restest-coverage-"));

/** The text that V8 ran, with its map, for a file of the build or one of src/ that save-coverage.js kept. */
function codeAt(url) {
  if (url.startsWith(BUILD_URL) && existsSync(new URL(`${url}.map`)))
    return { source: readFileSync(new URL(url), "utf8") };
  const saved = join(countsFolder, "sources", encodeURIComponent(url));
  if (!url.startsWith(SOURCE_URL) || !existsSync(saved)) return undefined;
  const source = readFileSync(saved, "utf8");
  const [, base64] = /^\/\/# sourceMappingURL=data:.*,(.+)$/m.exec(source);
  const sources = [`src/${url.slice(SOURCE_URL.length)}`];
  // The report tells a script from its source by the name, which would be the same here.
  return { url: `${url}.js`, source, sourceMap: { ...JSON.parse(Buffer.from(base64, "base64")), sources } };
}

/** What one process ran of our code. A process that a test killed may have left its file unfinished. */
function readCounts(file) {
  let scripts;
  try {
    scripts = JSON.parse(readFileSync(file, "utf8")).result;
  } catch {
    console.warn(`Skipped ${file}, which is cut short.`);
    return [];
  }
  return scripts
    .map((script) => ({ ...script, url: script.url.replace(INSTALLED_BUILD_URL, () => BUILD_URL) }))
    .map((script) => ({ ...script, ...codeAt(script.url) }))
    .filter(({ source }) => source !== undefined);
}

/** Every file of the build at a count of zero, so that one that no test loads is in the report too. */
function zeroCounts() {
  return readdirSync("dist", { recursive: true })
    .filter((name) => name.endsWith(".js.map"))
    .map((name) => {
      const file = resolve("dist", name.replace(/\.map$/, ""));
      const source = readFileSync(file, "utf8");
      const ranges = [{ startOffset: 0, endOffset: source.length, count: 0 }];
      return {
        url: pathToFileURL(file).href,
        source,
        functions: [{ functionName: "", isBlockCoverage: true, ranges }],
      };
    });
}

try {
  const tests = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)], {
    stdio: "inherit",
    env: { ...process.env, NODE_V8_COVERAGE: countsFolder },
  });
  process.exitCode = tests.status ?? 1;

  const report = new CoverageReport({
    name: "restest",
    outputDir: "coverage",
    cleanCache: true,
    sourceFilter: (path) => path.startsWith("src/"),
    reports: [["console-details", { metrics: ["lines", "branches"] }], "v8", "lcovonly"],
  });
  const counts = readdirSync(countsFolder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => readCounts(join(countsFolder, name)));
  const loaded = new Set(counts.flat().map(({ url }) => url));
  counts.push(zeroCounts().filter(({ url }) => !loaded.has(url)));
  for (const scripts of counts) if (scripts.length > 0) await report.add(scripts);
  await report.generate();
} finally {
  rmSync(countsFolder, { recursive: true, force: true });
}
