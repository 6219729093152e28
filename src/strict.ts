// `restest/strict`: everything that `restest` exports, with a `match` that refuses doubtful patterns.
import { PLAIN_SCOPE } from "./compiler/analysis/scope.js";
import { denyWarnings } from "./pattern/deny-warnings.js";
import { extenderOf, matchIn } from "./pattern/match-factory.js";
import type { Match, Patterns } from "./types/match.js";

export * from "./index.js";

/**
 * Makes a pattern, from a tagged template or from text with named holes. Besides a bad pattern, it also throws a
 * `PatternError` for a doubtful one, which would let a wrong value pass.
 *
 * @example
 * const { id } = match`{ role: "admin", id @ Uuid, .. }`(body);
 * match`{ role: admin, .. }`; // throws: `admin` is a binding, so it matches any value
 */
export const match: Match<[]> = matchIn(PLAIN_SCOPE, denyWarnings);

/**
 * Returns a strict `match` that knows your own names. Names that are declared as pattern text are checked too.
 *
 * @example
 * export const match = patterns({ User: userSchema, Page: "{ next: Option<Url>, .. }" });
 */
export const patterns: Patterns = extenderOf(PLAIN_SCOPE, denyWarnings) as Patterns;
