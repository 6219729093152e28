import { describe, expect, test } from "vitest";
import { decodeComponent, escapeControls, fromWholeCharacter, quote } from "../../src/utils/text/escape.js";
import { didYouMean, nearest } from "../../src/utils/text/nearest.js";
import { counted } from "../../src/utils/text/plural.js";
import { displayWidth, padToWidth, truncate } from "../../src/utils/text/width.js";
import { node } from "../support/process.js";

test.each([
  ["plain", 5],
  ["名前", 4],
  ["e\u0301", 1],
  ["\u200b", 0],
  ["👩‍👩‍👧", 2],
  ["❤\ufe0f", 2],
  ["❤", 1],
])("%j takes %i columns", (text, columns) => {
  expect(displayWidth(text)).toBe(columns);
  expect(padToWidth(text, 5)).toBe(text + " ".repeat(5 - columns));
});

test.each([
  ["abcde", "abcde"],
  ["abcdef", "abcd…"],
  ["名前名前", "名前…"],
  ["abc名前", "abc…"],
  ["👩‍👩‍👧".repeat(3), "👩‍👩‍👧👩‍👩‍👧…"],
  [`a${"\u0301".repeat(200)}`, `a${"\u0301".repeat(95)}…`],
])("truncate keeps whole characters within five columns (%#)", (text, cut) => {
  expect(truncate(text, 5)).toBe(cut);
});

test("controls, direction marks and lone surrogates are escaped, and whole characters are not", () => {
  expect(escapeControls("a\n\r\t\u001b\u009b\u202e\ud800😀")).toBe(String.raw`a\n\r\t\u001b\u009b\u202e\ud800😀`);
  expect(quote('"\u2028')).toBe(String.raw`"\"\u2028"`);
  expect(["😀a".slice(1), "😀a"].map(fromWholeCharacter)).toEqual(["a", "😀a"]);
});

test.each([
  ["nmae", ["id", "name"], "name"],
  ["di", ["id"], "id"],
  ["first_name", ["firstNames", "firstName"], "firstName"],
  ["colr", ["cold", "color"], "cold"],
  ["abcdef", ["abcdxy"], "abcdxy"],
  ["abcdef", ["abcxyz"], undefined],
  ["name", ["name"], undefined],
  ["a".repeat(101), ["a".repeat(100)], undefined],
  ["a".repeat(100), ["a".repeat(101)], undefined],
])("the nearest word is offered only when it is close (%#)", (word, candidates, suggestion) => {
  expect(nearest(word, candidates)).toBe(suggestion);
  expect(didYouMean(word, candidates)).toBe(suggestion && `Did you mean \`${suggestion}\`?`);
});

test("percent-encoding is decoded, or left as it is when it is malformed", () => {
  expect(["caf%C3%A9", "100%", "%E9"].map(decodeComponent)).toEqual(["café", "100%", "%E9"]);
});

test("counts are grouped, with the noun to suit", () => {
  expect([counted(0, "key"), counted(1, "key"), counted(1_234_567, "try", "tries")]).toEqual([
    "0 keys",
    "1 key",
    "1,234,567 tries",
  ]);
});

describe.concurrent("a message is coloured", () => {
  test.each([
    [{}, true, true],
    [{}, false, false],
    [{ CI: "1" }, false, false],
    [{ TERM: "dumb" }, true, false],
    [{ FORCE_COLOR: "1" }, false, true],
    [{ FORCE_COLOR: "0" }, true, false],
    [{ FORCE_COLOR: "false" }, true, false],
    [{ FORCE_COLOR: "1", NO_COLOR: "1" }, true, false],
  ])("under %j, where being on a terminal is %s: %s", async (variables, isTTY, isColoured) => {
    const program = `process.stdout.isTTY = ${isTTY};
      try { require("restest").match("Nope"); } catch (error) { process.stdout.write(error.message); }`;
    const env = { NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: "xterm", ...variables };
    const { stdout } = await node(["-e", program], { env });
    expect(stdout).toContain(isColoured ? "\u001b[31m^^^^\u001b[39m" : "│ ^^^^");
  });
});
