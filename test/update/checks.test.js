// The kinds of check that the command mends, in the suite of fixtures/checks.mjs.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { onOneLine } from "./support/cases.js";
import { projectWith } from "./support/project.js";

const before = readFileSync(new URL("fixtures/checks.mjs", import.meta.url), "utf8");
let after;
let output;

beforeAll(async () => {
  const project = projectWith({ "a.mjs": before });
  output = (await project.update("a.mjs")).stdout;
  after = project.read("a.mjs");
});

function testIn(suite, name) {
  const start = suite.indexOf(`test("${name}"`);
  return suite.slice(start, suite.indexOf("\n});", start));
}

/** What the command's list says about the lines of that test. */
function listedFor(name) {
  const lineCount = (text) => text.split("\n").length;
  const first = lineCount(after.slice(0, after.indexOf(`test("${name}"`)));
  const last = first + lineCount(testIn(after, name));
  const entries = [...output.split("Not mended:")[1].matchAll(/^ {2}a\.mjs:(\d+) {2}(.*)$/gm)];
  return entries.filter(([, line]) => line >= first && line < last).map(([, , reason]) => reason);
}

test.each([
  ["a flow", '{ id @ u32, name: "Ada" }'],
  ["a flow", '{ id: ${id}, name: "Ada" }'],
  ["a whole response", "{ status: 201, body: { a: 1 } }"],
  ["a whole response", '{ status: 201, headers: { "content-type": "application/json", "x-frame-options": "DENY" } }'],
  ["a whole response", '{ headers: { "Content-Type": "application/json" } }'],
  ["the server's own address", "{ port: u32 }"],
  ["a credential that is echoed", "{ echo: String }"],
  ["a pattern in the place of a schema", "match`8`"],
  ["a contract that holds", "match`6`"],
  ["a stream's next message", "match`n @ 9`"],
  ["a poll's last try", "{ a: 1 }`"],
  ["toMatchPattern", "match`5`"],
  ["todo!() in a nested pattern", "{ n @ 3 }"],
  ["todo!() in a declared name", `Tag: "['a']", User: "{ id: u8, name: 'Ada', tag: Tag }"`],
  ["values that passed in a hole and under a name", "`u8 | null`"],
  ["values that passed in a hole and under a name", "`bool | null`"],
  ["equal texts on one line", 'match`[1]`([1]) && match`[2]`([2]) && match("[3]")([3])'],
  ["text that a function passes on", '"{ w: 2 }"'],
])("%s gets %s", (name, text) => {
  expect(onOneLine(testIn(after, name))).toContain(text);
  expect(listedFor(name)).toEqual([]);
});

test.each([
  ["left: a status", "the status is wrong"],
  ["left: a status in a response", "the status is wrong"],
  ["left: a server error", "server error"],
  ["left: several statuses", "never widened"],
  ["left: the only header", "nothing would be checked"],
  ["left: a breach of the contract", "a contract"],
  ["left: a nested pattern", "a hole"],
  ["left: a declared name", "declared name"],
  ["left: computed text", "not written out"],
])("%s", (name, reason) => {
  expect(testIn(after, name)).toBe(testIn(before, name));
  expect(listedFor(name)).toEqual([expect.stringContaining(reason)]);
});

test("only the tests that are left go on failing", () => {
  expect(output.match(/(?<=fail )\d+$/gm).at(-1)).toBe("9");
});
