import type { Secrets } from "../../report/secrets.js";
import { formatValue } from "../../report/value-text.js";
import { sniffText } from "../../utils/body/decode-body.js";
import { escapeControls } from "../../utils/text/escape.js";
import { counted } from "../../utils/text/plural.js";
import { type Palette, palette, terminalColumns } from "../../utils/text/terminal.js";
import { truncate } from "../../utils/text/width.js";
import { STARTS_LIKE_HTML } from "../excerpts/bad-body.js";
import { indented, printableLine } from "../excerpts/server-text.js";
import type { ReceivedResponse } from "../exchange/received-response.js";
import { byteSize } from "../model/problem.js";

const REPORT_LINES = 20;
const LONGEST_SOURCE = 400;
const BYTES_SHOWN = 24;
// An error page is often one long line, so a short text may wrap over this many rows for each line.
const TEXT_ROWS = 4;

interface BodyLayout {
  readonly width: number;
  readonly maxLines: number;
  readonly secrets: Secrets;
  readonly colours: Palette;
}

/** The body as a report shows it, under a line that says what it is. */
export function bodySection(received: ReceivedResponse, secrets: Secrets): string[] {
  if (received.undecodable) return [`  Also, ${escapeControls(received.undecodable.summary)}.`];
  if (received.bytes.length === 0) return ["  The body is empty."];
  const type = truncate(escapeControls(received.mediaType.essence), 60) || "no content-type";
  const layout = { width: terminalColumns() - 4, maxLines: REPORT_LINES, secrets, colours: palette() };
  const isLongPage =
    received.bytes.length > LONGEST_SOURCE && STARTS_LIKE_HTML.test(received.bytes.toString("latin1", 0, 200));
  const page = isLongPage ? pageText(received.text) : "";
  const heading = `  Body (${type}, ${byteSize(received.bytes.length)})${page ? ", without its markup" : ""}:`;
  return [heading, ...indented(page ? textLines(page, layout) : bodyLines(received, layout), 4)];
}

export function bodyLines(received: ReceivedResponse, layout: BodyLayout): string[] {
  const { decoded, bytes, undecodable } = received;
  if (undecodable) return [`(${escapeControls(undecodable.summary)})`];
  if (bytes.length === 0) return [];
  if (decoded.problem || decoded.value === received.text) return textLines(received.text, layout);
  if (decoded.value !== bytes) return formatValue(decoded.value, layout);
  const text = sniffText(bytes, received.mediaType);
  if (text?.trim()) return textLines(text, layout);
  const hex = bytes.toString("hex", 0, BYTES_SHOWN).replace(/..(?!$)/g, "$& ");
  return [bytes.length > BYTES_SHOWN ? `${hex} …` : hex];
}

function textLines(text: string, { width, maxLines, secrets }: BodyLayout): string[] {
  const lines = text.trim().split("\n", maxLines);
  const shown = lines.map((line) => printableLine(line, lines.length > TEXT_ROWS ? width : width * TEXT_ROWS, secrets));
  const left = text.trim().length - lines.join("\n").length;
  return left === 0 ? shown : [...shown, `… ${counted(left, "more character")}`];
}

const READ_LENGTH = 128 * 1024;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", gt: ">", lt: "<", nbsp: " ", quot: '"', "#39": "'" };

/** Roughly the text that a browser would show. An HTML page's source usually starts with styles, not with the error. */
function pageText(html: string): string {
  return html
    .slice(0, READ_LENGTH)
    .replace(/<(script|style)\b.*?(?:<\/\1>|$)/gis, "")
    .replace(/<\/?(?:br|div|h\d|li|p|pre|title|tr)\b[^<>]*>/gi, "\n")
    .replace(/<[^<>]*>/g, "")
    .replace(/&(amp|gt|lt|nbsp|quot|#39);/g, (entity, name: string) => ENTITIES[name] ?? entity)
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "")
    .join("\n");
}
