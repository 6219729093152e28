// Shows the place in a long text that matters to a regex or a substring: what was found under `!`, and otherwise what
// comes nearest.
import { types } from "node:util";
import type { Substring, TextSearch } from "../compiler/failure.js";
import { commonLength, type Range } from "../utils/text/hunks.js";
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
const LONGEST_WANTED = 10_000;
const MOST_HITS = 500_000;
// How many characters the regex's classes and wildcards are assumed to stand for.
const SLACK = 24;

/** The stretch of the text to point at. */
interface Focus {
  readonly range: Range;
  /** The words before its place, such as "found at". */
  readonly lead: string;
  /** A flag with which the regex would match there. */
  readonly flag?: string | undefined;
}

export function searchExcerpt(
  text: string,
  { target, isNegated }: TextSearch,
  width: number,
  secrets: Secrets,
  { dim, red }: Palette,
): TextReport {
  const focus = types.isRegExp(target) ? regexFocus(text, target, isNegated) : substringFocus(text, target);
  const isMultiLine = hasSeveralLines(text);
  if (!focus) {
    const size = isMultiLine ? counted(lineNumberAt(text, text.length - 1), "line") : counted(text.length, "character");
    return { note: `nothing in its ${size} matches`, lines: [] };
  }
  const { range, lead, flag } = focus;
  const number = lineNumberAt(text, range.start);
  const gutter = isMultiLine ? `${number} │ ` : "│ ";
  const parts = focusedLine(text, lineAround(text, range.start), range, Math.max(10, width - gutter.length), secrets);
  const marks = " ".repeat(displayWidth(parts.lead)) + red("^".repeat(Math.max(1, displayWidth(parts.focus))));
  const place = isMultiLine ? `line ${grouped(number)}` : `character ${grouped(range.start + 1)}`;
  const advice = flag ? `, which would match with the \`${flag}\` flag` : "";
  return {
    note: `${lead} ${place}${advice}`,
    lines: [dim(gutter) + parts.lead + red(parts.focus) + parts.tail, dim("│ ".padStart(gutter.length)) + marks],
  };
}

function regexFocus(text: string, regex: RegExp, isNegated: boolean): Focus | undefined {
  if (isNegated) {
    const found = new RegExp(regex).exec(text);
    return found ? { range: rangeAt(found.index, found[0].length), lead: "found at" } : undefined;
  }
  const literals = Array.from(regex.source.matchAll(TOKEN), ([, sign, plain]) => sign ?? plain ?? "\n");
  const range = nearestPlace(text, literals.join(""));
  return range && { range, lead: "the nearest is at", flag: missingFlag(text, range, regex) };
}

function substringFocus(text: string, { text: wanted, position }: Substring): Focus | undefined {
  const index = position === "end" ? text.lastIndexOf(wanted) : text.indexOf(wanted);
  if (index >= 0) return { range: rangeAt(index, wanted.length), lead: "found at" };
  if (position === "anywhere") {
    const range = nearestPlace(text, wanted);
    return range && { range, lead: "the nearest is at" };
  }
  const difference = position === "start" ? commonLength(text, wanted) : lastDifference(text, wanted);
  return { range: rangeAt(difference, 1), lead: "it differs at" };
}

/** The index in the text at which it stops agreeing with the suffix, read from the end. */
function lastDifference(text: string, suffix: string): number {
  let fromEnd = 1;
  while (fromEnd < text.length && text.at(-fromEnd) === suffix.at(-fromEnd)) fromEnd++;
  return text.length - fromEnd;
}

function rangeAt(start: number, length: number): Range {
  return { start, end: start + length };
}

function missingFlag(text: string, place: Range, regex: RegExp): string | undefined {
  const { start, end } = lineAround(text, place.start);
  const line = text.slice(start, end);
  const isHeldToWholeText = hasSeveralLines(text) && !regex.multiline && !regex.sticky;
  if (isHeldToWholeText && line.search(regex) >= 0) return "m";
  return !regex.ignoreCase && line.search(new RegExp(regex, `${regex.flags}i`)) >= 0 ? "i" : undefined;
}

/** The stretch of one line that shares the most runs of three characters with the lines of `wanted`. */
function nearestPlace(text: string, wanted: string): Range | undefined {
  const allGrams = wanted.slice(0, LONGEST_WANTED).toLowerCase().split("\n").flatMap(gramsOf);
  const grams = [...new Set(allGrams)].slice(0, MOST_GRAMS);
  if (grams.length === 0) return undefined;
  const escaped = grams.map((gram) => gram.replace(/\W/g, "\\$&"));
  const finder = new RegExp(`\\n|${escaped.join("|")}`, "gi");
  const reach = Math.min(wanted.length, MOST_GRAMS) + SLACK;
  // Where each gram was last seen on this line, oldest first.
  const seen = new Map<string, number>();
  let best: Range | undefined;
  let bestScore = Math.ceil(grams.length / 4) - 1;
  let hits = 0;
  for (let hit = finder.exec(text); hit && hits < MOST_HITS; hit = finder.exec(text)) {
    const { index } = hit;
    const gram = hit[0].toLowerCase();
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
    if (seen.size > bestScore) {
      best = { start: Math.min(...seen.values()), end: index + gram.length };
      bestScore = seen.size;
    }
  }
  return best;
}

function gramsOf(run: string): string[] {
  if (run.length < GRAM) return run.trim().length > 1 ? [run] : [];
  return Array.from({ length: run.length - GRAM + 1 }, (_, start) => run.slice(start, start + GRAM));
}
