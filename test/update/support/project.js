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

/** A module with a `node:test` test for each piece of code, and the way back from its text to those pieces. */
export function suiteOf(pieces, preamble = "") {
  const tests = pieces.map((code, index) => `test("${index}", async () => {\n${code}\n}); // end\n`);
  return `${IMPORTS}import { test } from "node:test";\n${preamble}\n${tests.join("")}`;
}

export function piecesOf(suite) {
  return Array.from(suite.matchAll(/^test\("\d+", async \(\) => \{\n(.*?)\n\}\); \/\/ end$/gms), ([, code]) => code);
}

/** What the command's list says about the lines of one piece. */
export function listedFor(index, suite, output) {
  const lines = suite.split("\n");
  const start = lines.indexOf(`test("${index}", async () => {`) + 1;
  const end = lines.indexOf("}); // end", start) + 1;
  const list = output.split("Not mended:\n")[1] ?? "";
  const entries = Array.from(list.matchAll(/^ {2}\S+:(\d+) {2}(.*)$/gm));
  return entries.flatMap(([, line, reason]) => (line > start && line < end ? reason : [])).join("\n");
}
