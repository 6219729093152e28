// What the rule writes for each form is in test/types/table.js, where it is compiled too.
import { describe, expect, test } from "vitest";
import { lint } from "../support/lint.js";

const IMPORTS = 'import { match, patterns } from "restest"; import { match as shared } from "./patterns.js";\n';

async function fix(code, file) {
  const { problems, output, left } = await lint(IMPORTS + code, { file, modules: ["./test/patterns.js"] });
  expect(left).toEqual([]);
  return { messages: problems.map(({ message }) => message), output: output.slice(IMPORTS.length) };
}

test("writes the type argument", async () => {
  expect(await fix("match`User < id @ Uuid, .. >`")).toEqual({
    messages: ["The bindings have no types. They are `{ id: string }`."],
    output: "match<{ id: string }>`User < id @ Uuid, .. >`",
  });
});

test("says each way in which one no longer fits", async () => {
  expect(await fix("match<{ id: string; gone: 1 }>`{ id @ u64, name }`")).toEqual({
    messages: [
      "The type argument does not fit the pattern: `id` is `number | bigint`; `gone` is not bound; `name` is missing.",
    ],
    output: "match<{ id: number | bigint; name: unknown }>`{ id @ u64, name }`",
  });
});

describe("mends", () => {
  test.each([
    ["<{ a: unknown }>", "a @ u8", "<{ a: number }>"],
    ["<{ a: any }>", "a", "<{ a: unknown }>"],
    ["<{ a: any[] }>", "Vec<a>", "<{ a: unknown[] }>"],
    ["<{ a: string }>", "Vec<a>", "<{ a: unknown[] }>"],
    ["<{ a: number }>", "{ a? @ u8 }", "<{ a: number | undefined }>"],
    ["<{ a?: number }>", "{ a @ u8 }", "<{ a: number }>"],
    ['<{ a: "x" }>', "a @ String", "<{ a: string }>"],
    ["<{ a: [number] }>", "a @ [u8, ..]", "<{ a: [number, ...unknown[]] }>"],
    ["<{ a: { b: number; c: 1 } }>", "a @ { b: u8 }", "<{ a: { b: number } }>"],
    ["<{ a: { b: number } }>", "a @ { b?: u8 }", "<{ a: { b?: number } }>"],
    ["<{ a: Record<string, string> }>", "a @ HashMap<_, u8>", "<{ a: Record<string, number> }>"],
    ["<{ a: User, b: string }>", "{ a, b @ u8, c }", "<{ a: User; b: number; c: unknown }>"],
    ["<{ a: string }>", "{ a: 1 }", ""],
    ["<{ a: string }>", "{ a: ${1}, b: !${p}, c: '${q}' } if ${guard}", ""],
    ["<{ a: unknown; b: string }>", "a as ${p}", "<{ a: unknown }>"],
    ["", 'a @ "Bearer ${token}"', "<{ a: string }>"],
    ["", "Vec<a @ -1>", "<{ a: (-1)[] }>"],
    ["", "a @ (true | false)", "<{ a: boolean }>"],
  ])("%s for %s", async (before, text, after) => {
    expect((await fix(`match${before}\`${text}\``)).output).toBe(`match${after}\`${text}\``);
  });

  test.each(["\n", "\r\n"])("in the layout that it had, with %j", async (end) => {
    const lines = (...members) =>
      ["  match<{", ...members.map((line) => `    ${line}`), "  }>`{ a, b @ u8, c }`"].join(end);
    const { output } = await fix(lines("// Whose?", "a: User;", "/** How many? */", "b: string;", "// More?"));
    expect(output).toBe(lines("// Whose?", "a: User;", "/** How many? */", "b: number;", "c: unknown;", "// More?"));
  });
});

describe("leaves alone", () => {
  test.each([
    "match`{ a: 1, .. }`",
    "match`{ id }`.typed({ id: String })",
    'match("{ id @ Uuid }")',
    "match<{ id: string; tags: Tag[]; rest: { n: number } }>`{ id, all: Vec<tags>, rest @ .. }`",
    "match<{ a: { b: string; c: number } }>`a @ { b: _, .. }`",
    "match<{ a: [string, string] }>`a @ [..]`",
    "match<{ id: UserId }>`id @ Uuid`",
    "match<Created>`id @ Uuid`",
    "match<{ readonly a?: number, 'b': ReadonlyArray<'y' | 'x'>; c: readonly -1[] }>`{ a? @ u8, b @ Vec<'x' | 'y'>, c @ Vec<-1> }`",
    "match<{ a: number; [name: string]: unknown }>`a @ u8`",
    "match<{ id: number; city: string }>`{ id @ u8, home: ${place} }`",
    "match<{ born: Date }>`{ born as ${toDate} }`",
    "shared<{ id: string; at: Date }>`User { id, at as DateTime, .. }`",
    "shared<{ first: string }>`[first, even]`",
    "shared<{ all: [User][]; x: string[] }>`all as Vec<[x]>`",
    "shared`[even, odd]`",
  ])("%s", async (code) => {
    expect(await fix(code)).toEqual({ messages: [], output: code });
  });

  test.each(["a.js", "a.mjs"])("%s, which cannot have a type argument", async (file) => {
    expect((await fix("match`id @ Uuid`", file)).messages).toEqual([]);
  });

  test("a pattern with an error, which the other rule reports", async () => {
    const { problems } = await lint(`${IMPORTS}match<{ b: 1 }>\`a @ Strng\``);
    expect(problems.map(({ rule }) => rule)).toEqual(["valid-pattern"]);
  });
});

test("a declared word is no binding, and one that may be declared is optional", async () => {
  const { output } = await fix("patterns({ even })`[even, a]`; shared`[even, a @ u8]`");
  expect(output).toBe(
    "patterns({ even })<{ a: unknown }>`[even, a]`; shared<{ a: number; even?: unknown }>`[even, a @ u8]`",
  );
});

test.each(["a.mts", "a.cts", "a.tsx"])("works in %s, and on a tag in a hole", async (file) => {
  const { output } = await fix("match`[a, ${match`b @ bool`}]`", file);
  expect(output).toBe("match<{ a: unknown }>`[a, ${match<{ b: boolean }>`b @ bool`}]`");
});

describe("in the argument of expectResponse", () => {
  test.each([
    ["", "{ status, headers: { etag } }", "<{ status: number; etag: string }>"],
    ["", '{ headers: { "Set-Cookie": all, age? } }', "<{ all: string[]; age: string | undefined }>"],
    ["", "{ location, links: { next }, body: { id } }", "<{ location: string; next: string; id: unknown }>"],
    ["", "{ setCookies: { sid: { secure, maxAge } } }", "<{ secure: boolean; maxAge: number }>"],
    ["<{ etag: unknown }>", "{ headers: { etag } }", "<{ etag: unknown }>"],
    ["<{ etag: any }>", "{ headers: { etag } }", "<{ etag: string }>"],
  ])("%s for %s", async (before, text, after) => {
    for (const method of ["expectResponse", "ensureResponse"]) {
      const { output } = await fix(`run.${method}(match${before}\`${text}\`)`);
      expect(output).toBe(`run.${method}(match${after}\`${text}\`)`);
    }
  });

  test("a body's field of the same name stays unknown", async () => {
    expect((await fix("run.expect(200, match`{ status }`)")).output).toContain("<{ status: unknown }>");
  });
});
