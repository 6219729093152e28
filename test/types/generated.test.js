// Seeded random patterns, with the run time as the judge. TypeScript 7 alone, since it takes a tenth of the time.

import { copyFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { match, patterns, variants } from "restest";
import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { parse } from "../../src/parser/parse.ts";
import { patternText, smallValue } from "../support/arbitraries.js";
import { compile, SAME, sourceOf, typedProject } from "../support/compile.js";
import { FORM_EXAMPLES } from "../support/form-examples.js";
import { HOLES, NAMES } from "../support/given.js";
import { lint } from "../support/lint.js";
import { ROOT } from "../support/packed.js";

// Set SEED to try other patterns.
const seed = Number(process.env.SEED ?? 20261220);

// `exact` keeps a literal's type but not its freshness, so that a field which the type does not list is no error.
const SETTING = `${SAME} import { match, patterns, variants } from "restest"; import { z } from "zod";
  import { HOLES, NAMES } from "./given.mjs";
  const Lenient = z.object({ a: z.unknown().optional(), b: z.number().transform(String).default("") });
  const known = patterns({ Tree: ${JSON.stringify(NAMES.Tree)}, Lenient, Role: NAMES.Role, E: variants(), T: variants({ tag: "a" }) });
  const given = { ...HOLES, inner: match("{ a: inner } | [inner]") };
  type Writable<Value> = Value extends Uint8Array ? Value : { -readonly [Key in keyof Value]: Writable<Value[Key]> };
  declare function exact<const Value>(value: Value): Writable<Value>;
  declare function holds<Type>(pattern: Pattern<Type>): (value: Type) => void;`.replaceAll("\n", "");
// The shared one has a `catch`, with which Zod accepts more than its input type says.
const Lenient = z.object({ a: z.unknown().optional(), b: z.number().transform(String).default("") });
const known = patterns({ ...NAMES, Lenient, E: variants(), T: variants({ tag: "a" }) });
const given = { ...HOLES, inner: match`{ a: inner } | [inner]` };

const PIECES = String.raw`{ } < > [ ] ( ) , : :: ? @ | & ! != .. ..= if as ref mut _ a b r r#b Vec Some E é 1 1. -2 1e-3 0xe "s" 'c' b"x" /r/ $h /* */ // \ " r#" "#`;
const piece = fc.constantFrom(...PIECES.split(" "), " ", " ", " ", "\n", "\t");

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

let folder;
beforeAll(() => {
  folder = typedProject();
  copyFileSync(join(ROOT, "test/support/given.js"), join(folder, "given.mjs"));
});

function errorsIn(source) {
  return compile(folder, "typescript-7", { "generated.mts": source }, { allowJs: true });
}

test("the inferred type and the written one hold whatever a pattern binds", async () => {
  // As in a response, no `bigint` is small and no field `undefined`. TypeScript gives every object a `toString`.
  const values = fc
    .sample(smallValue, { seed, numRuns: 400 })
    .filter((value) => !/\b1n|: undefined|toString/.test(sourceOf(value)));
  const lines = fc.sample(patternText, { seed, numRuns: 1500 }).flatMap((text, at) => {
    const pattern = attempt(() => known(text, given));
    if (!pattern?.names.length || text.includes("toString")) return [];
    const records = [
      ...new Set(values.filter((value) => attempt(() => pattern.test(value))).map((value) => sourceOf(pattern(value)))),
    ];
    const some = records.filter((_, index) => index % Math.ceil(records.length / 6) === 0);
    const names = pattern.names.map((name) => `"${name}"`).join(" | ");
    return [
      `const call${at} = known(${JSON.stringify(text)}, given), tag${at} = known\`${text.replace(/\$(\w+)/g, "${given.$1}")}\`;`,
      `same<${names}>()(null! as keyof Bindings<typeof call${at}>);`,
      ...some.map((record) => `holds(call${at})(exact(${record})); holds(tag${at})(exact(${record}));`),
    ].join(" ");
  });
  const { output, left } = await lint([SETTING, ...lines].join("\n"));
  expect(left).toEqual([]);
  expect(lines.filter((line) => line.includes("holds")).length).toBeGreaterThan(100);
  const written = output.split("\n");
  // An object with none of a type's optional fields has that type, although TypeScript suspects a slip.
  const errors = errorsIn(output).filter(({ message }) => !message.includes("has no properties in common"));
  expect(errors.map(({ line, message }) => `${written[line - 1]?.slice(0, 160)}\n${message}`)).toEqual([]);
});

test("each built-in form has the same exact types in a call and in a tag, and they hold what it binds", async () => {
  const lines = Object.values(FORM_EXAMPLES).map(({ text: inner, matches }, at) => {
    const text = `whole @ ${inner}`;
    return [
      `const call${at} = match(${JSON.stringify(text)}), tag${at} = match\`${text}\`;`,
      `same<Bindings<typeof call${at}>>()(tag${at}(0));`,
      `same<false>()(null! as (unknown extends Bindings<typeof call${at}>["whole"] ? true : false));`,
      `holds(call${at})(exact(${sourceOf(match(text)(matches))}));`,
    ].join(" ");
  });
  const written = (await lint([SETTING, ...lines].join("\n"))).output.split("\n");
  expect(errorsIn(written.join("\n")).map(({ line, message }) => `${written[line - 1]}\n${message}`)).toEqual([]);
});

test("the types refuse the texts that the parser refuses, and no others", () => {
  const soup = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(""));
  const mutated = fc
    .tuple(patternText, fc.nat(), fc.nat(2), piece)
    .map(
      ([text, at, cut, inserted]) => text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + cut),
    );
  const texts = [...new Set(fc.sample(fc.oneof(soup, mutated), { seed, numRuns: 3000 }))];
  const source = ['import { match } from "restest";', ...texts.map((text) => `match(${JSON.stringify(text)});`)];
  const errors = errorsIn(source.join("\n"));
  expect(errors.filter(({ message }) => !message.includes("is not assignable to parameter"))).toEqual([]);

  const refused = new Set(errors.map(({ line }) => texts[line - 2]));
  const valid = texts.filter((text) => attempt(() => parse({ text })));
  expect(valid.length).toBeGreaterThan(200);
  expect(valid.filter((text) => refused.has(text))).toEqual([]);
  // They let a few through, such as a number with a wrong suffix.
  expect(refused.size / (texts.length - valid.length)).toBeGreaterThan(0.95);
});
