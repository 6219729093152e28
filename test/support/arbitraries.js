// Patterns and values from one small vocabulary, so that a good share of the pairs match.
import fc from "fast-check";
import { z } from "zod";

const key = fc.constantFrom("a", "b", "C", "1", "toString", "__proto__");
const list = (element, minLength = 0) => fc.array(element, { minLength, maxLength: 3 });
const distinctFields = (value) => fc.uniqueArray(fc.tuple(key, value), { maxLength: 3, selector: ([name]) => name });

export const { value: smallValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, undefined, true, 0, 1, 2, 1.5, 1n, 2n ** 60n, "", "a", "1", "V"),
    list(tie("value")),
    distinctFields(tie("value")).map(Object.fromEntries),
    fc.record({ V: tie("value") }),
  ),
}));

export const HOLES = {
  one: 1,
  text: "a",
  key: "b",
  regex: /a/,
  value: { a: [1] },
  isTruthy: (value) => Boolean(value),
  fails: (value) => value.length.toFixed() === "1",
  number: z.coerce.string().transform((text) => text.length),
};

export const NAMES = {
  Tree: "null | u8 | { a?: Tree, .. } | Vec<Tree>",
  Lenient: z.object({ a: z.any().optional(), b: z.object({ a: z.any().optional() }).catch({ a: 1 }) }),
  Role: { One: 1, Text: "a" },
};

const LEAVES = [
  ..."_ _ _ % % null true 0 1 1.5 0x2 1152921504606846976 None absent () String u8 u64 number char bool".split(" "),
  ...['"a"', "'1'", "(0..2)", "(1..)", "..=1", "'a'..='z'", "/a/", "/(?<%>.)/", "($one..3)", "{ .. }", "[..]"],
  ..."$one $text $regex $value $isTruthy $fails $number Tree Lenient Role Role::One E::V".split(" "),
  ...["(% as $number)", "(% as Vec<Option<$number>>)", "(% as Lenient)", "$inner"],
];

const { text } = fc.letrec((tie) => {
  const inner = tie("text");
  const form = (template, ...parts) => fc.tuple(...parts).map((texts) => template(...texts));
  const rest = fc.constantFrom([], [".."], [".."], ["% @ .."]);
  const fields = form(
    (pairs, others, mark) => [...pairs.map(([name, pattern]) => `"${name}"${mark}: ${pattern}`), ...others],
    distinctFields(inner),
    rest,
    fc.constantFrom("", "", "?"),
  );
  return {
    text: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      fc.constantFrom(...LEAVES),
      form((before, others, after) => `[${[...before, ...others, ...after.slice(2)]}]`, list(inner), rest, list(inner)),
      form((head, items) => `${head} { ${items} }`, fc.constantFrom("", "", "Lenient", "Tree", "E::V", "T::V"), fields),
      form((pattern) => `< $key: ${pattern}, .. >`, inner),
      form((operator, parts) => `(${parts.join(operator)})`, fc.constantFrom(" | ", " | ", " & "), list(inner, 1)),
      form((prefix, pattern) => `(${prefix}${pattern})`, fc.constantFrom("!", "% @ "), inner),
      form((name, pattern) => `${name}(${pattern})`, fc.constantFrom("Some", "each", "len", "E::V", "T::V"), inner),
      form(
        (name, pattern) => `${name}${pattern}>`,
        fc.constantFrom("Vec<", "Option<", "HashMap<_, ", "HashMap<% @ u8, "),
        inner,
      ),
      form((name, parts) => `${name}(${parts})`, fc.constantFrom("contains", "unordered"), list(inner, 1)),
    ),
  };
});

/** Pattern text that parses. Each `%` becomes a new name; a few break a rule, such as by binding under `!`. */
export const patternText = text.map((written) => {
  let names = 0;
  return written.replaceAll("%", () => `v${names++}`);
});

export function check(property, numRuns) {
  fc.assert(property, { seed: 20261220, numRuns });
}
