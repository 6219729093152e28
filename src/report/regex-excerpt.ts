// Shows the place in a long text that matters to a regex: what it found under `!`, and otherwise what comes nearest.
import type { Reason } from "../compiler/failure.js";
import type { Range } from "../utils/text/hunks.js";
import { counted, grouped } from "../utils/text/plural.js";
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth } from "../utils/text/width.js";
import type { Secrets } from "./secrets.js";
import { focusedLine, hasSeveralLines, lineAround, lineNumberAt, type TextReport } from "./text-excerpt.js";

// The parts of a regex's source: an escaped sign, another escape, a class, a count, a group's opening, or one character.
const TOKEN =
  /\\([^\dA-Za-z])|\\(?:[pPu]\{[^}]*\}|k<[^>]*>|u\w{4}|x\w\w|.)|\[(?:\\.|[^\]\\])*\]|\{\d+,?\d*\}|\(\?(?:<?[=!]|<[^>]*>|:)|([^.*+?^$|()])|./gs;
const GRAM = 3;
const MOST_GRAMS = 100;
const MOST_HITS = 500_000;
// How many characters the regex's classes and wildcards are assumed to stand for.
const SLACK = 24;

export function regexExcerpt(
  text: string,
  { expression, isNegated }: NonNullable<Reason["regex"]>,
  width: number,
  secrets: Secrets,
  { dim, red }: Palette,
): TextReport {
  const focus = isNegated ? firstMatch(text, expression) : nearestPlace(text, expression);
  const isMultiLine = hasSeveralLines(text);
  if (!focus) {
    const size = isMultiLine ? counted(lineNumberAt(text, text.length - 1), "line") : counted(text.length, "character");
    return { note: `nothing in its ${size} matches`, lines: [] };
  }
  const line = lineAround(text, focus.start);
  const number = lineNumberAt(text, focus.start);
  const gutter = isMultiLine ? `${number} │ ` : "│ ";
  const parts = focusedLine(text, line, focus, Math.max(10, width - gutter.length), secrets);
  const marks = " ".repeat(displayWidth(parts.lead)) + red("^".repeat(Math.max(1, displayWidth(parts.focus))));
  const place = isMultiLine ? `line ${grouped(number)}` : `character ${grouped(focus.start + 1)}`;
  const flag = isNegated ? undefined : missingFlag(text.slice(line.start, line.end), expression, isMultiLine);
  return {
    note: `${isNegated ? "found" : "the nearest is"} at ${place}${flag ? `, which would match with the \`${flag}\` flag` : ""}`,
    lines: [dim(gutter) + parts.lead + red(parts.focus) + parts.tail, dim("│ ".padStart(gutter.length)) + marks],
  };
}

function firstMatch(text: string, regex: RegExp): Range | undefined {
  const found = new RegExp(regex).exec(text);
  return found ? { start: found.index, end: found.index + found[0].length } : undefined;
}

function missingFlag(line: string, regex: RegExp, isMultiLine: boolean): string | undefined {
  if (isMultiLine && !regex.multiline && !regex.sticky && line.search(regex) >= 0) return "m";
  return !regex.ignoreCase && line.search(new RegExp(regex, `${regex.flags}i`)) >= 0 ? "i" : undefined;
}

/** The stretch of one line that shares the most runs of three characters with the regex's plain text. */
function nearestPlace(text: string, regex: RegExp): Range | undefined {
  const literals = Array.from(regex.source.matchAll(TOKEN), ([, sign, plain]) => sign ?? plain ?? "\n").join("");
  const grams = [...new Set(literals.toLowerCase().split("\n").flatMap(gramsOf))].slice(0, MOST_GRAMS);
  if (grams.length === 0) return undefined;
  const finder = new RegExp(`\\n|${grams.map((gram) => gram.replace(/\W/g, "\\$&")).join("|")}`, "gi");
  const reach = Math.min(literals.length, MOST_GRAMS) + SLACK;
  // Where each gram was last seen on this line, oldest first.
  const seen = new Map<string, number>();
  let best: Range | undefined;
  let bestScore = Math.ceil(grams.length / 4) - 1;
  for (let hits = 0, hit = finder.exec(text); hit && hits < MOST_HITS; hit = finder.exec(text)) {
    const [gram, { index }] = [hit[0].toLowerCase(), hit];
    finder.lastIndex = index + 1;
    if (gram === "\n") {
      if (seen.size > 0) seen.clear();
      continue;
    }
    hits++;
    seen.delete(gram);
    seen.set(gram, index);
    for (const [old, at] of seen) {
      if (at >= index - reach) break;
      seen.delete(old);
    }
    if (seen.size > bestScore)
      [best, bestScore] = [{ start: Math.min(...seen.values()), end: index + gram.length }, seen.size];
  }
  return best;
}

function gramsOf(run: string): string[] {
  if (run.length < GRAM) return run.trim().length > 1 ? [run] : [];
  return Array.from({ length: run.length - GRAM + 1 }, (_, start) => run.slice(start, start + GRAM));
}
