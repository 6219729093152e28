import { matcherOf } from "../compiler/holes.js";
import type { FilledTemplate } from "../compiler/matcher.js";
import { blameCaller, type EntryPoint } from "../utils/errors/stack.js";
import { assertMatches, ensureMatches } from "./create.js";
import { isPattern, type Pattern, type Result, requirePattern } from "./pattern.js";

/**
 * Returns the pattern's bindings, or throws a `MatchError` if the value does not match.
 *
 * @example
 * const { id } = assertBodyMatches({ id: 7, name: "Ada" }, match`{ id @ u32, .. }`);
 */
export function assertBodyMatches<B>(value: unknown, pattern: Pattern<B>): B;
export function assertBodyMatches<B>(value: unknown, pattern: Pattern<B>, ...extra: unknown[]): B {
  return assertMatches(matcherFor(value, pattern, extra, assertBodyMatches), value, assertBodyMatches) as B;
}

/**
 * Returns the pattern's bindings or the `MatchError`, without throwing.
 *
 * @example
 * const result = ensureBodyMatches({ id: "7" }, match`{ id @ u32 }`);
 * if (!result.ok) console.log(result.error.message);
 */
export function ensureBodyMatches<B>(value: unknown, pattern: Pattern<B>): Result<B>;
export function ensureBodyMatches<B>(value: unknown, pattern: Pattern<B>, ...extra: unknown[]): Result<B> {
  return ensureMatches(matcherFor(value, pattern, extra, ensureBodyMatches), value, ensureBodyMatches) as Result<B>;
}

function matcherFor(value: unknown, pattern: unknown, extra: unknown[], entry: EntryPoint): FilledTemplate {
  const signature = `${entry.name}(value, pattern)`;
  if (isPattern(value))
    throw blameCaller(new TypeError(`The value comes first and the pattern second: ${signature}`), entry);
  requirePattern(pattern, signature, entry);
  if (extra.some(isPattern))
    throw blameCaller(new TypeError(`${signature} takes one pattern. Join them with \`&\`.`), entry);
  return matcherOf(pattern) as FilledTemplate;
}
