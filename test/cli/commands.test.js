import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { ROOT, scratchFolder } from "../support/packed.js";
import { node, restest, run } from "../support/process.js";

const folder = scratchFolder();
let files = 0;

function file(content, extension = "json") {
  const path = join(folder, `${files++}.${extension}`);
  writeFileSync(path, content);
  return path;
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

describe.concurrent("restest match", () => {
  test("prints the bindings as JSON, with long integers exact and absent fields as null", async () => {
    const input = '{"id": 9007199254740993, "name": "A\\u009b"}';
    expect(await restest(["match", "{ id, name, note? }"], { input })).toEqual({
      status: 0,
      stdout: '{\n  "id": 9007199254740993,\n  "name": "A\\u009b",\n  "note": null\n}\n',
      stderr: "",
    });
  });

  test("a mismatch exits with 1, and its report goes to standard error", async () => {
    const { status, stdout, stderr } = await restest(["match", "{ id: 2 }", file('{"id":1}')]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^The value does not match\n[\s\S]*\$\.id: expected 2, got 1\n$/);
  });

  test.each([
    ["a byte-order mark", '\ufeff{"a": "é"}', { a: "é" }],
    ["UTF-16", utf16('{"a": "é"}'), { a: "é" }],
    ["big-endian UTF-16", utf16('{"a": "é"}').swap16(), { a: "é" }],
    ["CRLF", '{\r\n"a": "é"\r\n}\r\n', { a: "é" }],
    ["JSON Lines", '{"a": 1}\r\n\r\n{"a": 2}\r\n', [{ a: 1 }, { a: 2 }]],
  ])("reads %s", async (_name, content, value) => {
    expect(JSON.parse((await restest(["match", "x", file(content)])).stdout)).toEqual({ x: value });
    expect(JSON.parse((await restest(["match", "x", "-"], { input: content })).stdout)).toEqual({ x: value });
  });

  test("a .jsonl file is an array even with one line, or when it was saved as one", async () => {
    expect((await restest(["match", "[{ a: 1 }]", file('{"a":1}\n', "jsonl")])).status).toBe(0);
    expect((await restest(["match", "[{ a: 1 }]", file('[\n{"a":1}\n]', "jsonl")])).status).toBe(0);
  });

  test("takes the pattern from a file, a negative number, or a shared module", async () => {
    const results = await Promise.all([
      restest(["match", "--pattern-file", file(utf16("// a user\r\n{ id: 1 }\r\n"), "txt"), file('{"id":1}')]),
      restest(["match", "-5..0"], { input: "-1" }),
      restest(["match", "--import", "examples/shared-patterns/patterns.js", "Role::Admin"], { input: '"admin"' }),
      restest(["match", "absent"]),
    ]);
    expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  });

  test("a closed pipe ends quietly", async () => {
    const big = file(JSON.stringify(Array.from({ length: 200_000 }, (_, index) => index)));
    const script = 'set -o pipefail; "$0" bin/restest.js match x "$1" | head -c 1';
    expect(await run("bash", ["-c", script, process.execPath, big])).toEqual({ status: 0, stdout: "{", stderr: "" });
  });
});

test.concurrent.each([
  [["match", "{ id: Strng }"], "{}", "Did you mean `String`?"],
  [["match", "_"], '{\n  "a": 1,\n}', "line 3, column 1"],
  [["match", "_"], '{"a": 1}\n{"a": }', "line 2, column 7"],
  [["match", "_"], "<html>", "standard input is not valid JSON"],
  [["match", "_"], Buffer.from('"caf\xe9"', "latin1"), "not valid UTF-8 at line 1, column 5"],
  [["match", "_"], " \n", "standard input is empty"],
  [["match", "_", "nowhere.json"], "", "cannot read nowhere.json: no such file"],
  [["match", "x"], `${"[".repeat(100_000)}${"]".repeat(100_000)}`, "nested too deeply to print"],
  [["match"], "", "needs a pattern"],
  [["match", "{", "id", "}"], "", "Put the pattern in single quotes"],
  [["match", "--patern-file", "x"], "", "Did you mean `--pattern-file`?"],
  [["match", "--pattern-file", "-"], "", "cannot hold both"],
  [["infer", "--import", "x"], "", "takes no --import"],
  [["infer"], "", "is empty"],
  [["repl", "--import", "nowhere.js"], "", "cannot import nowhere.js"],
  [["repl", "ftp://127.0.0.1"], "", "http"],
  [["match", "--pattern-file"], "", "--pattern-file <value>' argument missing. See `restest --help`."],
  [["match", "--zzz"], "", "there is no option --zzz. See"],
  [["infer", "a", "b"], "", "`b` is one argument too many. See"],
  [["infer", "."], "", "cannot read .: illegal operation on a directory"],
  [["match", "--import", file("export const other = 1;", "mjs"), "_"], "1", "exports no `match`"],
  [["match", "--import", file('throw new Error("broken");', "mjs"), "_"], "1", ".mjs: Error: broken"],
  [["match", "--import", file("throw null;", "mjs"), "_"], "1", ".mjs: null"],
  [["zzzzzz"], "", "there is no command `zzzzzz`. See"],
  [["mach"], "", "Did you mean `match`?"],
  [[], "", "a command is missing"],
])("bad input exits with 2 and no stack: %j", async (args, input, words) => {
  const { status, stdout, stderr } = await restest(args, { input });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe.concurrent("--import", () => {
  const library = JSON.stringify(join(ROOT, "dist", "index.js"));

  test("takes `match` from a CommonJS module whose names Node cannot see, and the later module wins", async () => {
    const declaring = (text) =>
      file(`Object.assign(module.exports, { match: require(${library}).patterns({ Id: "${text}" }) });`, "cjs");
    const args = ["match", "--import", declaring("1"), "--import", declaring("2"), "id @ Id"];
    expect(await restest(args, { input: "2" })).toEqual({ status: 0, stdout: '{\n  "id": 2\n}\n', stderr: "" });
    expect((await restest(args, { input: "1" })).status).toBe(1);
  });

  test("shows a module's bad pattern as it is, with its place", async () => {
    const { status, stderr } = await restest([
      "match",
      "--import",
      file(`require(${library}).match("Strng");`, "cjs"),
      "_",
    ]);
    expect([status, stderr.split("\n")[0]]).toEqual([2, "Unknown name `Strng` (line 1, column 1)"]);
  });

  test.skipIf(process.features.typescript)("says what TypeScript needs, where Node cannot run it", async () => {
    const { status, stderr } = await restest(["match", "--import", file("export const id: number = 1;", "mts"), "_"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("this Node cannot run TypeScript")]);
  });
});

test("a report takes its colours and width from standard error, where it is printed", async () => {
  const terminal = file("Object.assign(process.stderr, { isTTY: true, columns: 50 });", "cjs");
  const env = { NO_COLOR: undefined, FORCE_COLOR: undefined, COLUMNS: undefined, TERM: "xterm" };
  const { stderr } = await node(["--require", terminal, "bin/restest.js", "match", `[Nope${", 1".repeat(50)}]`], {
    env,
  });
  expect(stderr).toContain("\u001b[31m^^^^");
  expect(stripVTControlCharacters(stderr).split("\n")[1]).toHaveLength(50);
});

test("what infer prints, match accepts", async () => {
  const value = file('{"id": 18446744073709551615, "a b": [1, 2, 3, 4, 5, 6.5]}');
  const { stdout } = await restest(["infer", value]);
  expect(stdout).toBe('{ id: 18446744073709551615, "a b": Vec<number> }\n');
  expect((await restest(["match", stdout, value])).status).toBe(0);
});

test("--help and --version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await restest(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await restest(["match", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("restest infer [FILE]"),
  });
});
