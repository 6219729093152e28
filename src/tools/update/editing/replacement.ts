import type { PatternSource, Span } from "../../../lexer/source.js";

export interface Replacement {
  readonly span: Span;
  readonly text: string;
}

export interface Edit {
  /** In the order of the text. */
  readonly replacements: readonly Replacement[];
  /** The pattern after the edit. */
  readonly source: PatternSource;
}

/** How new text has to look in the file. */
export interface Layout {
  readonly step: string;
  readonly width: number;
  readonly prefersSingleQuotes: boolean;
  /** What stands before an offset of the pattern in its line. */
  lineBefore(offset: number): string;
}

export function insertion(offset: number, text: string): Replacement {
  return { span: { start: offset, end: offset }, text };
}

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

/** Insertions at one offset keep their order. */
function inOrder(replacements: readonly Replacement[]): Replacement[] {
  return replacements.toSorted(
    ({ span: first }, { span: second }) => first.start - second.start || first.end - second.end,
  );
}

export function applyReplacements(text: string, replacements: readonly Replacement[]): string {
  let [result, done] = ["", 0];
  for (const { span, text: written } of inOrder(replacements)) {
    result += text.slice(done, span.start) + written;
    done = Math.max(done, span.end);
  }
  return result + text.slice(done);
}

export function editOf({ text, holes }: PatternSource, replacements: readonly Replacement[]): Edit {
  const moved = (offset: number): number =>
    replacements.reduce(
      (total, { span, text: written }) =>
        span.end <= offset ? total + written.length - (span.end - span.start) : total,
      offset,
    );
  const source = {
    text: applyReplacements(text, replacements),
    holes: holes && new Map(Array.from(holes, ([offset, index]) => [moved(offset), index])),
  };
  return { replacements: inOrder(replacements), source };
}
