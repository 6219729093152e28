// Lays out new text as a person would: what no longer fits on its line gets a line for each field, outermost first.
import type { PatternSource, Span } from "../../../lexer/source.js";
import { tokenize } from "../../../lexer/tokens.js";
import type { Syntax } from "../../../parser/ast.js";
import { subpatternsOf } from "../syntax-parts.js";
import { ItemList, tokensIn } from "./items.js";
import { editedSource, indentOf, inOrder, type Replacement, type TextStyle } from "./replacement.js";

// So short a text stays on one line, even where that line is too long already.
const NEVER_BROKEN = 40;
// Room for what follows the closing bracket, such as ")`);".
const TAIL = 4;

/** A place in the text from which a line goes on, and what stands before it in that line. */
interface LineStart {
  readonly offset: number;
  readonly lead: string;
}

/** The replacements with line breaks added. They have to be in order, and `syntax` is that of their result. */
export function wrapped(
  source: PatternSource,
  replacements: readonly Replacement[],
  syntax: Syntax,
  style: TextStyle,
): Replacement[] {
  const edited = editedSource(source, replacements);
  const { text } = edited;
  const tokens = tokenize(edited);
  const grown = spansThatMayWrap(replacements);

  const breaksIn = (part: Syntax, line: LineStart): Replacement[] => {
    const { start, end } = part.span;
    if (!grown.some((span) => span.start < end && start < span.end)) return [];
    const before = (line.lead + text.slice(line.offset, start)).split("\n").at(-1) ?? "";
    const isContainer = part.kind === "struct" || (part.kind === "list" && part.bracket === "[");
    const isTooLong = end - start > NEVER_BROKEN && before.length + end - start + TAIL > style.width;
    if (!isContainer || !isTooLong || text.slice(start, end).includes("\n")) {
      return subpatternsOf(part).flatMap((inner) => breaksIn(inner, line));
    }
    const items = new ItemList(edited, tokensIn(tokens, part.span), style);
    const lead = indentOf(before) + style.step;
    const inItems = subpatternsOf(part).flatMap((inner) =>
      breaksIn(inner, { offset: items.startOf(inner.span), lead }),
    );
    return [...items.spread(lead, indentOf(before)), ...inItems];
  };

  const breaks = breaksIn(syntax, { offset: 0, lead: style.lead });
  return breaks.length > 0 ? composed(source.text, replacements, inOrder(breaks)) : [...replacements];
}

/** Where those replacements stand in the edited text. */
function spansThatMayWrap(replacements: readonly Replacement[]): Span[] {
  let shift = 0;
  return replacements.flatMap(({ span, text, mayWrap }) => {
    const start = span.start + shift;
    shift += text.length - (span.end - span.start);
    return mayWrap ? { start, end: start + text.length } : [];
  });
}

/** A character of an edited text: its offset in the original, or the character itself if it is new. */
type Cell = number | string;

/** The replacements that do to `text` what `first` does, and then `second` to the result. */
function composed(text: string, first: readonly Replacement[], second: readonly Replacement[]): Replacement[] {
  const original: Cell[] = Array.from({ length: text.length }, (_, offset) => offset);
  const cells = applyToCells(applyToCells(original, first), second);
  const replacements: Replacement[] = [];
  let start = 0;
  let written = "";
  for (const cell of [...cells, text.length]) {
    if (typeof cell === "string") {
      written += cell;
      continue;
    }
    if (cell > start || written !== "") replacements.push({ span: { start, end: cell }, text: written });
    start = cell + 1;
    written = "";
  }
  return replacements;
}

function applyToCells(cells: readonly Cell[], replacements: readonly Replacement[]): Cell[] {
  const stretches: (readonly Cell[])[] = [];
  let done = 0;
  for (const { span, text } of replacements) {
    stretches.push(cells.slice(done, span.start), text.split(""));
    done = Math.max(done, span.end);
  }
  return [...stretches, cells.slice(done)].flat();
}
