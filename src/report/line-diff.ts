// Shows where two texts of several lines differ.
import { commonLength, type Hunk, hunksOf, indexesIn, type Range } from "../utils/text/hunks.js";
import { lookalikesOf } from "../utils/text/lookalikes.js";
import { counted, grouped } from "../utils/text/plural.js";
import { REDACTED } from "../utils/text/redactor.js";
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import type { Secrets } from "./secrets.js";
import { focusedLine, type TextReport } from "./text-excerpt.js";

const CONTEXT = 2;
const MOST_HUNKS = 4;
const MOST_LINES_IN_HUNK = 5;
// Texts that repeat one line many times can make the search for edits slow.
const MOST_COMPARISONS = 20_000_000;

/** A text and its lines, each with its line end. */
class Lines {
  readonly lines: readonly string[];
  readonly #starts: number[] = [0];

  constructor(readonly text: string) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.#starts.push(end + 1);
    if (this.#starts.at(-1) === text.length) this.#starts.pop();
    this.lines = this.#starts.map((start, index) => text.slice(start, this.#starts[index + 1]));
  }

  /** Where a line stands in the text, without its `\n`. */
  rangeOf(index: number): Range {
    const start = this.#starts[index] as number;
    const line = this.lines[index] as string;
    return { start, end: start + line.length - Number(line.endsWith("\n")) };
  }
}

/** Says so if two texts differ in nothing but their line ends. */
export function lineEndNote(wanted: string, actual: string): string | undefined {
  if (wanted === actual) return undefined;
  const [ours, theirs] = [wanted, actual].map((text) => text.replace(/\r\n?/g, "\n")) as [string, string];
  if (ours === theirs) {
    const endsOf = (text: string): string =>
      [...new Set(text.match(/\r\n?|\n/g))].map((end) => JSON.stringify(end).slice(1, -1)).join(" and ");
    return `only the line ends differ: expected ${endsOf(wanted)}, got ${endsOf(actual)}`;
  }
  if (`${ours}\n` === theirs) return "it has an extra final newline";
  return ours === `${theirs}\n` ? "it lacks the final newline" : undefined;
}

export function lineDiff(
  wanted: string,
  actual: string,
  width: number,
  secrets: Secrets,
  colours: Palette,
): TextReport {
  const ours = new Lines(wanted);
  const theirs = new Lines(actual);
  let comparisons = MOST_COMPARISONS;
  const isSame = (one: number, other: number): boolean => comparisons-- > 0 && ours.lines[one] === theirs.lines[other];
  const hunks = hunksOf(ours.lines.length, theirs.lines.length, isSame);
  const printer = new DiffPrinter(ours, theirs, width, secrets, colours);
  const aboutLineEnds = lineEndNote(wanted, actual);
  const { expected, actual: first } = hunks[0] as Hunk;
  // One pair of lines is enough to show a line end.
  const lines = aboutLineEnds
    ? printer.print([{ expected: firstOf(expected), actual: firstOf(first) }], 0)
    : printer.print(hunks.slice(0, MOST_HUNKS), CONTEXT);
  if (!aboutLineEnds && hunks.length > MOST_HUNKS) {
    lines.push(colours.dim(`… and ${counted(hunks.length - MOST_HUNKS, "more difference")}`));
  }
  const places = hunks.length > 1 ? `in ${grouped(hunks.length)} places, from` : "at";
  const finding = aboutLineEnds ?? `the text differs ${places} line ${grouped(first.start + 1)}`;
  return { note: `${finding} (- expected, + got)`, lines };
}

function firstOf({ start, end }: Range): Range {
  return { start, end: Math.min(end, start + 1) };
}

class DiffPrinter {
  readonly #digits: number;
  readonly #room: number;

  constructor(
    private readonly wanted: Lines,
    private readonly actual: Lines,
    width: number,
    private readonly secrets: Secrets,
    private readonly colours: Palette,
  ) {
    this.#digits = String(Math.max(wanted.lines.length, actual.lines.length)).length;
    this.#room = Math.max(10, width - this.#gutter("-", "").length);
  }

