// Starting the command takes far longer than an edit, so many cases go into one file, each as a test of its own.
import { inspect } from "node:util";
import { beforeAll } from "vitest";
import { projectWith } from "./project.js";

/** A runner that starts faster than a real one. Like those, it prints an error from outside the test's code. */
export const RUNNER = `let failures = 0;
process.on("exit", () => console.log("fail", failures));
function test(name, body) {
  try { body(); } catch (error) { failures++; process.exitCode = 1; setImmediate(console.log, error); }
}`;

const HEAD = `import { appendFileSync, readFileSync } from "node:fs";
import { match } from "restest";
${RUNNER}
appendFileSync("runs", "x");
const run = readFileSync("runs").length;
const check = (pattern, runs) => { for (const value of runs[run - 1] ?? runs.at(-1)) pattern(value); };
`;
const CASE = /^test\("\d+", \(\) => check\(match`([^`]*)`/gm;

export function sourceOf(value) {
  const options = { depth: null, breakLength: Infinity, maxArrayLength: null, maxStringLength: null, compact: true };
  return inspect(value, options).replaceAll("[Object: null prototype] ", "");
}

/**
 * Runs `restest update` over cases. Each has a `pattern`, and a `value` or several `values` to hold to it. Where these
 * change from run to run, `runs` lists the values of each, and the last go on. Resolves to the command's result, in which
 * `of(one)` gives that case's pattern `after` the command, the `notes` under its diffs, and why it was `left`.
 */
export async function updateCases(cases) {
  const tests = cases.map(({ pattern, value, values = [value], runs = [values] }, index) => {
    return `test("${index}", () => check(match\`${pattern}\`, ${sourceOf(runs)}));\n\n\n\n\n`;
  });
  const project = projectWith({ "a.mjs": HEAD + tests.join("") });
  const result = await project.update("a.mjs", { env: { RESTEST_REVEAL: "1", SHOP_API_KEY: "wintergreen" } });
  const text = project.read("a.mjs");
  const found = [...text.matchAll(CASE)];
  const diffs = result.stdout.split(/^a\.mjs:\d+$/m);
  const of = (one) => {
    const index = cases.indexOf(one);
    const line = text.slice(0, found[index].index).split("\n").length;
    const ownDiffs = diffs.filter((diff) => diff.includes(`- test("${index}",`));
    return {
      after: found[index][1],
      notes: ownDiffs.flatMap((diff) => diff.match(/^! .*/gm) ?? []).join("\n"),
      left: new RegExp(`^ {2}a\\.mjs:${line} {2}(.*)`, "m").exec(result.stdout)?.[1],
    };
  };
  return { ...result, of };
}

/** The same for the tests of one `describe`. The result is filled in before they run. */
export function updatedBeforeAll(cases) {
  const result = {};
  beforeAll(async () => void Object.assign(result, await updateCases(cases)));
  return result;
}

/** One command for several `describe`s. Each adds its cases with the function that this returns, and gets the result. */
export function sharedUpdate() {
  const all = [];
  const result = updatedBeforeAll(all);
  return (cases) => {
    all.push(...cases);
    return result;
  };
}

/** A pattern without the line breaks that the command gave it. */
export function onOneLine(pattern) {
  return pattern
    .replace(/,\n\s*\]/g, "]")
    .replace(/\[\n\s*/g, "[")
    .replace(/,?\n\s*\}/g, " }")
    .replace(/\n\s*/g, " ");
}
