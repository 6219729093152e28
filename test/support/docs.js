// Reads the examples out of the docs. CONTRIBUTING.md says what each kind of block means.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "restest";
import { ROOT } from "./packed.js";

export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "grammar.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
];

export const read = (file) => readFileSync(join(ROOT, file), "utf8");

const BLOCK = /^```(\w+)( doubtful)?\n(.*?)^```$(?:\n\n```(output|error)\n(.*?)^```$)?/gms;

/** The page's code blocks. One that an `output` or an `error` block follows has that text under that name. */
export function blocksOf(page) {
  const text = read(page);
  return Array.from(text.matchAll(BLOCK), ({ 1: language, 2: mark, 3: code, 4: resultKind, 5: result, index }) => ({
    language,
    code,
    isDoubtful: mark !== undefined,
    ...(resultKind && { [resultKind]: result }),
    line: text.slice(0, index).split("\n").length,
  }));
}

export const isModule = ({ language }) => language === "js" || language === "ts";

/** The page without its code blocks. */
export const proseOf = (page) => read(page).replace(/^```.*?^```$/gms, "");

export function declares(code, name) {
  return new RegExp(`import [^;]*\\b${name}\\b[^;]* from|(?:const|let|using) (?:\\{[^}]*)?\\b${name}\\b`).test(code);
}

/** The code with the imports and the `api` that the docs take for granted, all from `entry`, and on its own lines. */
export function moduleOf(code, entry) {
  const names = Object.keys(library).filter((name) => !declares(code, name));
  const usesApi = /\bapi\b/.test(code) && !declares(code, "api");
  const api = usesApi ? `const api = (await import("${entry}")).Context.fromEnv();` : "";
  return `import { ${names} } from "${entry}"; ${api} ${code.replaceAll('from "restest"', `from "${entry}"`)}`;
}
