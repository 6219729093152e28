import { match, PatternError, patterns } from "restest";
import { expect, test } from "vitest";
import { accepts, rejects, reportOf } from "../support/verdicts.js";

test("`!=` takes its value from a hole, from text with holes, or from a declared constant", () => {
  accepts(match`id @ != ${7}`, 8, { id: 8 });
  rejects(match`!= ${7}`, 7, 7n, "8", null);
  rejects(match`!= "u-${7}"`, "u-7", 7);
  accepts(match("!= $done", { done: true }), false);
  rejects(patterns({ Role: { Admin: "admin" } })`!= Role::Admin`, "admin", null);
  expect(String(match`{ a: !=${"x"}, b @ != "u-${7}" }`)).toBe('{ a: != "x", b @ != "u-7" }');
});

test("a value of another kind is named as such", () => {
  expect(reportOf(match`{ name: != "" }`, { name: null })).toContain(
    'expected != "", got null (it has to be a string)',
  );
});

test.each([
  [() => match`!= null`, "Write `Some(_)` for a value that is not null"],
  [() => match`!= None`, "`Some(_)`"],
  [() => match`!= admin`, 'Write `!= "admin"` for the text, or `!= ${admin}` for a variable'],
  [() => match("!= admin"), "`!= $admin`"],
  [() => match`!= String`, "Write `!` before any other pattern"],
  [() => match`!= []`, "Expected a string, a number or a boolean after `!=`, but found `[`"],
  [() => match`!= ${[]}`, "but this is an array"],
  [() => match`!= ${Number.NaN}`, "but this is NaN"],
  [() => match`!= ${undefined}`, "This hole is `undefined`"],
  [() => match`{ id != 7 }`, "Write `name: != value` for a field"],
  [() => match`{ id: !== 7 }`, "`!= 5` for unequal"],
])("%s is an error", (make, message) => {
  expect(make).toThrow(PatternError);
  expect(make).toThrow(message);
});
