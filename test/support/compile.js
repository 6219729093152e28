import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPacked, linkPackages, ROOT } from "./packed.js";

/** The packages of TypeScript 5.9 and 7. */
export const COMPILERS = ["typescript", "typescript-7"];

const OPTIONS = {
  target: "es2023",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  noErrorTruncation: true,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: ".",
  outDir: "out",
};

/** Declares `same<Want>()(value)`, which demands that very type and shows the actual one in its error. */
export const SAME = [
  "type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;",
  "declare function same<Want>(): <Got>(got: Got & (Equal<Got, Want> extends true ? unknown : { wanted: Want })) => void;",
  'import type { Bindings, Pattern } from "restest";',
].join(" ");

/** The first line of a file that uses the table's fixtures. */
export const PRELUDE = `${SAME} import { match } from "restest"; import { declared, holes, Level, Money, Role } from "./fixtures.mjs";`;

/** A project with the packed package, the schema libraries and the table's fixtures. */
export function typedProject() {
  const folder = installPacked();
  linkPackages(folder, [
    "@types/node",
    "fast-check",
    "zod",
    "valibot",
    "arktype",
    "eslint",
    "@typescript-eslint/parser",
  ]);
  copyFileSync(join(ROOT, "test/types/fixtures.ts"), join(folder, "fixtures.mts"));
  return folder;
}

/** Writes the files and compiles them. Each error has its `file`, its `line` from 1 and its whole `message`. */
export function compile(folder, compiler, files, options = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const config = { compilerOptions: { ...OPTIONS, ...options }, files: Object.keys(files) };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
  const run = spawnSync(process.execPath, ["--max-semi-space-size=64", tsc, "--pretty", "false"], {
    cwd: folder,
    encoding: "utf8",
  });
  const errors = run.stdout.split(/^(?=\S)/m).filter((report) => report.trim() !== "");
  if (run.stderr !== "" || (run.status !== 0 && errors.length === 0)) throw new Error(`tsc crashed: ${run.stderr}`);
  return errors.map((report) => {
    const [, file, line, message = report] = /^(.+?)\((\d+),\d+\): (.*)/s.exec(report) ?? [];
    return { file, line: Number(line), message };
  });
}

/** A value as a TypeScript expression. */
export function sourceOf(value) {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "undefined";
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(", ")}]`;
  if (value instanceof Date) return "new Date()";
  if ((Object.getPrototypeOf(value) ?? Object.prototype) !== Object.prototype) return `new ${value.constructor.name}()`;
  const fields = Object.entries(value).map(([key, field]) => `[${JSON.stringify(key)}]: ${sourceOf(field)}`);
  return `{ ${fields.join(", ")} }`;
}
