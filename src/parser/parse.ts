import type { PatternSource } from "../lexer/source.js";
import { tokenize } from "../lexer/tokens.js";
import type { Syntax } from "./ast.js";
import { PatternGrammar } from "./grammar.js";
import { refuseDeepBrackets } from "./levels.js";
import { syntaxError } from "./syntax-error.js";

let grammar: PatternGrammar | undefined;

/** The AST of a pattern's text, or a `PatternError`. */
export function parse(source: PatternSource): Syntax {
  const tokens = tokenize(source);
  refuseDeepBrackets(source, tokens);
  grammar ??= new PatternGrammar();
  grammar.load(source, tokens);
  const syntax = grammar.top();
  const [error] = grammar.errors;
  if (error) throw syntaxError(source, tokens, error.token);
  return syntax;
}
