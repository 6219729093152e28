import { RestestError } from "../utils/errors/restest-error.js";
import { escapeControls, fromWholeCharacter } from "../utils/text/escape.js";
import { palette, terminalColumns } from "../utils/text/terminal.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import type { PatternSource, Span } from "./source.js";

/** A place in a pattern. */
export interface Site {
  readonly source: PatternSource;
  readonly span: Span;
}

/**
 * Thrown for a pattern that has bad syntax, an unknown name or a bad hole, or that exceeds a limit.
 *
 * @example
 * try {
 *   match`{ id: uuid }`;
 * } catch (error) {
 *   if (error instanceof PatternError) console.log(error.line, error.column); // 1 7
 * }
 */
export class PatternError extends RestestError {
  static {
    RestestError.register(PatternError, "PatternError");
  }

  readonly #line: number;
  readonly #column: number;
  readonly #span: Span;
  readonly #summary: string;

  /** @internal */
  constructor({ source, span }: Site, problem: string, fix?: string) {
    const lines = source.text.slice(0, span.start).split(/\r\n?|\n/);
    const before = lines.at(-1) ?? "";
    const [line, column] = [lines.length, before.length + 1];
    const sentence = sanitise(problem);
    const place = `${source.defines === undefined ? "" : `in \`${source.defines}\`, `}line ${line}, column ${column}`;
    const advice = fix === undefined ? [] : [`  ${sanitise(fix)}`];
    super([`${sentence} (${place})`, ...excerpt(source.text, span, before, line), ...advice].join("\n"));
    this.#line = line;
    this.#column = column;
    this.#span = span;
    this.#summary = fix === undefined ? `${sentence}.` : `${sentence}. ${sanitise(fix)}`;
  }

  /** The line of the pattern's text, from 1. */
  get line(): number {
    return this.#line;
  }

  /** The column in that line, from 1. */
  get column(): number {
    return this.#column;
  }

  /** @internal */
  get span(): Span {
    return this.#span;
  }

  /** @internal The problem and its fix on one line, for an editor, which shows the place itself. */
  get summary(): string {
    return this.#summary;
  }
}

const LONGEST_SENTENCE = 400;

function sanitise(sentence: string): string {
  return truncate(escapeControls(sentence), LONGEST_SENTENCE);
}

/** The line with the span underlined, cut to what fits around the span. */
function excerpt(text: string, span: Span, before: string, line: number): string[] {
  const { dim, red } = palette();
  const gutter = `  ${line} │ `;
  const room = Math.max(30, terminalColumns() - gutter.length);
  const kept = Math.floor(room / 2);
  const rest = /^[^\r\n]*/.exec(text.slice(span.start, span.start + room + 1))?.[0] ?? "";
  const isLong = before.length + rest.length > room && before.length > kept;
  const lead = printable(isLong ? `…${fromWholeCharacter(before.slice(-kept))}` : before);
  const tail = truncate(printable(rest), Math.max(10, room - displayWidth(lead)));
  const marked = Math.min(displayWidth(printable(rest.slice(0, span.end - span.start))), displayWidth(tail));
  return [
    dim(gutter) + lead + tail,
    dim("│ ".padStart(gutter.length)) + " ".repeat(displayWidth(lead)) + red("^".repeat(Math.max(1, marked))),
  ];
}

function printable(text: string): string {
  return escapeControls(text.replaceAll("\t", "  "));
}
