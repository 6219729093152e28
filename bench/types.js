// What inference adds to a type check: the same file with its patterns as literals, and as plain strings. Then what typed
// routes add. GITHUB_OPENAPI is the path of generated/api.github.com.json from npm's @octokit/openapi.
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { COMPILERS } from "../test/support/compile.js";
import { installPacked, ROOT } from "../test/support/packed.js";
import { median } from "./measure.js";
import { typedRoutes } from "./typed-routes.js";

const RUNS = 5;

/** `suffix` ends each name. The last field makes each text differ up to its end, so that no part of a parse is reused. */
function mixedFields(n, suffix) {
  return `User { id# @ Uuid, name# @ String, age# @ 0..150, role# @ "admin" | "guest", email#: Email,
    tags#: [first# @ String, ..], nick#? @ String, home#: { city#, .. }, score#: Option<n# @ u64>,
    visits#: ${n}, .. }`.replaceAll("#", suffix);
}

const plainFields = (n) =>
  `{ ${Array.from({ length: 10 }, (_, at) => `f${at}_${n} @ ${at % 2 ? "u32" : "String"}`).join(", ")} }`;

// TypeScript remembers what it has worked out, so a name that it has not seen costs more.
const WORK = {
  "200 patterns of ten plain fields, no name twice": Array.from({ length: 200 }, (_, n) => [plainFields(n), `f0_${n}`]),
  "200 patterns of ten mixed fields, the same names": Array.from({ length: 200 }, (_, n) => [
    mixedFields(n, ""),
    "first",
  ]),
  "200 patterns of ten mixed fields, no name twice": Array.from({ length: 200 }, (_, n) => [
    mixedFields(n, n),
    `first${n}`,
  ]),
  "one pattern of 100 fields": [[`{ ${Array.from({ length: 100 }, (_, n) => `f${n} @ String`).join(", ")} }`, "f99"]],
  "one pattern of ten levels": [[`${"{ a: ".repeat(10)}deep @ String${", .. }".repeat(10)}`, "deep"]],
};

/** With literals, the file compiles only if the binding that it reads was inferred. */
function sourceOf(patterns, isInferred) {
  const [type, cast] = isInferred ? ["string", ""] : ["unknown", " as string"];
  const lines = patterns.map(
    ([text, name], n) => `export const value${n}: ${type} = match(${JSON.stringify(text)}${cast})(0).${name};`,
  );
  return ['import { match } from "restest";', ...lines].join("\n");
}

/** `stage` is a line of `tsc --diagnostics`: "Check" or "Total". */
function secondsOf(stage, folder, compiler, source) {
  writeFileSync(join(folder, "work.mts"), source);
  const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "--diagnostics"], { cwd: folder, encoding: "utf8" });
  if (status !== 0) throw new Error(stdout);
  return Number(new RegExp(`${stage} time:\\s+([\\d.]+)s`).exec(stdout)[1]);
}

function secondsAdded(folder, source, baseline, stage = "Check") {
  const byCompiler = {};
  for (const compiler of COMPILERS) {
    const seconds = (text) => secondsOf(stage, folder, compiler, text);
    const added = median(Array.from({ length: RUNS }, () => seconds(source) - seconds(baseline)));
    byCompiler[compiler] = Number(added.toFixed(2));
  }
  return byCompiler;
}

const folder = installPacked();
const compilerOptions = { strict: true, module: "nodenext", types: ["node"], skipLibCheck: true, noEmit: true };
writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["work.mts"] }));

console.log(
  `Seconds added to the check, median of ${RUNS}; Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`,
);
const table = {};
try {
  for (const [work, patterns] of Object.entries(WORK)) {
    table[work] = secondsAdded(folder, sourceOf(patterns, true), sourceOf(patterns, false));
  }
  if (process.env.GITHUB_OPENAPI) {
    const { typed, untyped, typesOnly } = typedRoutes(folder, process.env.GITHUB_OPENAPI, 200);
    table["200 typed calls on GitHub's document"] = secondsAdded(folder, typed, typesOnly);
    table["the same, with reading and checking api.ts"] = secondsAdded(folder, typed, untyped, "Total");
  } else {
    console.log("GITHUB_OPENAPI is not set, so typed routes are left out.");
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.table(table);
