// Parses a selector, and refuses the slips that css-what would read as something that finds nothing.
import type { Selector } from "css-what";
import { library } from "../../utils/lazy/library.js";

const ESCAPE_STRING_OR_COMMENT = /\\(?:[\da-f]{1,6}\s?|.)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*.*?\*\//gis;
/** An attribute's value needs no quotes, and nor does the text of `:contains`. */
const FREE_TEXT = /(?<!\[\s*)=\s*[^\s=\]][^\]]*\]|:i?contains\((?:[^()]|\([^()]*\))*\)/gi;
const STRAY_SIGN = /[^\w\s\u0080-\uffff.#:,>+~*|()[\]^$!-]|[$^!](?!\])|[.#](?![\w\u0080-\uffff-])|:(?![\w:-])/;
const FORMULA = /^\s*(?:odd|even|[+-]?\d+|[+-]?\d*n(?:\s*[+-]\s*\d+)?)\s*$/i;

/** Throws an `Error` whose message is a clause. */
export function parseSelector(text: string): Selector[][] {
  const selectors = library("css-what").parse(text);
  if (selectors.length === 0) throw new Error("it is empty");
  requireNoStraySign(text);
  for (const tokens of selectors) requireValid(tokens, { isRelative: false, isInHas: false });
  return selectors;
}

/** The library takes any sign for the start of a name, so it reads `..note` as the class ".note". */
function requireNoStraySign(text: string): void {
  const withoutQuotes = text.replace(ESCAPE_STRING_OR_COMMENT, "x");
  const outline = withoutQuotes.replace(FREE_TEXT, (found) => (found.startsWith("=") ? "]" : ""));
  const [stray] = STRAY_SIGN.exec(outline) ?? [];
  if (stray !== undefined) throw new Error(`it has a stray \`${stray}\``);
}

interface Position {
  /** Whether it stands directly in `:has`, where it may start with a combinator. */
  readonly isRelative: boolean;
  readonly isInHas: boolean;
}

function requireValid(tokens: readonly Selector[], { isRelative, isInHas }: Position): void {
  const { isTraversal } = library("css-what");
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[index - 1];
    if (token.type === "column-combinator") throw new Error("`||` is no combinator");
    const isAtEdge = index === tokens.length - 1 || (index === 0 && !isRelative);
    if (isAtEdge && isTraversal(token)) throw new Error("a combinator such as `>` needs a selector on each side");
    const isName = token.type === "tag" || token.type === "universal";
    if (isName && previous && !isTraversal(previous)) throw new Error("an element's name or `*` has to come first");
    if (token.type === "pseudo") requireValidArgument(token.name, token.data, isInHas);
  }
}

function requireValidArgument(name: string, argument: string | Selector[][] | null, isInHas: boolean): void {
  const takesFormula = name.startsWith("nth-");
  if (Array.isArray(argument)) {
    const isHas = name === "has";
    if (isHas && isInHas) throw new Error("`:has` cannot stand inside `:has`");
    for (const tokens of argument) requireValid(tokens, { isRelative: isHas, isInHas: isInHas || isHas });
  } else if (takesFormula) {
    if (!FORMULA.test(argument ?? ""))
      throw new Error(`\`:${name}\` takes a formula such as \`2n+1\`, and nothing else`);
  } else if (name === "contains" || name === "icontains") {
    if (argument === null) throw new Error(`\`:${name}\` takes a text`);
  } else if (name in Object.prototype) {
    throw new Error(`unknown pseudo-class :${name}`);
  } else if (argument !== null) {
    throw new Error(`\`:${name}(…)\` is not supported`);
  }
}
