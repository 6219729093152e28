// The sentences under the table that are about a whole container, and are no mismatch themselves.
import type { Expected, Hint, Key } from "../compiler/failure.js";
import { printKey } from "../parser/print.js";
import { escapeControls } from "../utils/text/escape.js";
import type { Palette } from "../utils/text/terminal.js";
import { truncate } from "../utils/text/width.js";
import type { Secrets } from "./secrets.js";
import { LONGEST_SENTENCE, pathText, sentenceLines } from "./sentences.js";

/** What the mismatches inside a container add up to. */
export interface Finding {
  readonly path: readonly Key[];
  readonly sentence: Expected;
}

const MOST_FIELDS_NAMED = 3;

export function findingLines(
  { path, sentence }: Finding,
  secrets: Secrets,
  columns: number,
  colours: Palette,
): string[] {
  const text = truncate(escapeControls(secrets.scrubKnown(sentence(secrets.atPath(path)))), LONGEST_SENTENCE);
  return sentenceLines(pathText(path, secrets), text, columns, colours);
}

export function hintLines(hint: Hint, secrets: Secrets, columns: number, colours: Palette): string[] {
  const label = hint.at.length === 0 ? "Hint" : `Hint for ${pathText(hint.at, secrets)}`;
  return sentenceLines(label, hintText(hint, secrets), columns, colours, colours.yellow);
}

function hintText({ at, deeper, path, fields }: Hint, secrets: Secrets): string {
  const place = pathText([...at, ...path], secrets);
  if (deeper === "pattern") {
    const wrapper = typeof path[0] === "number" ? "an array" : `\`${keyText(path[0] as string, secrets)}\``;
    return `the value would match the pattern's ${place}; it is not inside ${wrapper}`;
  }
  if (!fields) return `the pattern would match at ${place}`;
  const names = fields.slice(0, MOST_FIELDS_NAMED).map((key) => `\`${keyText(key, secrets)}\``);
  return `${names.join(", ")}${fields.length > names.length ? ", …" : ""} would match at ${place}`;
}

function keyText(key: string, secrets: Secrets): string {
  return truncate(printKey(secrets.scrub(key)), 60);
}
