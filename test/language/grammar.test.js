import { readFileSync } from "node:fs";
import { match } from "restest";
import { expect, test } from "vitest";
import { PatternGrammar } from "../../src/parser/grammar.ts";

const ebnf = /```ebnf\n([^`]*)```/.exec(readFileSync(new URL("../../grammar.md", import.meta.url), "utf8"))[1];
const documented = [...ebnf.matchAll(/^(\w+) +=([^;]*);\s*\(\* (.*) \*\)$/gm)].map(([, name, body, example]) => ({
  name,
  body,
  example,
}));
const parsed = new PatternGrammar().getGAstProductions();

/** The rules and tokens that a production refers to. */
function symbolsOf(production) {
  if (production.nonTerminalName) return [production.nonTerminalName];
  return production.terminalType ? [production.terminalType.name] : production.definition.flatMap(symbolsOf);
}

test("grammar.md has the parser's rules", () => {
  expect(documented.map(({ name }) => name).sort()).toEqual(Object.keys(parsed).sort());
});

test.each(documented)(
  "$name refers to the same rules and tokens, and its example parses",
  ({ name, body, example }) => {
    // To the parser, a keyword is a word.
    const symbols = [...body.matchAll(/"([a-z]+)"|"([^"]+)"|(\w+)/g)].map(([, keyword, mark, symbol]) =>
      keyword ? "WORD" : (mark ?? symbol),
    );
    expect(new Set(symbols)).toEqual(new Set(symbolsOf(parsed[name])));
    expect(String(match(example, { isEven: function isEven() {} }))).toBe(example.replace("$isEven", "${isEven}"));
  },
);
