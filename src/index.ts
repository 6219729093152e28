export { StatusCode } from "./compiler/status-codes.js";
export { PatternError } from "./lexer/pattern-error.js";
export { assertBodyMatches, ensureBodyMatches } from "./pattern/assertions.js";
export { match, patterns } from "./pattern/match.js";
export type { Bindings, Pattern, Result } from "./pattern/pattern.js";
export { type Variants, variants } from "./pattern/variants.js";
export { MatchError } from "./report/match-error.js";
export type { Mismatch } from "./report/mismatch.js";
export type { Match } from "./types/match.js";
