import fc from "fast-check";
import { match, PatternError } from "restest";
import { expect, test } from "vitest";
import { parse } from "../../src/parser/parse.ts";
import { print } from "../../src/parser/print.ts";
import { check, patternText } from "../support/arbitraries.js";
import { asTag, readCases } from "../support/cases.js";

const PIECES = `{ } < > [ ] ( ) , : :: ? @ | & ! .. ..= if as ref mut _ a r#b Vec Some E 1 1. -2 "s" 'c' b"x" /r/ $h /* */ // \\ " r#"`;
const soup = fc
  .array(fc.constantFrom(...PIECES.split(" "), " ", " ", "\n"), { maxLength: 9 })
  .map((pieces) => pieces.join(""));
const withoutSpans = (syntax) =>
  JSON.stringify(syntax, (key, value) =>
    key === "span" ? undefined : typeof value === "bigint" ? `${value}n` : value,
  );

test("printing and parsing again gives the same AST", () => {
  const cases = [...readCases("rust"), ...readCases("language")].map(({ pattern }) => pattern);
  const quoted = fc
    .string({ unit: "binary" })
    .map((text) => `{ ${JSON.stringify(text)}: '${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}' }`);
  const property = fc.property(fc.oneof(patternText, soup, quoted, fc.constantFrom(...cases)), (text) => {
    let syntax;
    try {
      syntax = parse({ text });
    } catch {
      return;
    }
    expect(withoutSpans(parse({ text: print(syntax) }))).toBe(withoutSpans(syntax));
  });
  check(property, 6000);
});

test("any text gives a pattern or a PatternError with a place inside it", () => {
  const property = fc.property(fc.oneof(soup, fc.string({ unit: "binary" }), fc.string()), soup, (first, second) => {
    for (const make of [() => match(first, { h: 1 }), () => asTag(match, [first, second], 1)]) {
      try {
        expect(typeof make().test(1)).toBe("boolean");
      } catch (error) {
        if (!(error instanceof PatternError)) throw error;
        expect(error.line).toBeLessThanOrEqual((first + second).split(/[\r\n]/).length);
        expect(error.column).toBeGreaterThanOrEqual(1);
      }
    }
  });
  check(property, 4000);
});
