import { EOF, type IToken } from "chevrotain";
import { PatternError, type Site } from "../lexer/pattern-error.js";
import type { PatternSource } from "../lexer/source.js";
import { BRACKETS, CLOSING_BRACKETS, Comma, spanOf } from "../lexer/tokens.js";
import type { Syntax } from "./ast.js";

export const MOST_LEVELS = 200;

/** Chevrotain takes some 40 stack frames a level, too many for 200 levels. Deeper parts get a parse of their own. */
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

/** The tokens up to the end of the current field or element, if there are brackets among them. */
export function bracketedItem(lookAhead: (ahead: number) => IToken): IToken[] | undefined {
  const tokens: IToken[] = [];
  let [level, hasBrackets] = [0, false];
  for (let token = lookAhead(1); token.tokenType !== EOF; token = lookAhead(tokens.length + 1)) {
    if (BRACKETS.has(token.tokenType)) [level, hasBrackets] = [level + 1, true];
    else if (CLOSING_BRACKETS.has(token.tokenType) ? level-- === 0 : level === 0 && token.tokenType === Comma) break;
    tokens.push(token);
  }
  return hasBrackets ? tokens : undefined;
}
