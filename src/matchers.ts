import type {} from "expect";
import { matcherOf } from "./compiler/holes.js";
import type { FilledTemplate } from "./compiler/matcher.js";
import { type Pattern, requirePattern } from "./pattern/pattern.js";
import { recorder } from "./pattern/update-hook.js";
import { Secrets } from "./report/secrets.js";
import { previewValue } from "./report/value-text.js";
import { truncate } from "./utils/text/width.js";

/** What `expect.extend(matchers)` adds to a runner's assertions. */
export interface PatternMatchers<Returned> {
  /** Holds the value to a pattern. A failure prints the side-by-side report. */
  toMatchPattern(pattern: Pattern<unknown>): Returned;
}

const WIDTH = 120;

/**
 * Matchers for Jest, Vitest, Bun and Playwright.
 *
 * @example
 * expect.extend(matchers);
 * expect(body).toMatchPattern(match`{ id: Uuid, .. }`);
 */
export const matchers = { toMatchPattern };

function toMatchPattern(
  this: unknown,
  received: unknown,
  pattern: Pattern<unknown>,
): { pass: boolean; message: () => string } {
  requirePattern(pattern, "toMatchPattern(pattern)", toMatchPattern);
  const result = pattern.ensure(received);
  // Under `.not`, a mismatch is what the test wants.
  const isWanted = (this as { isNot?: boolean } | undefined)?.isNot;
  const matcher = matcherOf(pattern) as FilledTemplate;
  const carriesOn = (error: Error): boolean =>
    recorder()?.failed({ matcher, value: received, caller: toMatchPattern, error, isReworded: true }) !== undefined;
  if (result.ok) recorder()?.held(toMatchPattern);
  const pass = result.ok || (!isWanted && carriesOn(result.error));
  return { pass, message: () => (result.ok ? unwantedMatch(received, pattern) : result.error.message) };
}

function unwantedMatch(received: unknown, pattern: Pattern<unknown>): string {
  const secrets = new Secrets().knowing(received);
  return [
    "The value matches, but was expected not to",
    `  value   ${previewValue(received, { width: WIDTH, secrets })}`,
    `  pattern ${truncate(matcherOf(pattern)?.print("whole", secrets) ?? "", WIDTH)}`,
  ].join("\n");
}

declare global {
  // Vitest's assertions extend this one too.
  namespace jest {
    interface Matchers<R> extends PatternMatchers<R> {}
  }
  namespace PlaywrightTest {
    interface Matchers<R> extends PatternMatchers<R> {}
  }
}

// `expect` from @jest/globals.
declare module "expect" {
  interface Matchers<R> extends PatternMatchers<R> {}
}

// @ts-expect-error: Bun's types are not installed here. In a declaration file, a missing module is no error.
declare module "bun:test" {
  interface Matchers extends PatternMatchers<void> {}
}
