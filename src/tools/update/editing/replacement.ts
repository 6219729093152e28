import type { PatternSource, Span } from "../../../lexer/source.js";
import type { TsType } from "../../../utils/type-data/ts-type.js";

export interface Replacement {
  readonly span: Span;
  readonly text: string;
  /** Set for new fields, elements and containers, around which lines may be broken. */
  readonly mayWrap?: boolean;
}

/** The ways in which an edit accepts more than before. Each sentence follows the text of the part. */
export const LOOSENINGS = {
  widened: "becomes a wider type",
  extended: "gets another alternative",
  optional: "may be missing",
  dropped: "is no longer checked",
  newOptional: "may have a further field",
  elements: "leaves more elements unchecked",
} as const;

export interface Loosening {
  readonly kind: keyof typeof LOOSENINGS;
  readonly span: Span;
}

export interface Edit {
  /** In the order of the text. */
  readonly replacements: readonly Replacement[];
  /** The pattern after the edit. */
  readonly source: PatternSource;
  readonly loosenings: readonly Loosening[];
  /** The bindings whose type has changed, with the new one. */
  readonly retyped: ReadonlyMap<string, TsType>;
}

/** How new text has to look in the file. */
export interface TextStyle {
  readonly step: string;
  readonly width: number;
  readonly prefersSingleQuotes: boolean;
  /** What stands before the pattern in its first line. */
  readonly lead: string;
}

export function insertion(offset: number, text: string): Replacement {
  return { span: { start: offset, end: offset }, text };
}

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

/** Insertions at one offset keep their order. */
export function inOrder(replacements: readonly Replacement[]): Replacement[] {
  return replacements.toSorted(
    ({ span: first }, { span: second }) => first.start - second.start || first.end - second.end,
  );
}

export function applyReplacements(text: string, replacements: readonly Replacement[]): string {
  let result = "";
  let done = 0;
  for (const { span, text: written } of inOrder(replacements)) {
    result += text.slice(done, span.start) + written;
    done = Math.max(done, span.end);
  }
  return result + text.slice(done);
}

export function editedSource(source: PatternSource, replacements: readonly Replacement[]): PatternSource {
  const growthOf = ({ span, text }: Replacement): number => text.length - (span.end - span.start);
  const moved = (offset: number): number => {
    const earlier = replacements.filter(({ span }) => span.end <= offset);
    return earlier.reduce((total, replacement) => total + growthOf(replacement), offset);
  };
  const holes = source.holes && new Map(Array.from(source.holes, ([offset, index]) => [moved(offset), index]));
  return { ...source, text: applyReplacements(source.text, replacements), holes };
}
