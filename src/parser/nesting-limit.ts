// Limits how deeply a pattern may nest.
import type { IToken } from "chevrotain";
import { PatternError, type Site } from "../lexer/pattern-error.js";
import type { PatternSource } from "../lexer/source.js";
import { BRACKETS, CLOSING_BRACKETS, spanOf } from "../lexer/tokens.js";
import type { Syntax } from "./ast.js";

export const MOST_LEVELS = 200;

/**
 * Chevrotain uses about 40 stack frames for each level, so 200 levels could overflow the stack. Anything nested deeper
 * than this is postponed and parsed separately.
 */
export const LEVELS_AT_ONCE = 25;

export interface Postponed {
  readonly placeholder: Syntax;
  readonly tokens: IToken[];
  readonly following: IToken;
  readonly openPrefixes: number;
}

export function tooDeep(site: Site): PatternError {
  return new PatternError(
    site,
    `This pattern is past the nesting limit of ${MOST_LEVELS} levels`,
    "For a tree of any depth, declare a recursive name with patterns({ … }).",
  );
}

export function refuseDeepBrackets(source: PatternSource, tokens: readonly IToken[]): void {
  let level = 0;
  for (const token of tokens) {
    if (CLOSING_BRACKETS.has(token.tokenType)) level--;
    else if (BRACKETS.has(token.tokenType) && ++level > MOST_LEVELS) throw tooDeep({ source, span: spanOf(token) });
  }
}
