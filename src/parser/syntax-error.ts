import type { IToken, TokenType } from "chevrotain";
import { PatternError } from "../lexer/pattern-error.js";
import type { PatternSource } from "../lexer/source.js";
import * as t from "../lexer/tokens.js";
import { truncate } from "../utils/text/width.js";
import { GENERICS } from "./ast.js";

/** The tokens around the place where the parser stopped. */
interface ErrorContext {
  /** Absent at the end of the text. */
  readonly found?: IToken;
  readonly previous?: IToken;
  readonly beforePrevious?: IToken;
  /** The innermost open bracket. */
  readonly opening?: IToken;
  readonly amongFields: boolean;
}

type Advice = readonly [expected: string, fix?: string];

const BEFORE_A_PATTERN: readonly TokenType[] = [t.Colon, t.At, t.Pipe, t.Ampersand, t.Bang];
const STARTS_AN_ITEM: readonly TokenType[] = [t.Word, t.Text, t.Numeral, t.Hole, t.Dots, t.Regex];

/** Says in plain words what was expected where the parser stopped. Chevrotain's own messages list token sequences. */
export function syntaxError(source: PatternSource, tokens: readonly IToken[], stoppedAt: IToken): PatternError {
  const context = contextAt(tokens, stoppedAt);
  const { found, previous } = context;
  if (!found && !previous) {
    return new PatternError({ source, span: { start: 0, end: 0 } }, "The pattern is empty", "Write `_` for any value.");
  }
  const end = previous ? t.spanOf(previous).end : 0;
  const span = found ? t.spanOf(found) : { start: end, end };
  const [expected, fix] = insideTodo(context) ?? afterOperator(context) ?? atItemStart(context) ?? afterItem(context);
  const actual = found ? `found \`${truncate(found.image, 30)}\`` : "the pattern ends";
  return new PatternError({ source, span }, `Expected ${expected}, but ${actual}`, fix);
}

function contextAt(tokens: readonly IToken[], stoppedAt: IToken): ErrorContext {
  const index = tokens.includes(stoppedAt) ? tokens.indexOf(stoppedAt) : tokens.length;
  const open: { opening: IToken; amongFields: boolean }[] = [];
  for (const [at, token] of tokens.slice(0, index).entries()) {
    if (t.CLOSING_BRACKETS.has(token.tokenType)) open.pop();
    if (!t.BRACKETS.has(token.tokenType)) continue;
    const isGeneric = GENERICS.some((name) => name === tokens[at - 1]?.image);
    open.push({ opening: token, amongFields: is(token, t.OpenBrace) || (is(token, t.OpenAngle) && !isGeneric) });
  }
  const [found, previous, beforePrevious] = [tokens[index], tokens[index - 1], tokens[index - 2]];
  return { found, previous, beforePrevious, amongFields: false, ...open.at(-1) };
}

function insideTodo({ found, previous, beforePrevious, opening }: ErrorContext): Advice | undefined {
  if (previous?.image === "todo" && is(found, t.Bang)) {
    return ["a key or `@` before `todo!()`", "Write `name: todo!()` for a field, or `name @ todo!()` to bind it."];
  }
  if (beforePrevious?.image === "todo" && is(previous, t.Bang)) return ["`()` after `todo!`", "Write `todo!()`."];
  // After any other `!`, a parenthesis opens a group, in which these would start a pattern.
  const isArgument = previous === opening && is(beforePrevious, t.Bang) && is(found, t.Text, t.Word, t.Numeral, t.Hole);
  return isArgument ? ["`)`", "`todo!()` takes nothing. Put a note in a comment."] : undefined;
}

function afterOperator({ found, previous, beforePrevious }: ErrorContext): Advice | undefined {
  if (!previous || is(previous, ...BEFORE_A_PATTERN)) return ["a pattern", patternFix(previous, found)];
  if (is(previous, t.NotEqual))
    return ["a string, a number or a boolean after `!=`", "Write `!` before any other pattern."];
  if (is(previous, t.Colons)) return ["a name after `::`"];
  if (is(previous, t.DotsEqual)) return ["the end of the range", "Write `..` for a range with no end."];
  if (is(previous, t.Question)) return ["`:` after `?`", "An optional field is `name?` or `name?: pattern`."];
  if (!beforePrevious || is(beforePrevious, t.Comma, ...BEFORE_A_PATTERN, ...t.BRACKETS.keys())) return undefined;
  if (previous.image === "if") return ["a hole with a function after `if`", `For example: n if \${({ n }) => n > 0}.`];
  if (previous.image === "as") return ["a type or a hole after `as`", "Write `name @ pattern` for any other pattern."];
  return undefined;
}

