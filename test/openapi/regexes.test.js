import { jsonSchema, loadContract } from "restest/openapi";
import { expect, test } from "vitest";
import { documentOf, mismatches } from "./support/schemas.js";

const { raw } = String;

test.each([
  [raw`^[\p{L}\_]+$`, ["Zoe", "Zoë_"], ["{p}"]],
  [raw`^[a-z]+\Z`, ["tea"], ["teaZ", "tea\n"]],
  [raw`\A\d+\z`, ["12"], ["A12z", "a\n12"]],
  [raw`^\@\-\:\ \é\<$`, ["@-: é<"], ["@"]],
  [raw`^[\w-.]+\_[.-\d]$`, ["a-._-", "a_7"], ["a/_7", "a_/"]],
  [raw`^{a}]\_$`, ["{a}]_"], ["a_"]],
  ["^a{,2}$", ["", "aa"], ["aaa", "a{,2}"]],
  ["^[[:alpha:][:digit:]_-]+$", ["a1_-"], [":]", "é"]],
  ["^[^[:space:]]+$", ["ab"], ["a b"]],
  ["^[[:^alpha:]x]+$", ["1x"], ["a"]],
  ["^[]a]+[^]]$", ["]ab"], ["]a]"]],
  [raw`^[[\]\_]+$`, ["[]_"], ["a"]],
  [raw`^[^[\]]+\_\[[a-z]+]$`, ["a_[b]"], ["[_[b]", "c"]],
  [raw`^\p{Alnum}+\p{Punct}\P{XDigit}$`, ["a1!g"], ["é!g", "a1!f"]],
  [raw`^\p{IsLatin}\p{Han}\pL\p{^Lu}\p{IsAlphabetic}$`, ["é漢яaя"], ["я漢яaя", "é漢яAя"]],
  [raw`^\p{javaUpperCase}\p{javaLetterOrDigit}$`, ["É1"], ["é1"]],
  [raw`^[\p{Print}&&[^|:]]+$`, ["a b&"], ["a:b", "é"]],
  ["^[a-c[x-z]]+$", ["az"], ["a]", "["]],
  ["^[^a-c[x-z]]$", ["m"], ["a", "x"]],
  ["(?i)^tea$", ["TEA"], ["team"]],
  ["^(?i)(tea|milk)$", ["Milk"], ["silk"]],
  [raw`^\d+-(?i:[a-f]+)$`, ["1-Fa"], ["1-g"]],
  [raw`(?-mix:\A[a-z]+\z)`, ["tea"], ["Tea"]],
  ["(?s)^a.b$", ["a\nb"], ["ab"]],
  [raw`(?m)\Aa$\n^b\z`, ["a\nb"], ["x\na\nb", "a\nb\nx"]],
  ["(?x) ^ a \\  b  # why\n [ ] $", ["a b "], ["ab"]],
  ["^(?P<quote>['\"])a(?#why)(?P=quote)$", ["'a'"], ["'a\""]],
  [raw`^\Q1+1\E[\Q^-]\E]$`, ["1+1-"], ["11-"]],
  [raw`^\x{1F600}\U0001F600\e\101\R$`, ["😀😀\x1bA\r\n"], ["x"]],
  [raw`^(a)\1\_(?=b)(?!bc)(?<!x)`, ["aa_b"], ["aa_bc"]],
  [raw`^[\uD800-\uDBFF][\uDC00-\uDFFF]\_$`, ["😀_"], ["a_"]],
])("%s means what its author meant", (pattern, right, wrong) => {
  const schema = jsonSchema({ pattern });
  expect(right.filter((text) => !schema.test(text))).toEqual([]);
  expect(wrong.filter((text) => schema.test(text))).toEqual([]);
});

test.each([
  ["^a++$", "the possessive quantifier `++`"],
  ["^(?>a)$", "the atomic group `(?>`"],
  ["^(a)?(?(1)b)$", "the conditional group `(?(`"],
  ["^(a(?R)?)$", "the recursion `(?R`"],
  [raw`^\h+$`, raw`the escape ${"`"}\h`],
  [raw`\Ga`, raw`the escape ${"`"}\G`],
  [raw`^\p{InGreek}$`, raw`the class ${"`"}\p{InGreek}`],
  ["^[[:vowel:]]$", "the class `[:vowel:]`"],
  ["^[a-z-[aeiou]]$", "the subtraction of a class"],
  ["^a(?i)b$", "the flag `(?i)` for only a part"],
  ["(?U)a+", "the flag `(?U)`"],
])("%s is refused by name, when a string reaches it", (pattern, words) => {
  const { schemas } = loadContract(documentOf({ Tea: { properties: { name: { pattern } } } }));
  expect([schemas.Tea.test({}), schemas.Tea.test({ name: 1 })]).toEqual([true, true]);
  expect(() => schemas.Tea.test({ name: "a" })).toThrow(words);
  expect(() => schemas.Tea.test({ name: "a" })).toThrow("at: #/components/schemas/Tea/properties/name/pattern");
});

test("a refusal does not become a pass under `not`", () => {
  expect(() => jsonSchema({ not: { pattern: "a++" } }).test("b")).toThrow("possessive");
});

test("the keys of patternProperties are translated, and a report shows a regex as it was written", () => {
  const schema = jsonSchema({ patternProperties: { "(?i)\\Ax-": { type: "string", pattern: raw`\A/a\Z` } } });
  expect(mismatches(schema, { "X-a": "b", y: 1 })).toEqual([raw`$.X-a: /\A\/a\Z/`]);
});
