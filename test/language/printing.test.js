import { match } from "restest";
import { expect, test } from "vitest";

test.each([
  [String.raw`'it\'s'`, "it's"],
  [`'say "hi"'`, 'say "hi"'],
  [String.raw`'a\\"\n'`, 'a\\"\n'],
  [String.raw`"it's \"so\""`, `it's "so"`],
])("%s prints in the quotes that it was written in", (text, value) => {
  expect(String(match(text))).toBe(text);
  expect(match(text).test(value)).toBe(true);
});
