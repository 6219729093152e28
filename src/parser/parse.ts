import { EOF, type IToken } from "chevrotain";
import type { PatternSource } from "../lexer/source.js";
import { tokenize } from "../lexer/tokens.js";
import type { Syntax } from "./ast.js";
import { PatternGrammar } from "./grammar.js";
import { type Postponed, refuseDeepBrackets } from "./nesting-limit.js";
import { syntaxError } from "./syntax-error.js";

let grammar: PatternGrammar | undefined;

/** The AST of a pattern's text, or a `PatternError`. */
export function parse(source: PatternSource): Syntax {
  const tokens = tokenize(source);
  refuseDeepBrackets(source, tokens);
  grammar ??= new PatternGrammar();
  const postponed: Postponed[] = [];
  grammar.load(source, tokens, 0, postponed);
  const syntax = grammar.top();
  let stoppedAt = grammar.errors[0]?.token;
  const parsed: [placeholder: Syntax, syntax: Syntax][] = [];
  for (const part of postponed) {
    grammar.load(source, part.tokens, part.openPrefixes, postponed);
    parsed.push([part.placeholder, grammar.pattern()]);
    const found = grammar.errors[0]?.token;
    const stop = found?.tokenType === EOF ? part.following : found;
    if (stop && (!stoppedAt || offsetOf(stop) < offsetOf(stoppedAt))) stoppedAt = stop;
  }
  if (stoppedAt) throw syntaxError(source, tokens, stoppedAt);
  // Fill the innermost placeholders first, because `(p)` parses to the node of `p`, which may itself be a placeholder.
  for (const [placeholder, inner] of parsed.reverse()) Object.assign(placeholder, inner);
  return syntax;
}

function offsetOf(token: IToken): number {
  return token.tokenType === EOF ? Number.POSITIVE_INFINITY : token.startOffset;
}
