// Prints the paths and wraps the sentences under the table.
import type { Key } from "../compiler/failure.js";
import { printStep } from "../parser/print.js";
import { escapeControls } from "../utils/text/escape.js";
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth } from "../utils/text/width.js";
import { ANY_INDEX } from "./repeats.js";
import type { Secrets } from "./secrets.js";

export const CONTINUED = "      ";
export const LONGEST_SENTENCE = 300;
const LONGEST_PATH = 100;

export function pathText(path: readonly (Key | typeof ANY_INDEX)[], secrets: Secrets): string {
  const step = (key: Key | typeof ANY_INDEX): string => {
    if (key === ANY_INDEX) return "[*]";
    return printStep(typeof key === "string" ? secrets.scrub(key) : key);
  };
  const text = `$${path.map(step).join("")}`;
  if (text.length <= LONGEST_PATH) return text;
  return escapeControls(`${text.slice(0, LONGEST_PATH / 2)}…${text.slice(-LONGEST_PATH / 2)}`);
}

/** `label: sentence`, wrapped to the width. */
export function sentenceLines(
  label: string,
  sentence: string,
  columns: number,
  { bold }: Palette,
  paint: (text: string) => string = String,
): string[] {
  const [first = ""] = wrap(sentence, columns - displayWidth(`  ${label}: `));
  const fits = displayWidth(`  ${label}: ${first}`) <= columns && sentence.startsWith(first);
  const others = wrap(fits ? sentence.slice(first.length) : sentence, roomUnder(columns));
  return [`  ${bold(label)}:${fits ? ` ${paint(first)}` : ""}`, ...others.map((line) => CONTINUED + paint(line))];
}

/** The width of a line that continues another. */
export function roomUnder(columns: number): number {
  return Math.max(16, columns - CONTINUED.length);
}

export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && displayWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
