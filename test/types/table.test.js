// Holds the run time, the call form's types and the lint rule to one table, and to the rows of test/cases.
import { readFileSync } from "node:fs";
import { match } from "restest";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { asTag, readCases } from "../support/cases.js";
import { COMPILERS, compile, PRELUDE, sourceOf, typedProject } from "../support/compile.js";
import { lint } from "../support/lint.js";
import { declared, holes } from "./fixtures.ts";
import { TABLE } from "./table.js";

// `seconds_ago` has to bind the same number each time.
vi.useFakeTimers({ toFake: ["Date"] });

const MATCHERS = { match, declared };
const SHARED = { file: "tags.mts", modules: [{ from: "./fixtures.mts", exports: ["declared"] }] };
/** A hole of the call form. No row has one inside quotes, where it would be text. */
const HOLE = /(?<!")\$(\w+)/g;

const cases = ["rust", "language"].flatMap(readCases).filter(({ error }) => !error);

const patternOf = ({ matcher, text }) => MATCHERS[matcher](text, holes);
const callOf = ({ matcher, text }) => `${matcher}(${JSON.stringify(text)}, holes)`;
const tagOf = ({ matcher, text }) => `${matcher}\`${text.replace(HOLE, "${holes.$1}")}\``;
const namesType = (names) => names.map((name) => JSON.stringify(name)).join(" | ") || "never";

/** The names that a type lists, beside any index signature, and an enum's members as the values that they are. */
const HELPERS = [
  "type Names<B> = keyof { [K in keyof B as string extends K ? never : K]: 0 };",
  "type Plain<B> = { [K in keyof B]: B[K] extends Role ? `${B[K]}` : B[K] };",
].join(" ");

/** One line for each row, so that an error's line tells the row. */
function moduleOf(rows, lineOf) {
  return [`${PRELUDE} ${HELPERS}`, ...rows.map((row, at) => lineOf(row, `row${at}`))].join("\n/*row*/");
}

function inferredLine(row, name) {
  const pattern = patternOf(row);
  // The tag in that hole brings a name that no type shows.
  const names = pattern.names.filter((bound) => bound !== "town");
  return [
    `export const ${name} = ${callOf(row)};`,
    `same<${row.type}>()(${name}(0));`,
    `same<${namesType(names)}>()(null! as Names<Bindings<typeof ${name}>>);`,
    `(${sourceOf(pattern(row.value))}) satisfies Plain<Bindings<typeof ${name}>>;`,
  ].join(" ");
}

function tagLine(row, name) {
  const isLoose = row.tagType === "{}";
  const check = `same<${isLoose ? "Record<string, unknown>" : row.tagType}>()(${name}(0));`;
  return `const ${name} = ${tagOf(row)}; ${check}`;
}

/** The rule's type is at least as exact as the inferred one, and both hold what the case binds. */
function caseLine({ pattern: text, bindings }, name) {
  const { names } = match(text);
  const [inferred, written] = [name, `${name}Tag`].map((variable) => `Bindings<typeof ${variable}>`);
  return [
    `const ${name} = match(${JSON.stringify(text)}), ${name}Tag = match\`${text}\`;`,
    `same<${namesType(names)}>()(null! as keyof ${inferred});`,
    names.length > 0 ? `same<${namesType(names)}>()(null! as keyof ${written});` : "",
    `${name}Tag(0) satisfies ${inferred};`,
    bindings ? `(${sourceOf(bindings)}) satisfies ${written};` : "",
  ].join(" ");
}

describe("at run time", () => {
  test.each(TABLE)("$text", (row) => {
    const chunks = row.text.split(HOLE);
    const values = chunks.filter((_, at) => at % 2 === 1).map((key) => holes[key]);
    const tag = asTag(
      MATCHERS[row.matcher],
      chunks.filter((_, at) => at % 2 === 0),
      ...values,
    );
    expect(tag(row.value)).toEqual(patternOf(row)(row.value));
  });

  test("the table has every token and built-in word of grammar.md", () => {
    const grammar = readFileSync(new URL("../../grammar.md", import.meta.url), "utf8");
    const rules = /```ebnf(.*?)```/s.exec(grammar)[1].replace(/\(\*.*?\*\)/g, "");
    const tokens = Array.from(rules.matchAll(/"([^"]+)"/g), ([, token]) => token);
    const forms = grammar.slice(grammar.indexOf("## Values"), grammar.indexOf("## Holes")).match(/^\| `.*? \| /gm);
    const words = forms.join().match(/(?<=[` ])(?:[A-Z][a-z]\w+|[a-z_\d]+(?=\()|[uif](?:\d+|size)|absent)/g);
    // A row needs a value that matches, and none matches `todo!()`. usage.mts has its types.
    const written = [...TABLE.map(({ text }) => text), "todo!()"].join("\n");
    expect(words.length).toBeGreaterThan(30);
    expect([...tokens, ...words].filter((part) => !written.includes(part))).toEqual([]);
  });
});

describe("in the compiler", () => {
  const sources = {
    "inferred.mts": [TABLE, inferredLine],
    "tags.mts": [TABLE, tagLine],
    "cases.mts": [cases, caseLine],
  };
  const marked = {};
  const left = [];
  let folder;

  beforeAll(async () => {
    folder = typedProject();
    for (const [file, [rows, lineOf]] of Object.entries(sources)) {
      const result = await lint(moduleOf(rows, lineOf), SHARED);
      marked[file] = result.output;
      left.push(...result.left);
    }
  });

  test("the rules accept every row, and what the fix wrote", () => {
    expect(left).toEqual([]);
  });

  test.each(COMPILERS)("%s gives every row its type", (compiler) => {
    const errors = compile(folder, compiler, marked).map(({ file, line, message }) => {
      const before = (marked[file] ?? "").split("\n").slice(0, line).join("");
      const row = sources[file]?.[0][before.split("/*row*/").length - 2];
      return `${file}: ${row?.text ?? row?.pattern}: ${message}`;
    });
    expect(errors).toEqual([]);
    const declarations = readFileSync(`${folder}/out/inferred.d.mts`, "utf8");
    expect(declarations.match(/export declare const row\d+: Pattern</g)).toHaveLength(TABLE.length);
    expect(declarations).not.toMatch(/\bany\b|dist\//);
  });
});