function patternFix(previous: IToken | undefined, found: IToken | undefined): string | undefined {
  if (is(found, t.CloseAngle)) return "To compare, use a range: `5..` is at least 5, and `..5` is less than 5.";
  if (is(found, t.Pipe) && is(previous, t.Pipe)) return "Alternatives take a single `|`.";
  return is(previous, t.Colon, t.At) ? "Write `_` for any value." : undefined;
}

function atItemStart(context: ErrorContext): Advice | undefined {
  const { found, previous, beforePrevious, opening, amongFields } = context;
  if (!opening || !(previous === opening || is(previous, t.Comma))) return undefined;
  if (!found || t.CLOSING_BRACKETS.has(found.tokenType)) return unclosed(opening);
  if (!amongFields) return [`a pattern or \`${closerOf(opening)}\``];
  if (is(beforePrevious, t.Dots) && is(found, ...STARTS_AN_ITEM)) {
    return [`\`${closerOf(opening)}\` after \`..\``, "Move `..` behind the last field."];
  }
  return [`a field's name, \`..\` or \`${closerOf(opening)}\``];
}

function afterItem(context: ErrorContext): Advice {
  const { found, previous, beforePrevious, opening, amongFields } = context;
  if (opening && found?.image === "if") {
    return [`\`,\` or \`${closerOf(opening)}\``, "A guard stands only at the very end of the whole pattern."];
  }
  const isAfterKey = amongFields && (beforePrevious === opening || is(beforePrevious, t.Comma));
  if (isAfterKey && is(previous, t.Numeral) && is(opening, t.OpenAngle)) {
    return ["`:` after the key", "To compare, use a range: `..5` is less than 5."];
  }
  if (isAfterKey && is(previous, t.Text, t.Hole, t.Numeral)) return ["`:` after the key", "Write `key: pattern`."];
  if (isAfterKey && is(previous, t.Dots) && is(found, t.Word)) {
    return ["the end of the fields after `..`", `Write \`${found?.image} @ ..\` to bind the other fields.`];
  }
  if (opening && (!found || t.CLOSING_BRACKETS.has(found.tokenType))) return unclosed(opening);
  const expected = opening ? `\`,\` or \`${closerOf(opening)}\`` : "the end of the pattern";
  if (isAfterKey && is(previous, t.Word) && !is(found, t.NotEqual)) {
    return [`\`:\`, ${expected}`, `Is a \`:\` or a \`,\` missing after \`${previous?.image}\`?`];
  }
  return [expected, separatorFix(context)];
}

function separatorFix({ found, previous, opening }: ErrorContext): string | undefined {
  if (is(found, t.NotEqual)) return "Write `name: != value` for a field, and `name @ != value` to bind it too.";
  if (is(found, t.Question)) return "Write `name?: pattern` for an optional field, or `Option<pattern>` to allow null.";
  if (is(found, t.At) || found?.image === "as") return `A plain name goes before \`${found?.image}\`.`;
  if (is(found, t.OpenSquare) && is(previous, t.Word))
    return `For an array of them, write \`Vec<${previous?.image}>\`.`;
  if (!opening && is(found, t.Colon, t.Comma))
    return "Fields go between `{` and `}`, and elements between `[` and `]`.";
  if (!is(found, ...STARTS_AN_ITEM, ...t.BRACKETS.keys())) return undefined;
  return opening ? "Is a `,` missing before it?" : "Join patterns with `|` (either) or `&` (both).";
}

function unclosed(opening: IToken): Advice {
  return [`\`${closerOf(opening)}\` to close the \`${opening.image}\``];
}

function closerOf(opening: IToken): string | undefined {
  return t.BRACKETS.get(opening.tokenType)?.name;
}

function is(token: IToken | undefined, ...types: readonly TokenType[]): boolean {
  return token !== undefined && types.includes(token.tokenType);
}
