import { stripVTControlCharacters } from "node:util";
import type { Secrets } from "../../report/secrets.js";
import { escapeControls } from "../../utils/text/escape.js";
import { truncate } from "../../utils/text/width.js";

// Redaction reads this far past the visible part of a line, since it recognises only whole credentials.
export const LONGEST_CREDENTIAL = 8192;

/** One line of a server's text: redacted, safe to print, and at most `columns` wide. */
export function printableLine(line: string, columns: number, secrets: Secrets): string {
  const redacted = secrets.scrub(line.slice(0, columns + LONGEST_CREDENTIAL));
  return truncate(escapeControls(redacted.replace(/\r$/, "").replaceAll("\t", "  ")), columns);
}

export function indented(lines: readonly string[], spaces: number): string[] {
  return lines.map((line) => " ".repeat(spaces) + line);
}

const LINES_SHOWN = 30;
const COLUMNS_SHOWN = 300;

/** The end of what a spawned server printed. */
export function outputLines(output: string, secrets: Secrets, heading?: string): string[] {
  const text = stripVTControlCharacters(output).trimEnd();
  if (text === "") return ["  It printed nothing."];
  const lines = text.split("\n");
  const shown = lines.slice(-LINES_SHOWN).map((line) => printableLine(line, COLUMNS_SHOWN, secrets));
  const isCut = lines.length > LINES_SHOWN;
  if (heading === undefined) return [isCut ? "  The end of its output:" : "  Its output:", ...indented(shown, 4)];
  return [`  ${heading}${isCut ? ` (the last ${LINES_SHOWN} lines)` : ""}:`, ...indented(shown, 4)];
}