  print(hunks: readonly Hunk[], context: number): string[] {
    const output: string[] = [];
    let printed = 0;
    const addContext = (start: number, end: number): void => {
      for (const index of indexesIn({ start, end })) {
        const text = this.#text(this.actual, index, 0).replace(/\\r$/, "");
        output.push(this.colours.dim((this.#gutter(" ", index + 1) + text).trimEnd()));
      }
      printed = end;
    };
    for (const [rank, hunk] of hunks.entries()) {
      const start = Math.max(printed, hunk.actual.start - context);
      if (rank > 0 && start > printed) output.push(this.colours.dim(this.#gutter(" ", "…").trimEnd()));
      addContext(start, hunk.actual.start);
      output.push(...this.#changes(hunk));
      const next = hunks[rank + 1]?.actual.start ?? this.actual.lines.length;
      addContext(hunk.actual.end, Math.min(next, hunk.actual.end + context));
    }
    return output;
  }

  #changes({ expected, actual }: Hunk): string[] {
    const removed: string[] = [];
    const added: string[] = [];
    const notes: string[] = [];
    const { green, red, dim } = this.colours;
    for (let offset = 0; offset < MOST_LINES_IN_HUNK; offset++) {
      const one = expected.start + offset;
      const other = actual.start + offset;
      const ours = one < expected.end ? this.wanted.lines[one] : undefined;
      const theirs = other < actual.end ? this.actual.lines[other] : undefined;
      const column = ours !== undefined && theirs !== undefined ? commonLength(ours, theirs) : 0;
      let first = ours === undefined ? "" : this.#text(this.wanted, one, column);
      let second = theirs === undefined ? "" : this.#text(this.actual, other, column);
      if (ours !== undefined && theirs !== undefined) {
        const lookalikes = lookalikesOf(this.#redacted(this.wanted, one), this.#redacted(this.actual, other));
        if (lookalikes) {
          first = lookalikes.reveal(first);
          second = lookalikes.reveal(second);
          notes.push(...lookalikes.note.split("; "));
        }
        if (first === second) [first, second] = this.#toldApart(first, ours, theirs);
      }
      if (ours !== undefined) removed.push(green(this.#gutter("-", one + 1) + this.#withSpacesShown(first)));
      if (theirs !== undefined) added.push(red(this.#gutter("+", other + 1) + this.#withSpacesShown(second)));
    }
    const more = (sign: string, { start, end }: Range): string[] =>
      end - start > MOST_LINES_IN_HUNK
        ? [dim(this.#gutter(sign, "…") + counted(end - start - MOST_LINES_IN_HUNK, "more line"))]
        : [];
    const asides = notes.map((note) => dim(this.#gutter(" ", "") + truncate(note, this.#room)));
    return [...removed, ...more("-", expected), ...added, ...more("+", actual), ...asides];
  }

  /** For two lines that print the same, adds to each what is different about it. */
  #toldApart(text: string, ours: string, theirs: string): [string, string] {
    const withRemark = (remark: string): string =>
      `${truncate(text, Math.max(1, this.#room - displayWidth(remark) - 3))} (${remark})`;
    if (ours === `${theirs}\n`) return [text, withRemark("no final newline")];
    if (theirs === `${ours}\n`) return [withRemark("no final newline"), text];
    return [
      text,
      withRemark(text.includes(REDACTED) ? "differs in what is hidden" : "differs in an escaped character"),
    ];
  }

  #text(side: Lines, index: number, column: number): string {
    const line = side.rangeOf(index);
    const at = Math.min(line.start + column, line.end);
    const { lead, tail } = focusedLine(side.text, line, { start: at, end: at }, this.#room, this.secrets);
    return lead + tail;
  }

  #redacted(side: Lines, index: number): string {
    const { start, end } = side.rangeOf(index);
    return this.secrets.excerpt(side.text, start, end);
  }

  #withSpacesShown(text: string): string {
    return truncate(text, this.#room).replace(/ +$/, (spaces) => "·".repeat(spaces.length));
  }

  #gutter(sign: string, number: number | string): string {
    return `${sign} ${String(number).padStart(this.#digits)} │ `;
  }
}
