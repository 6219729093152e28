import { HOLE_MARK } from "../lexer/source.js";
import { isWord } from "../lexer/words.js";
import { escapeControls, quote } from "../utils/text/escape.js";
import { REDACTED, type Redactor } from "../utils/text/redactor.js";
import type { Element, Field, Hole, Interpolation, Literal, Struct, Syntax } from "./ast.js";
import { looksLikeRest } from "./ast.js";

/** Where a pattern stands, which decides whether it needs parentheses. */
export type PrintContext = "whole" | "element" | "alternative" | "conjunct" | "operand" | "head";

export interface PrintOptions {
  readonly redactor?: Redactor;
  /** Prints what fills a hole. Without it, a hole prints as a hole. */
  readonly hole?: (hole: Hole, context: PrintContext, redactor?: Redactor) => string;
  /** The text that fills a hole inside quotes or in a key. */
  readonly holeText?: (hole: Hole) => string;
}

/** Prints a pattern on one line, as text that parses back to the same AST. */
export function print(syntax: Syntax, options: PrintOptions = {}, context: PrintContext = "whole"): string {
  if (syntax.kind === "hole") return options.hole?.(syntax, context, options.redactor) ?? printHole(syntax);
  const text = printBare(syntax, options);
  return needsParentheses(syntax, context) ? `(${text})` : text;
}

export function printKey(key: string): string {
  return isWord(key) ? key : quote(key);
}

export function printString(text: string, redactor?: Redactor): string {
  const shown = redactor?.redact(text) ?? text;
  return shown === REDACTED && redactor?.isUnderSecret ? REDACTED : quote(shown);
}

export function printRegex(source: string, flags: string, redactor?: Redactor): string {
  return `/${escapeControls(redactor?.scrubKnown(source) ?? source)}/${flags}`;
}

function needsParentheses(syntax: Syntax, context: PrintContext): boolean {
  if (context === "whole") return false;
  if (context === "head") return syntax.kind !== "name" && syntax.kind !== "generic";
  if (syntax.kind === "guard") return true;
  if (context === "element") return looksLikeRest(syntax);
  return syntax.kind === "alternatives" || (syntax.kind === "conjunction" && context !== "alternative");
}

function printBare(syntax: Exclude<Syntax, Hole>, options: PrintOptions): string {
  const inner = (child: Syntax | undefined, context?: PrintContext): string =>
    child ? print(child, options, context) : "";
  switch (syntax.kind) {
    case "literal":
      return printLiteral(syntax, options);
    case "interpolation":
      return printInterpolation(syntax, options);
    case "regex":
      return printRegex(syntax.body, syntax.flags, options.redactor);
    case "name":
      return syntax.path.join("::");
    case "binding":
      return syntax.binder.spelling + (syntax.pattern ? ` @ ${inner(syntax.pattern, "operand")}` : "");
    case "cast":
      return `${syntax.binder.spelling} as ${inner(syntax.type, "head")}`;
    case "range":
      return [syntax.from, syntax.to]
        .map((bound) => (bound ? print(bound, asMeasure(options)) : ""))
        .join(syntax.inclusive ? "..=" : "..");
    case "alternatives":
      return syntax.patterns.map((pattern) => inner(pattern, "alternative")).join(" | ");
    case "conjunction":
      return syntax.patterns.map((pattern) => inner(pattern, "conjunct")).join(" & ");
    case "negation":
      return `!${inner(syntax.pattern, "operand")}`;
    case "inequality":
      return `!= ${inner(syntax.operand)}`;
    case "list": {
      if (syntax.bracket === "[") return `[${printElements(syntax.elements, options, "element")}]`;
      const isSingle = syntax.elements.length === 1 && syntax.elements[0]?.kind !== "rest";
      return `(${printElements(syntax.elements, options)}${isSingle ? "," : ""})`;
    }
    case "struct":
      return printStruct(syntax, options);
    case "call": {
      const head = inner(syntax.head, "head");
      return `${head}(${printElements(syntax.elements, head === "len" ? asMeasure(options) : options)})`;
    }
    case "generic":
      return `${syntax.name}<${printElements(syntax.parameters, options)}>`;
    case "todo":
      return "todo!()";
    case "guard":
      return `${inner(syntax.pattern)} if ${inner(syntax.condition)}`;
  }
}

/** A length or a bound says what a credential is like, not what it is. */
function asMeasure(options: PrintOptions): PrintOptions {
  return { ...options, redactor: options.redactor?.atRoot() };
}

function printHole({ key }: Hole): string {
  return typeof key === "string" ? `$${key}` : HOLE_MARK;
}

function printLiteral({ value, spelling, singleQuoted }: Literal, { redactor }: PrintOptions): string {
  if (typeof value !== "string") return redactor?.hidesWhole(value) ? REDACTED : (spelling ?? String(value));
  const text = printString(value, redactor);
  return singleQuoted && text !== REDACTED ? `'${text.slice(1, -1).replace(/\\"|\\.|'/g, swapQuoteEscape)}'` : text;
}

function swapQuoteEscape(found: string): string {
  if (found === "'") return "\\'";
  return found === '\\"' ? '"' : found;
}

function printInterpolation({ parts }: Interpolation, { holeText, redactor }: PrintOptions): string {
  const text = parts.map((part) => (typeof part === "string" ? part : (holeText ?? printHole)(part))).join("");
  return printString(text, redactor);
}

function printElements(elements: readonly Element[], options: PrintOptions, context?: PrintContext): string {
  const printElement = (element: Element): string => {
    if (element.kind !== "rest") return print(element, options, context);
    return element.binder ? `${element.binder.spelling} @ ..` : "..";
  };
  return elements.map(printElement).join(", ");
}

function printStruct({ head, bracket, fields, rest }: Struct, options: PrintOptions): string {
  const items = fields.map((field) => printField(field, options));
  if (rest) items.push(printElements([rest], options));
  const inside = items.length > 0 ? ` ${items.join(", ")} ` : "";
  return `${head ? `${print(head, options, "head")} ` : ""}${bracket}${inside}${bracket === "{" ? "}" : ">"}`;
}

export function printField({ key, optional, shorthand, pattern }: Field, options: PrintOptions): string {
  const mark = optional ? "?" : "";
  const name = typeof key !== "string" && key.kind === "hole" ? options.holeText?.(key) : key;
  const redactor = typeof name === "string" ? options.redactor?.at(name) : options.redactor;
  const value = (syntax: Syntax): string => print(syntax, { ...options, redactor });
  if (shorthand && pattern.kind === "cast") return `${pattern.binder.spelling}${mark} as ${value(pattern.type)}`;
  if (shorthand && pattern.kind === "binding") {
    return pattern.binder.spelling + mark + (pattern.pattern ? ` @ ${value(pattern.pattern)}` : "");
  }
  const label = typeof name === "string" ? printKey(name) : print(key as Hole | Interpolation, options);
  return `${label}${mark}: ${value(pattern)}`;
}

/** A place in a value, as JSONPath writes it: `$.users[0]["content-type"]`. */
export function printPath(path: readonly (string | number)[]): string {
  return `$${path.map(printStep).join("")}`;
}

export function printStep(key: string | number): string {
  if (typeof key === "number") return `[${key}]`;
  return isWord(key) ? `.${key}` : `[${quote(key)}]`;
}
