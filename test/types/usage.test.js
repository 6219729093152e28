import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { COMPILERS, compile, SAME, typedProject } from "../support/compile.js";
import { ROOT } from "../support/packed.js";

const usage = readFileSync(join(ROOT, "test/types/usage.mts"), "utf8");
const page = readFileSync(join(ROOT, "docs/types.md"), "utf8");
const examples = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, code], at) => [`docs-${at}.mts`, code]);

/** A library's module: it exports patterns, and a `match` of its own. */
const LIBRARY = `
import { Context, match, patterns, variants } from "restest";
import restest from "restest/eslint";
export const user = match("User { id @ Uuid, tags @ Vec<String>, home @ { zip?: u32, .. }, rest @ .. }");
export const ensured = new Context().get("").ensureResponse(match("{ headers, setCookies, request }"));
export const tag = match\`{ id }\`;
export const typed = tag.typed({ id: String });
export const loose = match(String(1));
export const shared = patterns({ Tree: "{ kids: Vec<Tree> }", Role: { A: 1 }, Event: variants({ tag: "type" }) });
export const admin = shared.extend({ User: user });
export const tree = admin("[a @ Tree, b @ Event::Born { .. }]");
export const { ensure, test, names } = user;
export const config: import("eslint").Linter.Config[] = [restest.configs.recommended, { plugins: { restest } }];
`;

/** Uses `restest/fake` with the fast-check that the file's own format gives. */
const FAKE = `${SAME} import fc from "fast-check"; import { match } from "restest"; import { z } from "zod";
import { arbitrary, fake } from "restest/fake"; import { jsonSchema } from "restest/openapi";
const user = jsonSchema<{ id: number }>({});
const [known, unknown, given] = [fake(user, { seed: 1 }), fake(match("{ id }")), fake<{ id: 1 }>(match("{ id: 1 }"))];
const input = fake(z.string().transform(Number));
same<{ id: number }>()(known); same<unknown>()(unknown); same<{ id: 1 }>()(given); same<string>()(input);
fc.assert(fc.property(arbitrary(user), fc.nat(), ({ id }, other) => id > other));
`;

let folder;
beforeAll(() => {
  folder = typedProject();
});

describe.each(COMPILERS)("%s", (compiler) => {
  test("gives usage.mts the errors that it names, and the examples of docs/types.md none", () => {
    const sentences = usage.split("\n").map((text) => /; \/\/ error: (.*)/.exec(text)?.[1]);
    const errors = compile(folder, compiler, { "usage.mts": usage, ...Object.fromEntries(examples) });
    const isNamed = ({ file, line, message }) => file === "usage.mts" && message.includes(sentences[line - 1] ?? "\0");
    expect(errors.filter((error) => !isNamed(error))).toEqual([]);
    expect(errors.map(({ line }) => line)).toEqual(sentences.flatMap((sentence, at) => (sentence ? at + 1 : [])));
    expect(examples.length).toBeGreaterThan(2);
  });

  test("infers without `strict` too", () => {
    const source = `${SAME} import { match, patterns } from "restest";
      same<{ id: string; n: number[] }>()(match("User { id @ Uuid, all: [Vec<n @ 1..5>, ..], .. }")(0));
      same<{ id: number; x: unknown }>()(patterns({ User: "{ id: u8, .. }" })("User { id, a: x }")(0));
      same<{ id: string }>()(match("id").typed({ id: String })(0));
      same<Record<string, unknown>>()(match(String(1))(0));`;
    expect(compile(folder, compiler, { "lax.mts": source }, { strict: false })).toEqual([]);
  });

  test("checks the packed declarations, and emits a user's under `import` and `require`", () => {
    const strictest = { skipLibCheck: false, skipDefaultLibCheck: true, exactOptionalPropertyTypes: true };
    expect(
      compile(
        folder,
        compiler,
        { "library.mts": LIBRARY, "library.cts": LIBRARY, "fake.mts": FAKE, "fake.cts": FAKE },
        strictest,
      ),
    ).toEqual([]);
    for (const file of ["library.d.mts", "library.d.cts"]) {
      const declarations = readFileSync(join(folder, "out", file), "utf8").replace(/\s+/g, " ");
      expect(declarations).toMatch(/const user: import\("restest"\)\.Pattern<\{[^<]* id: string;/);
      expect(declarations).not.toMatch(/\bany\b|dist\//);
    }
  });
});
