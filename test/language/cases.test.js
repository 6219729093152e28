import { MatchError, match, PatternError } from "restest";
import { describe, expect, test } from "vitest";
import { asTag, readCases } from "../support/cases.js";

describe.each(["rust", "language"])("%s.jsonl", (file) => {
  test.each(readCases(file))("%#: $pattern", ({ pattern: text, value, bindings, error }) => {
    for (const make of [() => match(text), () => asTag(match, text), () => match(String(match(text)))]) {
      if (error) {
        expect(make).toThrow(PatternError);
        continue;
      }
      const pattern = make();
      expect(pattern.test(value)).toBe(bindings !== null);
      if (bindings) expect(pattern(value)).toStrictEqual(bindings);
      else expect(() => pattern(value)).toThrow(MatchError);
    }
  });
});
