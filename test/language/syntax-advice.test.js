import { match } from "restest";
import { expect, test } from "vitest";
import { thrownBy } from "../support/cases.js";

/** A message's first line and its advice, without the excerpt between them. */
function wordsOf(compile) {
  const [problem, , , advice] = thrownBy(compile).message.split("\n");
  return [problem.replace(/ \(line \d+, column \d+\)$/, ""), advice?.trim()];
}

test.each([
  ["Role::", "Expected a name after `::`, but the pattern ends", undefined],
  ["{ a? 1 }", "Expected `:` after `?`, but found `1`", "An optional field is `name?` or `name?: pattern`."],
  ["1 &", "Expected a pattern, but the pattern ends", undefined],
  ["[1,", "Expected `]` to close the `[`, but the pattern ends", undefined],
  ["[1, )", "Expected `]` to close the `[`, but found `)`", undefined],
  ["Age < 5", "Expected `:` after the key, but the pattern ends", "To compare, use a range: `..5` is less than 5."],
  ["1 @ x", "Expected the end of the pattern, but found `@`", "A plain name goes before `@`."],
  ["[1 as u8]", "Expected `,` or `]`, but found `as`", "A plain name goes before `as`."],
  ["1 2", "Expected the end of the pattern, but found `2`", "Join patterns with `|` (either) or `&` (both)."],
  ["[1] ]", "Expected the end of the pattern, but found `]`", undefined],
  ["Vec<1 2>", "Expected `,` or `>`, but found `2`", "Is a `,` missing before it?"],
  [".5", "Unexpected `.`", "A number starts with a digit: `0.5`."],
  ["-$n", "Unexpected `-`", "Put the sign inside the hole."],
  ["[1; 2]", "Unexpected `;`", "Separate fields and elements with `,`."],
  ["{ a: * }", "Unexpected `*`", "Write `_` for any value."],
  ["1 # note", "Unexpected `#`", "A comment starts with `//`."],
  ["😀", "Unexpected `😀`", undefined],
  ['"open\\', "This string is never closed", 'End it with `"`.'],
  ["/a\nb/", "This regex is never closed", "End it with `/` on the same line, or put the text in quotes."],
  ["b'ab'", "A byte literal takes only ASCII and `\\x` escapes, and `b'…'` just one", undefined],
  [String.raw`b"\u0100"`, "A byte literal takes only ASCII and `\\x` escapes, and `b'…'` just one", undefined],
])("%j says what is wrong and what to write", (text, problem, advice) => {
  expect(wordsOf(() => match(text))).toEqual([problem, advice]);
});

test.each([
  [() => match`{ id: $id }`, "Unexpected `$`", 'Write `${id}` for a hole, or `"$id"` in quotes for a key.'],
  [() => match`$`, "Unexpected `$`", 'Write `${value}` for a hole, or `"$"` in quotes for a key.'],
  [() => match`r"${1}"`, "A hole cannot stand in a raw string", "Use plain quotes, where a hole is joined as text."],
  [() => match`/${1}/`, "A hole cannot stand in a regex", "Build the whole regex in the hole: ${new RegExp(…)}."],
])("a misplaced hole in a template says what to write (%#)", (compile, problem, advice) => {
  expect(wordsOf(compile)).toEqual([problem, advice]);
});

test("of mistakes in parts that are nested deeply enough to be parsed apart, the first in the text is named", () => {
  const deep = (inside) => `${"[".repeat(150)}${inside}${"]".repeat(150)}`;
  const problemOf = (text) => wordsOf(() => match(text))[0];
  expect(problemOf(`[${deep("1 2")}, 3 4]`)).toBe("Expected `,` or `]`, but found `2`");
  expect(problemOf(`[${deep("1 2")}, ${deep("3 4")}]`)).toBe("Expected `,` or `]`, but found `2`");
  expect(problemOf(deep("1 |"))).toBe("Expected a pattern, but found `]`");
  expect(problemOf(`${"[".repeat(150)}1`)).toBe("Expected `]` to close the `[`, but the pattern ends");
});
