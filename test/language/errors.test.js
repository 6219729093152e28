import { match, PatternError } from "restest";
import { expect, test } from "vitest";
import { thrownBy } from "../support/cases.js";

// pattern, column, what the message says
test.each([
  ["", 1, "The pattern is empty"],
  ["User < id, .. }", 15, "Expected `>` to close the `<`, but found `}`"],
  ["{ a: 1", 7, "but the pattern ends"],
  ["{ a: 1 b: 2 }", 8, "Is a `,` missing"],
  ["{ a { b } }", 5, "Is a `:` or a `,` missing after `a`?"],
  ['{ "a" }', 7, "Expected `:` after the key"],
  ["{ a: }", 6, "Write `_` for any value"],
  ["{ , }", 3, "Expected a field's name"],
  ["[1,,2]", 4, "Expected a pattern or `]`"],
  ["{ .., a }", 7, "Move `..` behind the last field"],
  ["{ ..rest }", 5, "Write `rest @ ..`"],
  ["{ ...rest }", 3, "Unexpected `...`"],
  ["{ _ }", 3, "`_` is not a field"],
  ["{ age: > 5 }", 8, "To compare, use a range"],
  ["{ a = 1 }", 5, "Write `name: pattern`"],
  ["{ content-type: _ }", 10, "goes in quotes"],
  ["{ a: String? }", 12, "`name?: pattern`"],
  ["id: 1", 3, "Fields go between"],
  ["1 || 2", 4, "a single `|`"],
  ["String[]", 7, "`Vec<String>`"],
  ["Array<String>", 1, "Did you mean `Vec`?"],
  ["Vec", 1, "`Vec<_>`"],
  ["Vec(_)", 1, "takes angle brackets"],
  ["Vec<1, 2>", 1, "takes one pattern"],
  ["HashMap<_>", 1, "takes two patterns"],
  ["Some", 1, "`Some(_)`"],
  ["Some(1, 2)", 1, "takes one pattern"],
  ["None(1)", 1, "has no fields or elements"],
  ["Uuid(_)", 1, "has no fields or elements"],
  ["Meters(1)", 1, "Unknown name `Meters`"],
  ["True", 1, "Did you mean `true`?"],
  ["UUID", 1, "Did you mean `Uuid`?"],
  ["contain(1)", 1, "Did you mean `contains`?"],
  ["contains()", 1, "would match any array"],
  ["contains(1, ..)", 13, "takes no `..`"],
  ["each { id }", 1, "takes parentheses"],
  ["Option::Nome", 1, "Did you mean `None`?"],
  ["u8::MAXX", 1, "Did you mean `MAX`?"],
  ["StatusCode::NOTFOUND", 1, "Did you mean `NOT_FOUND`?"],
  ["StatusCode::constructor", 1, "has no `constructor`"],
  ["role::Admin", 1, "Unknown name `Admin`"],
  ["[email]", 2, "Write `Email` to test, or `email @ _` to bind"],
  ["x @ any", 5, "Write `_` to test"],
  ["{ a: stirng }", 6, "Write `string` to test"],
  ["{ a: u23 }", 6, "Write `u32` to test"],
  ["{ id: id }", 7, "`id: $id`"],
  ["{ id: Uuid @ id }", 7, "Write `id @ Uuid`"],
  ["{ a: emial }", 6, "Write `Email` to test"],
  ["{ a: dateTime }", 6, "Write `DateTime` to test"],
  ["u8 @ 1..", 1, "Write `name @ u8`"],
  ["mut String", 5, "would be bound here"],
  ["r#None", 1, "would be bound here"],
  ["each(..)", 6, "Write `each(_)`"],
  ["_ @ 1", 1, "`_` cannot be bound"],
  ["x as foo", 6, "Unknown name `foo`"],
  ["x as [1]", 6, "a type or a hole after `as`"],
  ["{ a, b: /(?<a>.)/ }", 9, "`a` is bound twice"],
  ["x @ 1 | 2", 9, "does not bind `x`"],
  ["!/(?<a>.)/", 2, "cannot be bound under `!`"],
  ["!E::V { a: 1 }", 2, "A struct under `!` needs `..`"],
  ['{ a: 1, "a": 2 }', 9, "given twice"],
  ["[x @ 1..]", 2, "An open range cannot stand bare"],
  ["[.. 5]", 2, "add a comma"],
  ["..", 1, "stands only among fields or elements"],
  ["1..=", 5, "the end of the range"],
  ["1..1", 1, "This range is empty"],
  ["'b'..='a'", 1, "Write the lower end first"],
  ["'ab'..'cd'", 1, "single characters"],
  ['1.."a"', 1, "a number and a string"],
  ["[1..x]", 5, "A range ends in"],
  ["256u8", 1, "does not fit in `u8`"],
  ["-1u8", 1, "does not fit in `u8`"],
  ["1.5u8", 1, "is not an integer"],
  ["10n", 1, "Leave out the `n`"],
  ["0b12", 1, "is not a number"],
  ["1e999", 1, "too large"],
  [String.raw`"c:\dir"`, 4, "use a raw string"],
  [String.raw`"\xe9"`, 2, "goes up to"],
  [String.raw`"\u{110000}"`, 2, "past the last code point"],
  ['b"é"', 1, "only ASCII"],
  ['r#"open"', 1, 'End it with `"#`'],
  ["1 /* open", 3, "never closed"],
  ["/open", 1, "never closed"],
  ["/(/", 1, "This regex is not valid: Unterminated group"],
  ["/a/b", 1, "for a slash"],
  ["“a”", 1, "Use straight quotes"],
  ["[x if $f]", 4, "A guard stands only at the very end"],
  ["x if x", 6, "a hole with a function"],
  ["${x}", 1, "In the call form a hole has a name"],
  ["$toString", 1, "No value was given for `$toString`"],
])("%s", (text, column, words) => {
  const error = thrownBy(() => match(text));
  expect(error).toBeInstanceOf(PatternError);
  expect(error.message).toContain(words);
  expect([error.line, error.column]).toEqual([1, column]);
});

test("the message shows the line, with the span underlined past tabs and wide characters", () => {
  const error = thrownBy(() => match('User {\r\n\t"名前": Strng,\r\n}'));
  expect(error.message).toBe(
    [
      "Unknown name `Strng` (line 2, column 8)",
      '  2 │   "名前": Strng,',
      "    │           ^^^^^",
      "  Did you mean `String`?",
    ].join("\n"),
  );
});

test("a long line is cut to what is around the span", () => {
  const [, line, carets] = thrownBy(() => match(`[${"1, ".repeat(5000)}Nope${", 1".repeat(5000)}]`)).message.split(
    "\n",
  );
  expect(line.length).toBeLessThanOrEqual(100);
  expect(line.slice(carets.indexOf("^"), carets.lastIndexOf("^") + 1)).toBe("Nope");
});

test("control characters in the pattern do not reach the terminal", () => {
  expect(thrownBy(() => match('"\u001b[2J" \u0007')).message).not.toMatch(/(?!\n)\p{Cc}/u);
});
