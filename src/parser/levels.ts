import type { IToken } from "chevrotain";
import { PatternError, type Site } from "../lexer/pattern-error.js";
import type { PatternSource } from "../lexer/source.js";
import { BRACKETS, CLOSING_BRACKETS, spanOf } from "../lexer/tokens.js";

export const MOST_LEVELS = 200;

export function tooDeep(site: Site): PatternError {
  return new PatternError(
    site,
    `This pattern is past the nesting limit of ${MOST_LEVELS} levels`,
    "For a tree of any depth, declare a recursive name with patterns({ … }).",
  );
}

/** Counts brackets before the parser recurses into them, so that it never runs out of stack. */
export function refuseDeepBrackets(source: PatternSource, tokens: readonly IToken[]): void {
  let level = 0;
  for (const token of tokens) {
    if (CLOSING_BRACKETS.has(token.tokenType)) level--;
    else if (BRACKETS.has(token.tokenType) && ++level > MOST_LEVELS) throw tooDeep({ source, span: spanOf(token) });
  }
}
