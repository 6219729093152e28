// The cases are drawn with a seed and written into one suite, so that the command runs once for them all.
import { inspect } from "node:util";
import fc from "fast-check";
import { patterns, variants } from "restest";
import { expect, test } from "vitest";
import { inspectPattern } from "../../src/tools/inspect/index.ts";
import { patternText, smallValue } from "../support/arbitraries.js";
import { HOLES, NAMES } from "../support/given.js";
import { RUNNER, sourceOf } from "./support/cases.js";
import { projectWith } from "./support/project.js";

const SEED = Number(process.env.SEED ?? 20261220);
const match = patterns({ ...NAMES, E: variants(), T: variants({ tag: "a" }) });
const holes = { ...HOLES, inner: match("{ a: inner @ _ } | [inner @ _]") };

/** Runs the command over cases with a `text` and `values`, and gives each its `mended` text. */
async function withMended(cases) {
  const lines = cases.map(({ text, values }) => `run(match(${JSON.stringify(text)}, holes), ${sourceOf(values)});`);
  const project = projectWith({
    "a.mjs": `import { patterns, variants } from "restest";
import { HOLES, NAMES } from "${new URL("../support/given.js", import.meta.url)}";
${RUNNER}
const match = patterns({ ...NAMES, E: variants(), T: variants({ tag: "a" }) });
const holes = { ...HOLES, inner: match("{ a: inner @ _ } | [inner @ _]") };
const run = (pattern, values) => test("", () => { for (const value of values) pattern(value); });
${lines.join("\n")}\n`,
  });
  const { stdout, stderr } = await project.update("a.mjs");
  expect(stderr).toBe("");
  // The command checks each edit itself, and would hide a bad one behind this reason.
  expect(stdout.match(/.*would add an error.*/g)).toBe(null);
  const texts = Array.from(project.read("a.mjs").matchAll(/^run\(match\((".*?"), holes\), /gm), ([, text]) =>
    JSON.parse(text.replaceAll("\t", "\\t")),
  );
  return cases.map((one, index) => ({ ...one, mended: texts[index] }));
}

function expectSound({ text, values, mended }) {
  const about = `${text}\n→ ${mended}\n${inspect(values, { depth: null })}`;
  const surroundings = { names: { declared: [], isComplete: false, requiresDeclarations: false } };
  const warnings = (pattern) => inspectPattern({ text: pattern }, surroundings).diagnostics.length;
  const pattern = match(mended, holes);
  expect(
    values.filter((value) => !pattern.test(value)),
    about,
  ).toEqual([]);
  expect(pattern.names, about).toEqual(match(text, holes).names);
  expect(warnings(mended), about).toBeLessThanOrEqual(warnings(text));
}

const compiles = (text) => {
  try {
    return match(text, holes);
  } catch {
    return false;
  }
};

test("for any pattern and values, an edit parses, matches them all, binds the same names and adds no warning", async () => {
  const drawn = fc.record({
    text: fc
      .oneof(
        patternText,
        patternText.map((text) => text.replace(/\b(?:_|true|String|u8)\b/, "todo!()")),
      )
      .filter(compiles),
    values: fc.array(smallValue, { minLength: 1, maxLength: 2 }),
  });
  const edited = (await withMended(fc.sample(drawn, { seed: SEED, numRuns: 300 }))).filter(
    ({ text, mended }) => text !== mended,
  );
  expect(edited.length).toBeGreaterThan(10);
  for (const one of edited) expectSound(one);
});

// A tree says what is written and what has become of the value since. Each leaf gets a number of its own.
const { tree } = fc.letrec((tie) => {
  const part = fc.record({
    tree: tie("tree"),
    fate: fc.constantFrom("stays", "stays", "stays", "stays", "stays", "stays", "gone", "new"),
    gap: fc.constantFrom("", " ", " ", "\n  ", " /* % */ ", " // %\n\t"),
  });
  return {
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.record({ leaf: fc.constantFrom("%", "%", "%_u32", "(% | null)", "v% @ %", "%..=%", "changed", "todo!()") }),
      fc.record({
        bracket: fc.constantFrom("{}", "[]"),
        parts: fc.array(part, { minLength: 1, maxLength: 4 }),
        comma: fc.boolean(),
      }),
    ),
  };
});
const hostileText = fc.string({ unit: fc.constantFrom(..."`${}\\\"'*/\n\u2028é", "\ud800"), maxLength: 5 });

function caseOf([root, hostile]) {
  let count = 1000;
  const kept = [];
  const build = ({ leaf, bracket, parts, comma }, isKept) => {
    const number = ++count;
    if (leaf === "changed" || leaf === "todo!()")
      return [leaf === "changed" ? `"old${number}"` : leaf, `${hostile}${number}`];
    if (leaf) {
      const text = `${leaf.replaceAll("%", number)}`;
      if (isKept) kept.push(text);
      return [text, number];
    }
    const [items, entries] = [[], []];
    for (const part of parts) {
      const key = `k${++count}`;
      const gap = part.fate === "new" ? "" : part.gap.replace("%", `note${count}`);
      if (isKept && gap.includes("/")) kept.push(gap.trim());
      // Where an array has gained and lost several elements, which one a pattern was meant for is a guess.
      const changes = parts.filter(({ fate }) => fate !== "stays").length;
      const isSure = bracket === "{}" || changes <= (part.tree.leaf ? 1 : 0);
      const [text, value] = build(part.tree, isKept && isSure && part.fate === "stays");
      if (part.fate !== "new") items.push(gap + (bracket === "{}" ? `${key}: ${text}` : text));
      if (part.fate !== "gone") entries.push([key, value]);
    }
    const text = bracket[0] + items.join(",") + (comma && items.length > 0 ? ",\n" : "") + bracket[1];
    return [text, bracket === "{}" ? Object.fromEntries(entries) : entries.map(([, value]) => value)];
  };
  const [text, value] = build(root, true);
  return { text, values: [value], kept };
}

test("for a pattern whose value has changed, an edit also leaves the text of comments and of all that matched", async () => {
  const drawn = fc
    .tuple(tree, hostileText)
    .map(caseOf)
    .filter(({ text, values }) => text.length > 20 && !match(text).test(values[0]));
  const edited = (await withMended(fc.sample(drawn, { seed: SEED, numRuns: 120 }))).filter(
    ({ text, mended }) => text !== mended,
  );
  expect(edited.length).toBeGreaterThan(35);
  for (const one of edited) {
    expectSound(one);
    const places = one.kept.map((part) => one.mended.indexOf(part));
    expect(places, `${one.text}\n→ ${one.mended}\n${inspect(one.values, { depth: null })}`).not.toContain(-1);
    expect(places, `${one.text}\n→ ${one.mended}`).toEqual(places.toSorted((first, second) => first - second));
  }
});
