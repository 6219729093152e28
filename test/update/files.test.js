import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { IMPORTS, projectWith } from "./support/project.js";

const LONG = "x".repeat(60);
const check = (text) => `match\`${text}\`({ a: "${LONG}", b: "${LONG}" });`;
const FILLED = (end, indent, step) =>
  `{${end}${indent}${step}a: "${LONG}",${end}${indent}${step}b: "${LONG}",${end}${indent}}`;
const HOSTILE = JSON.stringify("`\\'\"\n");
const SIMPLE = `${IMPORTS}match\`todo!()\`(1);\n`;
const TYPED = `${IMPORTS}const kept = (target: unknown) => target;
@kept class Box<T> { accessor size = 1; take(@kept item?: T) { return match("[todo!()]" as const)([<number>1]); } }
new Box().take();
match<{ id: string; kept: number | null }>\`{ id @ todo!(), kept @ todo!() }\`({ id: 1, kept: 2 });
type Named = { n: string };
match<Named>\`{ n @ todo!() }\`({ n: true });\n`;

/** Each file's text with a place for its pattern, and what should come to stand there. */
const KEPT = {
  "mark.mjs": [(text) => `\ufeff${IMPORTS}${check(text)}`, FILLED("\n", "", "  ")],
  "crlf.mjs": [
    (text) => `${IMPORTS.replaceAll("\n", "\r\n")}{\r\n    ${check(text)}\r\n}\r\n`,
    FILLED("\r\n", "    ", "    "),
  ],
  "mixed.mjs": [(text) => `${IMPORTS}${check(text)}\r\n// 😀\n`, FILLED("\r\n", "", "  ")],
  "tabs.mjs": [(text) => `${IMPORTS}{\n\t${check(text)}\n}\n`, FILLED("\n", "\t", "\t")],
  "lines.mjs": [(text) => `${IMPORTS}match\`{\r\n  a: \${1 /* \` */},\r\n  b: ${text},\r\n}\`({ a: 1, b: 2 });`, "2"],
  "with space (1).cjs": [
    (text) => `#!/usr/bin/env node\nconst { match: m } = require("restest");\nm\`${text}\`(1);\nreturn;`,
    "1",
  ],
  "decoys.mjs": [
    (text) =>
      `${IMPORTS}// match\`todo!()\`\nconst s = "match\`todo!()\`", sql = String.raw;\nsql\`todo!()\`;\nmatch\`${text}\`(1);`,
    "1",
  ],
  "double.mjs": [
    (text) => `${IMPORTS}match("${text}")(["a", ${HOSTILE}]);`,
    String.raw`['a', \"\\u0060\\\\'\\\"\\n\"]`,
  ],
  "single.mjs": [(text) => `${IMPORTS}match('${text}')(${HOSTILE});`, String.raw`"\\u0060\\\\\'\\"\\n"`],
  "backticks.mjs": [(text) => `${IMPORTS}match(\`${text}\`)(${HOSTILE});`, String.raw`"\\u0060\\\\'\\"\\n"`],
  "raw.mjs": [(text) => `${IMPORTS}match(String.raw\`[/\\d/, ${text}]\`)(["1", "\\\\"]);`, String.raw`"\\"`],
  "escapes.mjs": [(text) => IMPORTS + String.raw`match("['\\n\u{1F600}\x41', ${text}]")(["\n\u{1F600}A", 2]);`, "2"],
  "like-a-hole.mjs": [(text) => `${IMPORTS}match("[$id, ${text}]", { id: 1 })([1, "$id"]);`, "String"],
  "unrun.mjs": [(text) => `${IMPORTS}if (!match) match\`todo!()\`(0);\nmatch\`${text}\`(1);`, "1"],
};

