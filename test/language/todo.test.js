import { assertBodyMatches, match, patterns } from "restest";
import { match as strict } from "restest/strict";
import { describe, expect, test } from "vitest";
import { inspectPattern } from "../../src/tools/inspect/index.ts";

const reportOf = (pattern, value) => pattern.ensure(value).error.message;

describe("todo!() never passes", () => {
  const unfinished = match`todo!()`;
  const named = patterns({ Outer: "Inner | 1", Inner: "todo!()", Held: unfinished, Kinds: { A: 1, B: unfinished } });

  test.each([
    ["todo!()", 1],
    ["!todo!()", 1],
    ["!Some(todo!())", 1],
    ["1 | todo!()", 1],
    ["todo!() | 1", 1],
    ["Vec<todo!()>", []],
    ["HashMap<String, todo!()>", {}],
    ["{ a?: todo!() }", {}],
    ["Option<todo!()>", null],
    ["json(1 | todo!())", "1"],
    ["contains(1 | todo!())", [1]],
    ["Vec<{ a: 1 | todo!() }>", Array(2000).fill({ a: 1 })],
  ])("in %s, which strict and the lint rules accept", (text, value) => {
    const pattern = strict(text);
    expect(String(pattern)).toBe(text);
    expect(inspectPattern({ text }).diagnostics).toEqual([]);
    expect(pattern.test(value)).toBe(false);
    expect(pattern["~standard"].validate(value).issues).not.toHaveLength(0);
    expect(() => assertBodyMatches(value, pattern)).toThrow(/todo!\(\) never passes.*restest update/s);
  });

  test.each([
    ["a nested pattern", match`!${unfinished}`],
    ["a pattern two holes deep", match`1 | ${match`Vec<${unfinished}>`}`],
    ["a pattern in a value in a hole", match`!${[unfinished]}`],
    ["a type", match`_n | ${match`_n`.typed({ _n: unfinished })}`],
    ["a name declared as text", named`Outer`],
    ["a name declared as a pattern", named`!Held`],
    ["a constant", named`!Kinds::B`],
    ["a name of an outer scope", named.extend({ More: "1 | Inner" })`More`],
  ])("through %s", (_name, pattern) => {
    expect(pattern.test(1)).toBe(false);
    expect(reportOf(pattern, 1)).toContain("restest update");
  });

  test("but other names of the same scope do", () => {
    expect(named`Kinds::A`.test(1)).toBe(true);
  });
});

test("a bare `todo` still binds, and so does `id @ todo!()`", () => {
  expect(match`{ todo, done: todo_ }`({ todo: 1, done: 2 })).toEqual({ todo: 1, todo_: 2 });
  expect(match`todo`(1)).toEqual({ todo: 1 });
  expect(match`{ id @ todo!() }`.names).toEqual(["id"]);
});

test("the report shows the pattern that would match at each place, and no credential", () => {
  const user = { id: "0b0e7c1e-6f3a-4c59-9d55-0d1f6f1c2a3b", address: { city: "Paris", token: "s3cr3t-value" } };
  const report = reportOf(match`{ id @ todo!(), address: todo!(), password: todo!(), gone: todo!() }`, {
    ...user,
    password: "hunter2-hunter2",
  });
  expect(report).toContain("$.id: todo!() never passes; this would match: Uuid");
  expect(report).toContain('{ city: "Paris", token: String }');
  expect(report).toContain("$.password: todo!() never passes; this would match: String");
  expect(report).toContain("$.gone: todo!() never passes; this would match: absent");
  expect(report).not.toMatch(/s3cr3t|hunter2/);
});

test("inside a view, the report is about what the view decodes", () => {
  expect(reportOf(match`len(todo!())`, "ab")).toContain("this would match: 2");
  expect(reportOf(match`json(todo!())`, "[1]")).toContain("this would match: [1]");
  expect(reportOf(match`{ a @ json(todo!()) }`, { a: "{" })).not.toContain("this would match");
});

test("a signed token is shown as its type under any name", () => {
  expect(reportOf(match`todo!()`, { session: "eyJhbGciOjF9.e30.c2ln" })).toContain("match: { session: String }");
});

test.each([
  ["todo!", "Write `todo!()`."],
  ['todo!("later")', "takes nothing"],
  ["{ a: 1, todo!() }", "Write `name: todo!()`"],
])("%s is an error that says what to write", (text, advice) => {
  expect(() => match(text)).toThrow(advice);
});
