import type { Secrets } from "../../report/secrets.js";
import type { MediaType } from "../../utils/body/media-type.js";
import type { JsonError } from "../../utils/json/json-error.js";
import { escapeControls } from "../../utils/text/escape.js";
import { palette } from "../../utils/text/terminal.js";
import { displayWidth, truncate } from "../../utils/text/width.js";
import type { Problem } from "../model/problem.js";
import { LONGEST_CREDENTIAL } from "./server-text.js";

const BEFORE = 50;
const AFTER = 40;

export const STARTS_LIKE_HTML = /^\s{0,100}<(?:!doctype|html|head|body|h1)\b/i;

/** The problem for a body that does not fit its media type. Its details point at the fault. */
export function badBodyProblem(error: JsonError, text: string, { family, essence }: MediaType): Problem {
  const format = { json: "is not valid JSON", "json-lines": "is not valid NDJSON" }[family as string];
  const isHtml = format !== undefined && STARTS_LIKE_HTML.test(text);
  return {
    code: "BAD_BODY",
    summary: `the body ${format ?? "cannot be decoded"}: ${error.message}`,
    details: (secrets) => [
      ...excerptLines(text, error.offset, secrets),
      ...(isHtml ? [`  It is labelled ${escapeControls(essence)}, but is ${htmlPage(text, secrets)}.`] : []),
    ],
  };
}

/** Describes a page, as in `an HTML page titled "502 Bad Gateway"`. */
export function htmlPage(text: string, secrets: Secrets): string {
  const title = /<(?:title|h1)>([^<]{1,200})</i.exec(text.slice(0, 4096))?.[1]?.trim();
  return title ? `an HTML page titled "${escapeControls(secrets.scrub(title))}"` : "an HTML page";
}

/** The line around `offset`, with a caret under that place. */
export function excerptLines(text: string, offset: number, secrets: Secrets): string[] {
  const near = text.slice(Math.max(0, offset - LONGEST_CREDENTIAL), offset + LONGEST_CREDENTIAL);
  const place = Math.min(offset, LONGEST_CREDENTIAL);
  // If the fault is at the very end, the last line with text is shown rather than an empty one after it.
  const lead = (offset === text.length ? near.trimEnd() : near.slice(0, place)).split("\n").at(-1) as string;
  const line = escapeControls(secrets.scrub(lead + (near.slice(place).split(/\r?\n/, 1)[0] as string)));
  const caret = Math.min(escapeControls(secrets.scrub(lead)).length, line.length);
  const before = caret > BEFORE ? `…${line.slice(caret - BEFORE, caret)}` : line.slice(0, caret);
  const shown = escapeControls(before) + truncate(line.slice(caret), before.length < AFTER ? AFTER * 2 : AFTER);
  return [`    ${shown}`, `    ${" ".repeat(displayWidth(escapeControls(before)))}${palette().red("^")}`];
}
