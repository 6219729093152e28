import restest from "restest/eslint";
import { describe, expect, test } from "vitest";
import { lint } from "../support/lint.js";

const IMPORT = 'import { assertBodyMatches, match, patterns } from "restest";\n';

async function warningsIn(code, { header = IMPORT, ...options } = {}) {
  const { problems } = await lint(header + code, { file: "test/a.js", warnings: true, ...options });
  expect(problems.filter(({ rule }) => rule !== "no-doubtful-pattern")).toEqual([]);
  return problems.map(({ suggested = [], ...rest }) => ({
    ...rest,
    suggested: suggested.map((text) => text.slice(header.length)),
  }));
}

test("it is a warning in the recommended config", () => {
  expect(restest.configs.recommended.rules["restest/no-doubtful-pattern"]).toBe("warn");
});

describe("a lone word", () => {
  const withPattern = (code) => code.replace(/\bP\b/, "match`{ role: admin, id }`");

  test.each([
    "P(body);",
    "P.test(body);",
    "list.filter(P.test);",
    "const { id } = P(body);",
    "const bound = P(body); use(bound.id);",
    "const pattern = P; pattern(body); pattern(other);",
    "await api.get(url).expect(200, P);",
    "const { id } = await api.get(url).expectResponse(P);",
    "assertBodyMatches(body, P);",
    "expect(body).toMatchPattern(P);",
    "if (P.ensure(body).ok) done();",
    "const { ok, value: { id } } = await run.ensure(200, P);",
    "match`[${P}]`(body);",
    'test("a", () => api.get(url).expect(200, P));',
    'it.each([1])("a", async () => { return P(body); });',
  ])("is reported where its binding is not read: %s", async (code) => {
    const found = await warningsIn(withPattern(code));
    expect(found.map(({ marked }) => marked)).toEqual(["admin"]);
  });

  test.each([
    "const { admin } = P(body);",
    "const { admin: role } = await api.get(url).expect(200, P);",
    "use(P(body).admin);",
    "const bound = P(body); use(bound?.admin);",
    "const { ...all } = P(body);",
    "use(P(body)[key]);",
    "use(P(body));",
    "use(P);",
    "export const pattern = P;",
    "const pattern = P; export { pattern };",
    "export default P;",
    "const read = () => P(body);",
    "const { value } = P.ensure(body); use(value.admin);",
    "run.expect(200, P).then(use);",
    "const { admin } = match`[${P}]`(body);",
    "let bound; bound = P(body);",
    "P.typed({ admin: String })(body);",
  ])("is spared where the code reads it, or may: %s", async (code) => {
    expect(await warningsIn(withPattern(code))).toEqual([]);
  });

  test("is spared where a guard may read it, but never under restest/strict, which would throw", async () => {
    expect(await warningsIn("match`n if ${isEven}`(2);")).toEqual([]);
    const header = 'import { patterns } from "restest/strict";\n';
    expect(await warningsIn("const { x } = patterns({})`[x]`([1]);", { header })).toHaveLength(1);
  });

  test("is reported in the text of a declared name, and not where it is a declared name", async () => {
    const [{ suggested }, ...others] = await warningsIn('patterns({ slug: /a/, A: "[admin, slug]" })`slug`(1);');
    expect(others).toEqual([]);
    expect(suggested).toEqual([
      "patterns({ slug: /a/, A: \"['admin', slug]\" })`slug`(1);",
      'patterns({ slug: /a/, A: "[admin @ _, slug]" })`slug`(1);',
    ]);
  });
});

describe("suggestions", () => {
  test.each([
    ["match`[name]`(v);", ['match`["name"]`(v);', "match`[${name}]`(v);", "match`[name @ _]`(v);"]],
    [
      "const me = 1; match`[me]`(v);",
      ["const me = 1; match`[${me}]`(v);", 'const me = 1; match`["me"]`(v);', "const me = 1; match`[me @ _]`(v);"],
    ],
    ['match("[me]")(v);', [`match("['me']")(v);`, 'match("[$me]", { me })(v);', 'match("[me @ _]")(v);']],
    [
      "match('[me]', { a })(v);",
      [`match('["me"]', { a })(v);`, "match('[$me]', { a, me })(v);", "match('[me @ _]', { a })(v);"],
    ],
    [
      "match('[me]', { me: 1 })(v);",
      ["match('[$me]', { me: 1 })(v);", `match('["me"]', { me: 1 })(v);`, "match('[me @ _]', { me: 1 })(v);"],
    ],
    ["use(match`!contains({ id: ${user.id}, .. })`);", ["use(match`Vec<{ id: != ${user.id}, .. }>`);"]],
    ['use(match("!\\"\\""));', ['use(match("!= \\"\\""));']],
    ['use(match`"100"..`);', ["use(match`numeric(100..)`);"]],
    [`use(match('"$id"', { id }));`, ["use(match('$id', { id }));"]],
    ["use(match`0.10000000000000001`);", ["use(match`0.1`);"]],
    ["use(match`1 | _`);", []],
  ])("%s", async (code, suggested) => {
    expect(await warningsIn(code)).toMatchObject([{ suggested }]);
  });

  test("the message says what passes and what to write, and --fix changes nothing", async () => {
    const code = `${IMPORT}match\`{ name: !"" }\`(v);`;
    const { problems, output } = await lint(code, { warnings: true });
    expect(problems[0].message).toBe(
      '`!` before a value also lets `null` and values of other types pass. Write `!= ""`.',
    );
    expect(output).toBe(code);
  });
});
