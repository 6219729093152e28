import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, scratchFolder } from "../../support/packed.js";
import { restest } from "../../support/process.js";

export const IMPORTS = 'import assert from "node:assert";\nimport { Context, match, patterns } from "restest";\n';

/** A folder with these files, in which `restest` is the checkout. It has a temporary folder of its own. */
export function projectWith(files, folder = scratchFolder()) {
  const temporary = scratchFolder();
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  mkdirSync(path("node_modules"), { recursive: true });
  symlinkSync(ROOT, path("node_modules/restest"), "junction");
  for (const [name, content] of Object.entries(files)) write(name, content);
  const options = (env) => ({ cwd: folder, env: { TMPDIR: temporary, NO_COLOR: "1", ...env } });
  return {
    folder,
    temporary,
    path,
    write,
    options,
    read: (name) => readFileSync(path(name), "utf8"),
    /** Runs `restest update` over Node with these arguments. */
    update: (args, { flags = ["--yes"], env } = {}) =>
      restest(["update", ...flags, "--", process.execPath, ...[args].flat()], options(env)),
  };
}
