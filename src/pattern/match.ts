import { PLAIN_SCOPE } from "../compiler/analysis/scope.js";
import type { Match, Patterns } from "../types/match.js";
import { extenderOf, matchIn } from "./match-factory.js";

/**
 * Makes a pattern, from a tagged template or from text with named holes. Throws a `PatternError` for a bad one.
 *
 * @example
 * const { id } = match`User { year_of_birth: ${year}, id @ Uuid, .. }`(body);
 * const { id } = match("User { year_of_birth: $year, id @ Uuid, .. }", { year })(body);
 */
export const match: Match<[]> = matchIn(PLAIN_SCOPE);

/**
 * Returns a `match` that knows your own names. A name can stand for pattern text, an enum, or anything that a hole
 * accepts, such as a schema or a constant. The new `match` rejects struct and enum names that are not declared.
 *
 * @example
 * export const match = patterns({ User: userSchema, Comment: "{ id: u64, replies: Vec<Comment> }" });
 */
export const patterns: Patterns = extenderOf(PLAIN_SCOPE) as Patterns;
