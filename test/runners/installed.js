import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { pack, ROOT } from "../support/packed.js";
import { run } from "../support/process.js";

/** A project outside the checkout, with the runners and the packed package. The test files run in turn, and share it. */
export const project = join(process.env.RESTEST_SCRATCH, "runners");

export const bin = (name) => join(project, "node_modules", ".bin", name);
export const nodeOf = (version) => join(project, "node_modules", `node${version}`, "bin", "node");
export const script = (path) => [process.execPath, join(project, "node_modules", path)];

export async function install() {
  if (existsSync(join(project, "node_modules", "restest"))) return;
  mkdirSync(project, { recursive: true });
  for (const name of ["package.json", "package-lock.json"])
    cpSync(join(ROOT, "test/runners/project", name), join(project, name));
  for (const args of [["ci"], ["install", "--no-save", pack()]]) {
    const { status, stderr } = await run("npm", args, { cwd: project, timeout: 600_000 });
    expect(status, stderr).toBe(0);
  }
}
