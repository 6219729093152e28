// Runs the examples in the docs, proves that they have no warnings, and compiles them.
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Context, match, PatternError } from "restest";
import { match as strictMatch } from "restest/strict";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { createUserService } from "../examples/users/service.js";
import { compile, typedProject } from "./support/compile.js";
import { blocksOf, declares, isModule, moduleOf, PAGES, proseOf, read } from "./support/docs.js";
import { lint } from "./support/lint.js";
import { linkPackages, ROOT, scratchFolder } from "./support/packed.js";
import { node, restest, run } from "./support/process.js";

const bin = scratchFolder();
symlinkSync(join(ROOT, "bin/restest.js"), join(bin, "restest"));
const strictModule = join(bin, "strict.mjs");
writeFileSync(strictModule, `export { match, patterns } from "${pathToFileURL(join(ROOT, "dist/strict.mjs"))}";`);

const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .map((file) => join(folder, file));

async function runSession({ code }, prompt, start) {
  const lines = code.trimEnd().split("\n");
  const typed = lines.filter((line) => line.startsWith(prompt)).map((line) => line.slice(prompt.length));
  const { status, stdout } = await start(typed.join("\n"));
  expect(status, stdout).toBe(0);
  expect(stdout).not.toContain("Uncaught");
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(lines.filter((line) => !line.startsWith(prompt))));
}

function runUnder(entry, { language, code, error }, env) {
  const printsError = 'process.on("uncaughtException", (error) => console.log(error.message));';
  const source = (error === undefined ? "" : printsError) + moduleOf(code, entry);
  const compilerOptions = { target: "es2022", module: "esnext", verbatimModuleSyntax: true };
  const script = language === "ts" ? ts.transpileModule(source, { compilerOptions }).outputText : source;
  return node(["--input-type=module", "--eval", script], { env });
}

async function runModule(block, env) {
  const { status, stdout, stderr } = await runUnder(block.isDoubtful ? "restest" : "restest/strict", block, env);
  expect(status, stdout + stderr).toBe(0);
  const printed = block.output ?? block.error;
  if (printed !== undefined) expect(stdout).toBe(printed);
  if (block.isDoubtful) expect((await runUnder("restest/strict", block, env)).stderr).toContain("PatternError");
}

function runShell(block, env) {
  for (const [, text] of block.code.matchAll(/restest match '([^']*)'/g)) strictMatch(text);
  return runSession(block, "$ ", (script) => run("bash", ["-ec", `exec 2>&1\n${script}`], { env }));
}

function runRepl(block, env) {
  return runSession(block, "restest> ", (input) => restest(["repl", "--import", strictModule], { input, env }));
}

const RUNNERS = { js: runModule, ts: runModule, console: runShell, repl: runRepl };

