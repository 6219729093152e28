import { match } from "restest";
import { describe, expect, test } from "vitest";
import { readCases, thrownBy } from "../support/cases.js";
import { lint } from "../support/lint.js";

const IMPORT = 'import { match, patterns, variants } from "restest";\n';

async function invalid(code, options) {
  const { problems } = await lint(code, options);
  return problems.filter(({ rule }) => rule !== "typed-bindings");
}

async function marks(code, options) {
  return (await invalid(code, options)).map(({ marked }) => marked);
}

describe.each(["a.js", "a.ts"])("places in %s", (file) => {
  test.each([
    ["match`{ id: Strng }`", "Strng"],
    ["match`{ a: ${1 +\n  2}, b: ${`${3}`}, c: Strng }`", "Strng"],
    ["match`{\r\n  a: 1,\r\n  b: ${\r\n1},\r\n  c: ture,\r\n}`", "ture"],
    ['match`{ a: "\\`😀\\n", b: 5..1 }`', "5..1"],
    ["match`/a${\n  x\n}/`", "${\n  x\n}"],
    ["match`[${a} ${b}]`", "${b}"],
    ["match`{ a: 1`", "`"],
    ["match``", "`"],
    ['match("{ a: \\"\\u{1F600}\\x41\\u0041\\", \\\n b: Strng }")', "Strng"],
    ["match('\\t{ a: \\x53trng }')", "\\x53trng"],
    ["match(`{\r\n a: 1,\\n\r\n b: Strng }`)", "Strng"],
    ["match(String.raw`[/\\d/, Strng]`)", "Strng"],
    ['match("[1")', '"'],
  ])("%j", async (code, marked) => {
    expect(await marks(IMPORT + code, { file })).toEqual([marked]);
  });
});

test("the message is the error's problem and its fix", async () => {
  expect(await invalid(`${IMPORT}match\`{\n  id: Strng,\n}\``)).toEqual([
    { rule: "valid-pattern", message: "Unknown name `Strng`. Did you mean `String`?", line: 3, marked: "Strng" },
  ]);
});

test("every bad pattern of test/cases gets the run time's error", async () => {
  const texts = readCases("language").flatMap(({ pattern, error }) => (error ? pattern : []));
  const problems = await invalid(IMPORT + texts.map((text) => `match(${JSON.stringify(text)});`).join("\n"));
  expect(texts.length).toBeGreaterThan(5);
  expect(problems.map(({ message }) => message)).toEqual(texts.map((text) => thrownBy(() => match(text)).summary));
});

test("a named hole needs a value, where the holes can be seen", async () => {
  const code = `${IMPORT}match("$id"); match("[$a, $nme]", { a, name }); match("$id", holes); match("$id", { ...more });`;
  expect((await invalid(code)).map(({ message, marked }) => [marked, message])).toEqual([
    ["$id", "No value is given for `$id`. Pass it: match(text, { id })."],
    ["$nme", "No value is given for `$nme`. Did you mean `name`?"],
  ]);
});

test("text that only the run time knows is left alone", async () => {
  expect(await marks(`${IMPORT}match(text); match(\`{ a: \${b}\`); match(); match\`x | \${other}\`;`)).toEqual([]);
});

describe("finding `match`", () => {
  test.each([
    ['import { match as m } from "restest"; m`Strng`'],
    ['import * as r from "restest"; r.match`Strng`'],
    ['import r from "restest"; r["match"]`Strng`'],
    ['import r = require("restest"); r.match`Strng`'],
    ['const { match: m } = require("restest"); m`Strng`'],
    ['const r = require("restest"), m = r.match; function f() { return m`Strng`; }'],
    ['const { match } = await import("restest"); (match as never)!`Strng`'],
    ['require("restest").patterns({}).extend({})`Strng`'],
  ])("follows %s", async (code) => {
    expect(await marks(code)).toEqual(["Strng"]);
  });

  test.each([
    ['import { match } from "ts-pattern"; match("Strng"); match`{ id }`'],
    ['import { match } from "./patterns.js"; match`Strng`'],
    ['import { path as match } from "restest"; match`Strng`'],
    ['import { match } from "restest"; function f(match) { return match`Strng`; }'],
    ['import { match } from "restest"; "a".match("("); let m = match; m = other; m`Strng`'],
    ["match`Strng`; const a = b, b = a; a`Strng`"],
  ])("ignores %s", async (code) => {
    expect((await lint(code)).problems).toEqual([]);
  });
});

describe("names declared in the same file", () => {
  const DECLARED = `${IMPORT}const m = patterns({ User, Role, MAX: 9, positive, Event: variants({ tag: "t" }) });\n`;

  test("are known", async () => {
    const code = "m`[User { a }, Role::Admin, 0..MAX, positive, positive, Event::A { b }, c as User, api::User]`";
    expect(await marks(DECLARED + code)).toEqual([]);
  });

  test("and others are not", async () => {
    const code = "m`Usr { .. }`; m`Colour::Red`; m`User | x`; m.extend({ Pet })`[Pet, User]`; m`Pet`";
    const problems = await invalid(DECLARED + code);
    expect(problems.map(({ marked }) => marked)).toEqual(["Usr", "Colour::Red", "User", "Pet"]);
    expect(problems[0].message).toBe("Unknown name `Usr`. Did you mean `User`?");
  });

  test("unless they may come from elsewhere", async () => {
    expect(await marks(`${IMPORT}patterns(names)\`Pet\`; patterns({ ...names }).extend({ A })\`Pet\``)).toEqual([]);
  });

  test("their text is checked too", async () => {
    expect(await marks(`${IMPORT}patterns({ Tree: "Vec<Tree | Leaf>", Leaf: "{ a: Strng }" })`)).toEqual(["Strng"]);
  });
});

describe("shared modules", () => {
  const modules = ["./test/patterns.ts", { from: "@acme/patterns", exports: ["admin", "default"] }];

  test.each([
    ['import { match } from "./patterns.js"; match`[1 2]`', "test/a.ts", ["2"]],
    ['import { match as m } from "../patterns"; m`[1 2]`', "test/deep/a.js", ["2"]],
    ['const shared = require("./test/patterns/index.js"); shared.match.extend({ A })`[B 2]`', "a.cjs", ["2"]],
    ['import m, { admin, match } from "@acme/patterns"; admin`[1 2]`; m`[1 3]`; match`[1 4]`', "a.ts", ["2", "3"]],
    ['import { match } from "./patterns.js"; match`[1 2]`', "other/a.ts", []],
  ])("%s in %s", async (code, file, marked) => {
    expect(await marks(code, { file, modules })).toEqual(marked);
  });

  test("any name may be declared there, but the other rules hold", async () => {
    const fine = "[User { a }, Role::Admin, MIN..Limits::MAX, uuid, even | odd, !even, even, wrap(_), x as id]";
    const code = `import { match } from "./patterns.js"; match\`${fine}\`; match\`User { a, b: a @ _ }\`; match\`u8::MOST\``;
    expect(await marks(code, { modules })).toEqual(["a", "u8::MOST"]);
  });

  test("bad settings say what to write", async () => {
    const linting = lint('import { match } from "./patterns.js"; match`_`', { modules: "./patterns.js" });
    await expect(linting).rejects.toThrow("settings.restest.modules has to be a list such as");
  });
});
