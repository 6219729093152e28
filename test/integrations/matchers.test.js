import { match } from "restest";
import { matchers } from "restest/matchers";
import { expect, test } from "vitest";
import { thrownBy } from "../support/cases.js";

expect.extend(matchers);

const messageOf = (assertion) => thrownBy(assertion).message;

test("toMatchPattern passes a match, and with `not` a mismatch", () => {
  expect({ id: 1 }).toMatchPattern(match`{ id: u8 }`);
  expect({ id: 256 }).not.toMatchPattern(match`{ id: u8 }`);
  expect({ user: { id: 1 } }).toEqual({ user: expect.toMatchPattern(match`{ id: 1 }`) });
  expect({ user: { id: 2 } }).not.toEqual({ user: expect.toMatchPattern(match`{ id: 1 }`) });
});

test("a mismatch fails with the pattern's own report", () => {
  const pattern = match`{ id: 2 }`;
  const message = messageOf(() => expect({ id: 1 }).toMatchPattern(pattern));
  expect(message).toContain("$.id: expected 2, got 1");
  expect(message).toBe(pattern.ensure({ id: 1 }).error.message);
});

test("an unwanted match shows the value, and the pattern with its holes filled", () => {
  expect(messageOf(() => expect({ id: 1 }).not.toMatchPattern(match`{id:${1},..}`))).toBe(
    "The value matches, but was expected not to\n  value   { id: 1 }\n  pattern { id: 1, .. }",
  );
});

test("an unwanted match hides credentials on both sides", () => {
  const login = { user: "ada", password: "hunter2-hunter2" };
  const message = messageOf(() => expect(login).not.toMatchPattern(match`{ user, password: "hunter2-hunter2" }`));
  expect(message).toContain('user: "ada"');
  expect(message).not.toContain("hunter2");
});

test("an unwanted match cuts a long value and a long pattern to a line each", () => {
  const numbers = Array.from({ length: 500 }, (_, index) => index);
  const [, value, pattern, more] = messageOf(() => expect(numbers).not.toMatchPattern(match(`[${numbers}]`))).split(
    "\n",
  );
  expect(value).toMatch(/^ {2}value {3}\[0, 1, 2, .{0,110}$/);
  expect(pattern).toBe(`  pattern ${`[${numbers.join(", ")}`.slice(0, 119)}…`);
  expect(more).toBeUndefined();
});

test.each([
  ["{ id }", "Write match`…` around pattern text"],
  [{ id: 2 }, "Write match`{ id: 1, .. }` for some fields"],
  [undefined, "Is it imported"],
])("%j in place of a pattern is refused, also under `not`", (candidate, advice) => {
  for (const assertion of [expect({ id: 1 }), expect({ id: 1 }).not]) {
    const error = thrownBy(() => assertion.toMatchPattern(candidate));
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toMatch(/^toMatchPattern\(pattern\) needs a pattern/);
    expect(error.message).toContain(advice);
  }
});