/** The message with which `make` refuses the text, if it does. Every hole is given a function. */
function refusalOf(make, text) {
  const holes = Array.from(text.matchAll(/\$(\w+)/g), ([, name]) => [name, () => true]);
  try {
    make(text, Object.fromEntries(holes));
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}

function anchorsOf(page) {
  const headings = proseOf(page).match(/^#+ .*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(PAGES)("%s", (page) => {
  test.concurrent.each(blocksOf(page).filter(({ language }) => language in RUNNERS))("line $line", async (block) => {
    const service = await Context.serve(createUserService());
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
    const links = proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\(([^)#\s]*)(?:#([^)]*))?\)/g);
    const broken = [...links].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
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

describe("warnings", () => {
  const spansIn = (text) =>
    Array.from(text.matchAll(/(`+)(.+?)\1(?!`)/g), ({ 2: code }) => code.replaceAll("\\|", "|"));
  const rowsOf = (text) => text.match(/^\| .*/gm).map((row) => row.split(/(?<!\\)\|/).slice(1, -1));
  const isPattern = (text) => !/^\w+$/.test(text) && refusalOf(match, text) === undefined;

  test("the examples in the grammar's comments have none", () => {
    const { code } = blocksOf("grammar.md").find(({ language }) => language === "ebnf");
    const examples = Array.from(code.matchAll(/\(\* (.*) \*\)/g), ([, text]) => text);
    expect(examples.length).toBeGreaterThan(10);
    expect(examples.flatMap((text) => refusalOf(strictMatch, text) ?? [])).toEqual([]);
  });

  test.each(["README.md", "docs/comparison.md"])("the patterns in the tables of %s have none", (page) => {
    const examples = spansIn(rowsOf(proseOf(page)).join()).filter((text) => isPattern(text) && !/\bp\b/.test(text));
    expect(examples.length).toBeGreaterThan(5);
    expect(examples.flatMap((text) => refusalOf(strictMatch, text) ?? [])).toEqual([]);
  });

  test("in the table of warnings, each doubtful pattern has one, and what replaces it has none", () => {
    const rows = rowsOf(proseOf("docs/warnings.md").split("## Every warning")[1].split("\n## ")[0]).slice(1);
    expect(rows.length).toBeGreaterThan(10);
    for (const [doubtful, , better] of rows) {
      const examples = spansIn(doubtful).filter(isPattern);
      expect(examples, doubtful).not.toEqual([]);
      for (const text of examples) expect(refusalOf(strictMatch, text), text).toBeDefined();
      for (const text of spansIn(better).filter(isPattern)) expect(refusalOf(strictMatch, text)).toBeUndefined();
    }
  });

  test.each(filesIn("examples"))("%s has none", async (file) => {
    // For a strict `match`, the rule spares no lone word.
    const code = read(file).replace(/from "(?:restest|\.\/patterns\.js)"/g, 'from "restest/strict"');
    const { problems } = await lint(code, { file, warnings: true });
    expect(problems.filter(({ rule }) => rule !== "valid-pattern")).toEqual([]);
  });
});

describe("types", () => {
  // The parts of packages without types that the docs use.
  const UNTYPED = `
    declare module "express" {
      import type { IncomingMessage, RequestListener } from "node:http";
      type Handler = (request: IncomingMessage, response: { json(body: unknown): void }) => void;
      type App = RequestListener & { get(path: string, handler: Handler): App };
      export default function express(): App;
    }
    declare module "ws" {
      import { EventEmitter } from "node:events";
      type Peer = EventEmitter<{ message: [Buffer] }> & { send(text: string): void; close(code: number, why: string): void };
      export class WebSocketServer extends EventEmitter<{ connection: [Peer] }> { constructor(options: object); }
    }`;

  // What the examples in TSDoc comments take for granted, besides `api`.
  const GIVEN = {
    ada: "object",
    app: 'import("restest").App',
    base: "Context",
    id: "string",
    password: "string",
    pattern: 'import("restest").Pattern',
    randomUUID: "() => string",
    response: "Response",
    session: "{ currentToken(): string }",
    sign: "(request: object) => string",
    tag: "string",
  };

  function commentExamplesOf(file) {
    const text = read(file);
    return Array.from(text.matchAll(/@example\s(.*?)(?=\* @|\*\/)/gs), ({ 1: comment, index }) => {
      const code = comment.replace(/^ *\* ?/gm, "");
      const given = Object.entries(GIVEN).filter(([name]) => !declares(code, name));
      const declarations = given.map(([name, type]) => `declare const ${name}: ${type};`).join(" ");
      const line = text.slice(0, index).split("\n").length;
      return { code: `${code}\n${declarations} type Middleware = import("restest").Middleware;`, line };
    });
  }

  test("the examples in the docs and in the comments of the main exports compile under `tsc --strict`", () => {
    const commented = ["src/http/client", "src/http/results"].flatMap(filesIn).concat("src/pattern/pattern.ts");
    const sources = [
      ...PAGES.map((page) => [page, blocksOf(page).filter(isModule)]),
      ...commented.map((file) => [file, commentExamplesOf(file)]),
    ];
    const modules = sources.flatMap(([file, examples]) =>
      examples.map(({ code, line }) => [`${file.replaceAll("/", "-")}-${line}.mts`, moduleOf(code, "restest/strict")]),
    );
    expect(modules.length).toBeGreaterThan(100);

    const folder = typedProject();
    linkPackages(folder, ["expect", "vitest"]);
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    const files = { "untyped.d.ts": UNTYPED, ...Object.fromEntries(modules) };
    const options = { allowJs: true, noEmit: true, declaration: false, emitDeclarationOnly: false };
    expect(compile(folder, "typescript-7", files, options)).toEqual([]);
  });
});