describe("in one run over awkward files", () => {
  const outside = projectWith({ "outside.mjs": SIMPLE });
  const latin1 = Buffer.from(`${SIMPLE}// caf\xe9`, "latin1");
  const project = projectWith({
    ...Object.fromEntries(Object.entries(KEPT).map(([name, [text]]) => [name, text("todo!()")])),
    "private.mjs": SIMPLE,
    "real/target.mjs": SIMPLE,
    "idle/a.mjs": SIMPLE,
    "latin1.mjs": latin1,
    "node_modules/helper/index.mjs": SIMPLE,
    "changing.mjs": `${SIMPLE}(await import("node:fs")).appendFileSync("changing.mjs", "// more\\n");\n`,
  });
  let stdout;

  beforeAll(async () => {
    chmodSync(project.path("private.mjs"), 0o751);
    symlinkSync(project.path("real/target.mjs"), project.path("link.mjs"));
    symlinkSync(outside.path("outside.mjs"), project.path("escape.mjs"));
    const names = [
      ...readdirSync(project.folder).filter((name) => name.endsWith("js")),
      "node_modules/helper/index.mjs",
    ];
    project.write(
      "all.mjs",
      `for (const name of ${JSON.stringify(names)}) await import("./" + name).catch(() => { process.exitCode = 1; });`,
    );
    ({ stdout } = await project.update("all.mjs"));
  });

  test.each(Object.entries(KEPT))("%s changes only in its pattern", (name, [text, filled]) => {
    expect(project.read(name)).toBe(text(filled));
  });

  test("a file keeps its mode, and a link stays a link", () => {
    expect([project.read("private.mjs"), project.read("link.mjs")]).toEqual(
      Array(2).fill(SIMPLE.replace("todo!()", "1")),
    );
    expect(statSync(project.path("private.mjs")).mode & 0o777).toBe(0o751);
    expect(lstatSync(project.path("link.mjs")).isSymbolicLink()).toBe(true);
  });

  test("a file outside, in node_modules, not in UTF-8 or changed meanwhile is listed and left", () => {
    expect([outside.read("outside.mjs"), project.read("node_modules/helper/index.mjs")]).toEqual([SIMPLE, SIMPLE]);
    expect(readFileSync(project.path("latin1.mjs"))).toEqual(latin1);
    expect(project.read("changing.mjs")).toContain("todo!()");
    expect(stdout).toMatch(/outside.mjs:3 +the file is outside the working directory/);
    expect(stdout).toMatch(/index.mjs:3 +the file is in node_modules/);
    expect(stdout).toMatch(/latin1.mjs:3 +the file is not UTF-8/);
    expect(stdout).toMatch(/changing.mjs:3 +the file changed during the run/);
  });

  test("an equal text in a file that did not run is not taken for one that did", () => {
    expect(project.read("idle/a.mjs")).toBe(SIMPLE);
  });

  test("no temporary file stays", () => {
    expect([
      ...readdirSync(project.temporary),
      ...readdirSync(project.folder).filter((name) => name.startsWith(".")),
    ]).toEqual([]);
  });
});

describe.concurrent("finding a pattern", () => {
  const TWO = (first, second, third = "") => `${IMPORTS}match\`${first}\`(1);\nmatch\`${second}\`(2);\n${third}`;
  const lying = (line) => `Error.prepareStackTrace = (error, sites) => [error, ...sites.map((site) =>
    "    at " + site.getFileName() + ":" + ((line) => ${line})(site.getLineNumber()) + ":" + site.getColumnNumber())].join("\\n");`;

  test("in JSX, and in TypeScript with decorators, where a type argument is mended or said to be stale", async () => {
    const jsx = `${IMPORTS}const React = { createElement() {} };\n<p title="match('todo!()')">it's {match('todo!()')(2)}</p>;\n`;
    const project = projectWith({
      "a.mts": `${TYPED}await import("./b.jsx");\nawait import("./c.tsx");`,
      "b.jsx": jsx,
      "c.tsx": jsx.replace("React =", "React: object ="),
      "package.json": '{ "type": "module" }',
      "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    });
    const { status, stdout, stderr } = await project.update(["--import", import.meta.resolve("tsx"), "a.mts"]);
    expect(status, stdout + stderr).toBe(0);
    expect(project.read("a.mts")).toContain('match("[1]" as const)');
    expect(project.read("a.mts")).toContain("match<{ id: number; kept: number | null }>`{ id @ u32, kept @ 2 }`");
    expect(stdout.match(/^! .*/gm)).toEqual([expect.stringContaining("The type argument may be stale: `n` is now")]);
    expect(project.read("b.jsx")).toBe(jsx.replace("{match('todo!()')", "{match('2')"));
    expect(project.read("c.tsx")).toContain("{match('2')");
  });

  test("lines that are all wrong by one do not mislead it", async () => {
    const project = projectWith({ "a.mjs": TWO("todo!()", "todo!()"), "lie.cjs": lying("line + 1") });
    await project.update(["--require", "./lie.cjs", "a.mjs"]);
    expect(project.read("a.mjs")).toBe(TWO("1", "2"));
  });

  test("where the lines and the order of equal texts disagree, both are left", async () => {
    const project = projectWith({ "a.mjs": TWO("todo!()", "todo!()"), "lie.cjs": lying("7 - line") });
    const { status, stdout } = await project.update(["--require", "./lie.cjs", "a.mjs"]);
    expect([status, project.read("a.mjs")]).toEqual([1, TWO("todo!()", "todo!()")]);
    expect(stdout).toContain("the same text stands in several places");
  });

  test("a compiler's output without a source map leads to the source", async () => {
    const build =
      'const fs = require("fs"); fs.mkdirSync("dist", { recursive: true }); fs.writeFileSync("dist/a.mjs", "\\n\\n" + fs.readFileSync("src/a.mts")); import("./dist/a.mjs");';
    const project = projectWith({ "src/a.mts": TWO("todo!()", "todo!()"), "build.cjs": build });
    expect((await project.update("build.cjs")).status).toBe(0);
    expect(project.read("src/a.mts")).toBe(TWO("1", "2"));
  });
});
