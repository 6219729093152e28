import { MatchError } from "restest";
import { expect } from "vitest";

/** Asserts a match, with these bindings, through every way of asking. */
export function accepts(pattern, value, bindings = {}) {
  expect(pattern.test(value), `${pattern} should match`).toBe(true);
  expect(pattern(value)).toStrictEqual(bindings);
}

/** Asserts a mismatch for each value, and that the report can place it. */
export function rejects(pattern, ...values) {
  for (const [index, value] of values.entries()) {
    expect(pattern.test(value), `${pattern} should not match value ${index}`).toBe(false);
    const { error } = pattern.ensure(value);
    expect(error).toBeInstanceOf(MatchError);
    expect(error.mismatches).not.toHaveLength(0);
    expect(error.message).not.toContain("changed its answer");
  }
}

export function reportOf(pattern, value) {
  return pattern.ensure(value).error.message;
}

export function pathsOf(pattern, value) {
  return pattern.ensure(value).error.mismatches.map(({ path }) => path);
}
