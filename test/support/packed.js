import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const { scripts: _scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** A new empty folder outside the checkout. The tests' global set-up removes their common parent. */
export function scratchFolder() {
  return realpathSync(mkdtempSync(join(process.env.RESTEST_SCRATCH ?? tmpdir(), "restest-")));
}

/** Packs the current build, once for all test files, and gives the tarball's path. */
export function pack() {
  const builtAt = statSync(join(ROOT, "dist/package.json")).mtimeMs;
  const shared = process.env.RESTEST_SCRATCH && join(process.env.RESTEST_SCRATCH, `restest-${builtAt}.tgz`);
  if (!shared) return packAfresh();
  if (!existsSync(shared)) renameSync(packAfresh(), shared);
  return shared;
}

function packAfresh() {
  // From a copy without scripts: `prepare` would rebuild dist/ under the tests that are running.
  const copy = scratchFolder();
  for (const name of [...manifest.files.filter((entry) => !entry.startsWith("!")), "README.md", "LICENSE"]) {
    if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  return join(copy, execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim());
}

/** A fresh project with the packed package in its node_modules. It needs no network: dependencies are linked. */
export function installPacked() {
  const folder = scratchFolder();
  const installed = join(folder, "node_modules", "restest");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", pack(), "-C", installed, "--strip-components=1"]);
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  linkPackages(folder, Object.keys(manifest.dependencies));
  return folder;
}

/** Makes packages of the checkout available in a project. */
export function linkPackages(folder, names) {
  for (const name of names) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
}
