import { stripVTControlCharacters } from "node:util";
import type { Secrets } from "../../report/secrets.js";
import { indented, printableLine } from "./text-lines.js";

const LINES_SHOWN = 30;
const COLUMNS_SHOWN = 300;

/** The end of what a spawned server printed. */
export function outputLines(output: string, secrets: Secrets): string[] {
  const text = stripVTControlCharacters(output).trimEnd();
  if (text === "") return ["  It printed nothing."];
  const lines = text.split("\n");
  const shown = lines.slice(-LINES_SHOWN).map((line) => printableLine(line, COLUMNS_SHOWN, secrets));
  return [lines.length > LINES_SHOWN ? "  The end of its output:" : "  Its output:", ...indented(shown, 4)];
}
