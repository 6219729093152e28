import { execFileSync } from "node:child_process";
import { inspect } from "node:util";
import { assertBodyMatches, ensureBodyMatches, MatchError, match, PatternError, patterns } from "restest";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { thrownBy } from "../support/cases.js";
import { ROOT } from "../support/packed.js";
import { accepts, pathsOf, rejects, reportOf } from "../support/verdicts.js";

const user = match`User < year_of_birth: 2000, id @ _, .. >`;
const ada = { id: 7, year_of_birth: 2000 };

test("every way of asking gives the bindings or the error", () => {
  expect([user(ada), assertBodyMatches(ada, user)]).toStrictEqual([{ id: 7 }, { id: 7 }]);
  expect(ensureBodyMatches(ada, user)).toStrictEqual({ ok: true, value: { id: 7 } });
  expect(ensureBodyMatches({}, user)).toStrictEqual({ ok: false, error: expect.any(MatchError) });
  expect(() => assertBodyMatches({}, user)).toThrow(MatchError);
  expect([ada, {}].filter(user.test)).toEqual([ada]);
  expect([ada].map(user.ensure)).toEqual([{ ok: true, value: { id: 7 } }]);
  expect(user(ada)).not.toBe(user(ada));
});

test("a mismatch lists each place with its pattern and its value", () => {
  const { error } = match`{ a: [1, n @ u8], b: String }`.ensure({ a: [1, -1], c: true });
  expect(error.mismatches).toStrictEqual([
    { path: ["a", 1], expected: "u8", actual: -1 },
    { path: ["b"], expected: "String", actual: undefined },
    { path: ["c"], expected: "absent", actual: true },
  ]);
  expect([error.name, error.response, Object.keys(error)]).toEqual(["MatchError", undefined, []]);
  expect(Object.keys(JSON.parse(JSON.stringify(error)))).toEqual(["name", "message", "stack"]);
});

test.each([
  [() => assertBodyMatches(user, ada), "The value comes first"],
  [() => assertBodyMatches(ada, { id: 7 }), "match`${object}`"],
  [() => ensureBodyMatches(ada, "{ id }"), "Write match`…` around pattern text"],
  [() => assertBodyMatches(ada, z.any()), "match`${schema}`"],
  [() => assertBodyMatches(ada), "got undefined"],
  [() => match({ id: 7 }), "match takes pattern text"],
  [() => patterns("User"), "declared in an object"],
  [() => match`_`(Promise.resolve()), "Put `await`"],
  [() => match`{ .. }`.test(Promise.resolve()), "Put `await`"],
  [() => match`x if ${() => true}`.test(Promise.resolve()), "Put `await`"],
  [() => user.ensure(Promise.resolve()), "Put `await`"],
])("misuse is a TypeError that says what to write: %#", (misuse, words) => {
  const error = thrownBy(misuse);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(words);
});

test.each([
  () => user({}),
  () => assertBodyMatches({}, user),
  () => assertBodyMatches({}, {}),
  () => match`Nope`,
  () => match`${undefined}`,
  () => match`${() => 1}`.test(1),
  () => user.test(Promise.resolve()),
  () => user.typed({ nope: String }),
  () => patterns({ A: "Nope" }),
  () => {
    throw user.ensure({}).error;
  },
])("the stack starts at the caller: %#", (failing) => {
  expect(thrownBy(failing).stack.match(/^ {4}at .*/m)[0]).toContain("pattern.test.js");
});

test("a pattern prints as tidy source, with its holes filled", () => {
  const pattern = match`User<a:${1}|0x2,/* c */b:[x,..,],c:!${match`1|2`},d:${{ "e f": [/g/] }},e:"n${5}",..>`;
  expect(String(pattern)).toBe('User < a: 1 | 0x2, b: [x, ..], c: !(1 | 2), d: { "e f": [/g/] }, e: "n5", .. >');
  expect(inspect(pattern)).toBe(String(pattern));
  expect(pattern.names).toEqual(["x"]);
});

test("a pattern is a Standard Schema whose output is the value", () => {
  const { validate, version } = user["~standard"];
  expect([version, validate(ada)]).toEqual([1, { value: ada }]);
  expect(validate({ id: 1, year_of_birth: 1 })).toEqual({
    issues: [{ path: ["year_of_birth"], message: "expected 2000, got 1" }],
  });
});

describe("typed", () => {
  test("checks bindings, and places a failure where the binding came from", () => {
    const typed = match`{ user: { id }, .. }`.typed({ id: String });
    accepts(typed, { user: { id: "a" } }, { id: "a" });
    expect(pathsOf(typed, { user: { id: 1 } })).toEqual([["user", "id"]]);
    rejects(match`[${typed}]`, [{ user: { id: 1 } }]);
    rejects(match`{ a? }`.typed({ a: String }), {});
  });

  test("converts through a schema, and leaves the original as it was", () => {
    accepts(user.typed({ id: z.coerce.string() }), ada, { id: "7" });
    accepts(user, ada, { id: 7 });
  });

  test("applies to a collected binding as a whole", () => {
    const typed = match`Vec<n>`.typed({ n: match`Vec<u8>` });
    accepts(typed, [1], { n: [1] });
    expect(reportOf(typed, [-1])).toContain("the binding `n` does not match Vec<u8>, got [-1]");
    expect(reportOf(match`Vec<n>`.typed({ n: z.array(z.string("no text")) }), ["a", 1])).toContain("at n[1]: no text");
  });

  test("an unbound name is a PatternError", () => {
    expect(() => user.typed({ idd: String })).toThrow(PatternError);
    expect(() => user.typed({ idd: String })).toThrow("Did you mean `id`?");
  });
});

describe("the cache", () => {
  function compilationsDuring(action) {
    let count = 0;
    const construct = (target, parameters) => {
      count++;
      return new target(...parameters);
    };
    vi.stubGlobal("Function", new Proxy(Function, { construct }));
    try {
      action();
    } finally {
      vi.unstubAllGlobals();
    }
    return count;
  }

  test("new holes of any kind compile nothing", () => {
    const holes = [1, "a", /a/, { a: [1] }, () => true, match`x`, match`{ y }`, String];
    const use = (value) =>
      [match`[${value}, 0]`, match("[$value, 1]", { value })].map((pattern) => pattern.ensure([1, 0]));
    expect(compilationsDuring(() => holes.map(use))).toBe(2);
  });

  test("the call form's is bounded, and keeps what is in use", () => {
    match('"unused"');
    const fill = () => {
      for (let n = 0; n < 1500; n++) [match(`${n}..`), match('"used"')];
    };
    expect(compilationsDuring(fill)).toBe(1501);
    expect(compilationsDuring(() => match('"unused"'))).toBe(1);
  });
});

test("a match reads a field once, so it builds no report", () => {
  const read = vi.fn(() => 1);
  match`{ a: 1 }`(Object.defineProperty({}, "a", { get: read, enumerable: true }));
  expect(read).toHaveBeenCalledOnce();
});

test("where code generation is forbidden, the walk gives the same results", () => {
  const script = `
    import { deepStrictEqual } from "node:assert";
    import { match } from "restest";
    import { readCases } from "./test/support/cases.js";
    const cases = [...readCases("rust"), ...readCases("language")].filter(({ error }) => !error);
    for (const { pattern, value, bindings } of cases) {
      deepStrictEqual([match(pattern).test(value), match(pattern).ensure(value).value ?? null], [bindings !== null, bindings]);
    }
    console.log(cases.length);`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval", script];
  expect(Number(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" }))).toBeGreaterThan(290);
});
