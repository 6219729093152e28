// Patterns and values from one small vocabulary, so that a good share of the pairs match.
import fc from "fast-check";
import { FORMS, wordsWhere } from "../../src/compiler/forms/table.ts";
import { FORM_EXAMPLES } from "./form-examples.js";

const key = fc.constantFrom("a", "b", "C", "1", "toString", "__proto__");
const list = (element, minLength = 0) => fc.array(element, { minLength, maxLength: 3 });
const distinctFields = (value) => fc.uniqueArray(fc.tuple(key, value), { maxLength: 3, selector: ([name]) => name });

export const { value: smallValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, undefined, true, 0, 1, 2, 1.5, 1n, 2n ** 60n, "", "a", "1", "V"),
    fc.constantFrom(...Object.values(FORM_EXAMPLES).map(({ matches }) => matches)),
    list(tie("value")),
    distinctFields(tie("value")).map(Object.fromEntries),
    fc.record({ V: tie("value") }),
  ),
}));

const LEAVES = [
  ..."_ _ _ % % null true 0 1 1.5 0x2 1152921504606846976 None absent () String u8 u64 number".split(" "),
  ...['"a"', "'1'", "(0..2)", "(1..)", "..=1", "'a'..='z'", "/a/", "/(?<%>.)/", "($one..3)", "{ .. }", "[..]"],
  ...["!= 1", '!= "a"', "!= true", "!= $one", "!= $text", "!= Role::One"],
  ..."$one $text $regex $value $isTruthy $fails $number Tree Lenient Role Role::One E::V".split(" "),
  ...["(% as $number)", "(% as Vec<Option<$number>>)", "(% as Lenient)", "$inner"],
  ...["like($value)", "like($inner)", "includes($text)"],
];

/** One word for each form, so that the many names of numbers do not crowd out the rest. */
const WORDS = [...new Map(wordsWhere(({ kind }) => kind === "word").map((word) => [FORMS[word], word])).values()];

/** A use of each built-in function and generic, as its row in the table of forms describes it. */
function builtInCalls(inner) {
  return wordsWhere(({ kind }) => kind !== "word" && kind !== "presence").map((word) => {
    const { brackets = "(", parameters = [], patterns = 0 } = FORMS[word];
    const [fewest, most] = FORMS[word].arity ?? [Math.min(1, patterns), patterns];
    const required = parameters.filter(({ count }) => count === "one").length;
    const values = fc.integer({ min: required, max: parameters.length }).map((count) => parameters.slice(0, count));
    return fc
      .tuple(values, fc.array(inner, { minLength: fewest, maxLength: Math.min(most, 3) }))
      .map(([given, parts]) => [...given.map(({ example }) => example), ...parts])
      .map((parts) => (brackets === "(" ? `${word}(${parts})` : `${word}<${parts}>`));
  });
}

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
      fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...LEAVES) }, fc.constantFrom(...WORDS)),
      form((before, others, after) => `[${[...before, ...others, ...after.slice(2)]}]`, list(inner), rest, list(inner)),
      form((head, items) => `${head} { ${items} }`, fc.constantFrom("", "", "Lenient", "Tree", "E::V", "T::V"), fields),
      form((pattern) => `< $key: ${pattern}, .. >`, inner),
      form((operator, parts) => `(${parts.join(operator)})`, fc.constantFrom(" | ", " | ", " & "), list(inner, 1)),
      form((prefix, pattern) => `(${prefix}${pattern})`, fc.constantFrom("!", "% @ "), inner),
      form((name, pattern) => `${name}(${pattern})`, fc.constantFrom("E::V", "T::V"), inner),
      form((keys, pattern) => `HashMap<${keys}, ${pattern}>`, fc.constantFrom("_", "% @ u8"), inner),
      { weight: 4, arbitrary: fc.oneof(...builtInCalls(inner)) },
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
