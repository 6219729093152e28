// Quotes lines from the middle of a long text, redacted, escaped and cut to fit.
import { escapeControls, fromWholeCharacter } from "../utils/text/escape.js";
import type { Range } from "../utils/text/hunks.js";
import { REDACTED } from "../utils/text/redactor.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import type { Secrets } from "./secrets.js";

/** What a report says about a string, in place of showing only its start. */
export interface TextReport {
  readonly note: string;
  /** The quoted lines, which are already safe to print. */
  readonly lines: readonly string[];
}

/** A line in three parts, around the part that matters. */
interface FocusedLine {
  readonly lead: string;
  readonly focus: string;
  readonly tail: string;
}

export function hasSeveralLines(text: string): boolean {
  const end = text.indexOf("\n");
  return end >= 0 && end < text.length - 1;
}

/** The line that holds this offset, without its `\n`. */
export function lineAround(text: string, offset: number): Range {
  const end = text.indexOf("\n", offset);
  return { start: offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? text.length : end };
}

export function lineNumberAt(text: string, offset: number): number {
  let number = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) number++;
  return number;
}

/** Fits a line to the width, and leaves out its start if that would push the focus out of sight. */
export function focusedLine(text: string, line: Range, focus: Range, width: number, secrets: Secrets): FocusedLine {
  const part = (start: number, end: number): string =>
    escapeControls(fromWholeCharacter(secrets.excerpt(text, start, Math.min(end, line.end, start + width * 16))));
  const start = Math.max(line.start, focus.start - width);
  let lead = part(start, focus.start);
  const middle = part(focus.start, focus.end);
  let tail = part(focus.end, line.end);
  // A credential that reaches across two parts is hidden in both.
  if ((middle || tail).startsWith(REDACTED) && lead.endsWith(REDACTED)) lead = lead.slice(0, -REDACTED.length);
  if (middle.endsWith(REDACTED) && tail.startsWith(REDACTED)) tail = tail.slice(REDACTED.length);

  const leadRoom = Math.max(Math.floor(width / 3), width - displayWidth(middle + tail));
  if (start > line.start || displayWidth(lead) > leadRoom) {
    const kept = [...lead].slice(1 - leadRoom);
    while (kept.length > 0 && displayWidth(kept.join("")) >= leadRoom) kept.shift();
    lead = `…${kept.join("")}`;
  }
  const room = width - displayWidth(lead);
  if (displayWidth(middle) >= room) return { lead, focus: truncate(middle + tail, room), tail: "" };
  return { lead, focus: middle, tail: truncate(tail, room - displayWidth(middle)) };
}
