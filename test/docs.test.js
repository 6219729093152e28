// Runs the examples in the docs. A `js` or `ts` block is a module, and an `output` block after it is what it prints.
// A `console` block is a shell session and a `repl` block a REPL session; each has to print the lines that it shows.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import * as library from "restest";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { createUserService } from "../examples/users/service.js";
import { ROOT, scratchFolder } from "./support/packed.js";
import { node, restest, run } from "./support/process.js";

const PAGES = ["README.md", "grammar.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const bin = scratchFolder();
symlinkSync(join(ROOT, "bin/restest.js"), join(bin, "restest"));

function blocksOf(page) {
  const text = read(page);
  return [...text.matchAll(/^```(\w+)\n([\s\S]*?)^```$(?:\n\n```output\n([\s\S]*?)^```$)?/gm)].map((found) => ({
    language: found[1],
    code: found[2],
    output: found[3],
    line: text.slice(0, found.index).split("\n").length,
  }));
}

/** The block with the imports and the `api` that the docs take for granted. */
function moduleOf({ language, code }) {
  const declares = (name) =>
    new RegExp(`import [^;]*\\b${name}\\b[^;]* from|(?:const|let|using) ${name}\\b`).test(code);
  const usesApi = /\bapi\b/.test(code) && !declares("api");
  const names = Object.keys(library).filter((name) => !declares(name));
  const source = [
    `import { ${names} } from "restest";`,
    usesApi ? 'const api = (await import("restest")).Context.fromEnv();' : "",
    code,
  ].join("\n");
  const compilerOptions = { target: "es2022", module: "esnext", verbatimModuleSyntax: true };
  return language === "ts" ? ts.transpileModule(source, { compilerOptions }).outputText : source;
}

async function runSession({ code }, prompt, start) {
  const lines = code.trimEnd().split("\n");
  const typed = lines.filter((line) => line.startsWith(prompt)).map((line) => line.slice(prompt.length));
  const { status, stdout } = await start(typed.join("\n"));
  expect(status, stdout).toBe(0);
  expect(stdout).not.toContain("Uncaught");
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(lines.filter((line) => !line.startsWith(prompt))));
}

async function runModule(block, env) {
  const { status, stdout, stderr } = await node(["--input-type=module", "--eval", moduleOf(block)], { env });
  expect(status, stdout + stderr).toBe(0);
  if (block.output !== undefined) expect(stdout).toBe(block.output);
}

const RUNNERS = {
  js: runModule,
  ts: runModule,
  console: (block, env) => runSession(block, "$ ", (script) => run("bash", ["-ec", `exec 2>&1\n${script}`], { env })),
  repl: (block, env) => runSession(block, "restest> ", (input) => restest(["repl"], { input, env })),
};

describe.each(PAGES)("%s", (page) => {
  test.concurrent.each(blocksOf(page).filter(({ language }) => language in RUNNERS))("line $line", async (block) => {
    const service = await library.Context.serve(createUserService());
    try {
      await RUNNERS[block.language](block, {
        RESTEST_BASE_URL: service.baseUrl,
        PATH: bin + delimiter + process.env.PATH,
      });
    } finally {
      await service.close();
    }
  });

  test("its links lead somewhere", () => {
    const prose = read(page)
      .replace(/^```[\s\S]*?^```$/gm, "")
      .replace(/`[^`\n]*`/g, "");
    const broken = [...prose.matchAll(/\]\(([^)#\s]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      if (!existsSync(join(ROOT, target))) return true;
      const headings = anchor ? read(target).match(/^#+ .*/gm) : [];
      return (
        anchor &&
        !headings.some(
          (heading) =>
            heading
              .toLowerCase()
              .replace(/^#+ |[^\w -]/g, "")
              .replaceAll(" ", "-") === anchor,
        )
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README's report is the one that `npm start` prints", async () => {
  const steady = (text) => text.replace(/[\da-f-]{36}/g, "id").replace(/:\d{4,5}\//, ":port/");
  const { status, stdout } = await run("npm", ["start"]);
  expect(status).toBe(0);
  expect(steady(stdout)).toContain(steady(blocksOf("README.md").find(({ language }) => language === "text").code));
});
