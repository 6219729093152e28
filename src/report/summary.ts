// The `$.path: expected …, got …` lines under the table.
import { escapeControls, quote } from "../utils/text/escape.js";
import { commonLength } from "../utils/text/hunks.js";
import { lookalikesOf } from "../utils/text/lookalikes.js";
import { counted, grouped } from "../utils/text/plural.js";
import { REDACTED } from "../utils/text/redactor.js";
import type { Palette } from "../utils/text/terminal.js";
import { displayWidth, truncate } from "../utils/text/width.js";
import { kindOf } from "../utils/values/kinds.js";
import { lineDiff, lineEndNote } from "./line-diff.js";
import { MismatchView } from "./mismatch-view.js";
import { ANY_INDEX } from "./repeats.js";
import { searchExcerpt } from "./search-excerpt.js";
import { CONTINUED, LONGEST_SENTENCE, pathText, roomUnder, sentenceLines, wrap } from "./sentences.js";
import { todoLines } from "./todo-lines.js";
import { previewValue } from "./value-text.js";

const WIDEST_VALUE = 120;
const LONGEST_SCHEMA_NAME = 60;
// When two strings differ earlier than this, the reader can see where without a hint.
const LONG_COMMON_START = 20;
const WIDEST_EXAMPLE = 24;
const CONTAINER_TEXT = /^[[{]/;
const CONTAINER_PATTERN = /^(?:[[{<]|Vec<|\w+ [{<])/;
const SCALAR_TEXT = /^(?:-?\d+(?:\.\d+)?|true|false|null)$/;
const SCALAR_PATTERN = /^(?:-?\d|\.\.|[uif]\d|number|bool|true|false|null|None)/i;

/** Describes a mismatch. With `quotesText`, the lines of a long text that matter come after the description. */
export function summarise(mismatch: MismatchView, columns: number, colours: Palette, quotesText: boolean): string[] {
  const { failure, reason, secrets } = mismatch;
  if (reason.isTodo) return todoLines(mismatch, columns, colours);
  const notes = notesOf(mismatch);
  if (!quotesText) return [...describe(mismatch, notes, columns, colours), ...neighbourLines(mismatch, columns)];
  const text = failure.value as string;
  const room = roomUnder(columns);
  const indented = (lines: readonly string[]): string[] => lines.map((line) => CONTINUED + line);
  if (reason.textSearch) {
    // Nobody asked about the rest of a line, so the fields in it stay hidden.
    const around = mismatch.redaction.secrets.atPath(mismatch.place.path);
    const { note, lines } = searchExcerpt(text, reason.textSearch, room, around, colours);
    return [...describe(mismatch, [...notes, note], columns, colours), ...indented(lines)];
  }
  const { note, lines } = lineDiff(reason.wanted as string, text, room, secrets, colours);
  const sentence = sanitise([note, ...contextNotes(mismatch)].join("; "), mismatch);
  return [...sentenceLines(labelOf(mismatch), sentence, columns, colours), ...indented(lines)];
}

/** One line. If that is too wide, uses several lines and aligns the two values. */
function describe(
  mismatch: MismatchView,
  notes: string[],
  columns: number,
  { bold, dim, green, red }: Palette,
): string[] {
  const path = labelOf(mismatch);
  const note = sanitise(notes.join("; "), mismatch);
  const width = Math.min(WIDEST_VALUE, Math.max(8, columns - CONTINUED.length - "expected ".length));
  const parts = statementOf(mismatch, width);
  const paint = (words: string, text: string): string => {
    if (words === "expected ") return green(text);
    return text && red(text);
  };
  const aside = note && ` (${note})`;
  const plain = parts.map(([words, text]) => words + text).join(", ");
  if (displayWidth(`  ${path}: ${plain}${aside}`) <= columns) {
    const painted = parts.map(([words, text]) => words + paint(words, text)).join(", ");
    return [`  ${bold(path)}: ${painted}${aside && dim(aside)}`];
  }

  const isPair = parts.some(([words]) => words === "expected ");
  const leadWidth = isPair ? "expected ".length : 0;
  const room = roomUnder(columns);
  const clauseLines = parts.flatMap(([words, text]) =>
    text ? words.padEnd(leadWidth) + paint(words, text) : wrap(words, room),
  );
  const noteLines = wrap(aside, room).map(dim);
  return [`  ${bold(path)}:`, ...[...clauseLines, ...noteLines].map((line) => CONTINUED + line)];
}

/** Part of a sentence: some words, such as "expected ", and the pattern or value that follows them, if any. */
type Clause = readonly [words: string, text: string];

function statementOf(mismatch: MismatchView, width: number): Clause[] {
  const { reason, isHidden, isMissing, secrets } = mismatch;
  const { kind, subject } = reason;
  const words = (text: string): Clause => [sanitise(text, mismatch), ""];
  // Printing a long pattern takes time, so it waits until it is known to be needed.
  const expected = (): Clause => ["expected ", mismatch.expected(width)];
  const got: Clause = ["got ", mismatch.failure.value === undefined ? "nothing" : mismatch.actual(width)];
  // A schema's message may quote any part of the value.
  const sentence = isHidden && kind === "rejected" ? undefined : reason.sentence?.(secrets);
  if (kind === "rejected" && sentence !== undefined) {
    const schema = mismatch.expected(LONGEST_SCHEMA_NAME).replace(/^\$\{(.* schema)\}$/, "the $1");
    return [isMissing ? words("missing") : got, words(`which ${schema} rejects: ${sentence}`)];
  }
  const isElement = typeof mismatch.place.path.at(-1) === "number";
  if (isMissing) return [words(isElement ? "missing element" : "missing"), expected()];
  if (kind === "extra") return [words(isElement ? "unexpected element" : "unexpected field"), got];
  if (kind === "moved")
    return [words(mismatch.failure.repeat ? "out of place" : `belongs at [${reason.belongsAt}]`), got];
  if (sentence === undefined) return [expected(), got];
  // The bindings are left out if the value has a secret, because a binding may hold it under a harmless name.
  const statement: Clause = [truncate(escapeControls(secrets.scrubKnown(sentence)), LONGEST_SENTENCE), ""];
  // The table often cuts off a cookie's attributes, which are what such a test is about.
  if (isHidden && !subject && kind !== "key") return [statement, got];
  if (!subject || secrets.isUnderSecret || secrets.mayBeIn(mismatch.failure.value)) return [statement];
  return [statement, ["got ", previewValue(subject.value, { width, secrets })]];
}

function isWhollyRedacted({ failure: { value }, reason, secrets }: MismatchView): boolean {
  return (
    reason.kind === "different" &&
    (typeof value === "string" ? secrets.redact(value) === REDACTED : secrets.hidesWhole(value))
  );
}

function notesOf(mismatch: MismatchView): string[] {
  const closestNote = mismatch.reason.closest && mismatch.lookalikes?.note;
  const notes = [...keyNotes(mismatch), ...valueNotes(mismatch), closestNote];
  return [...notes.filter((note) => note !== undefined), ...contextNotes(mismatch)];
}

function keyNotes({ reason, secrets, place: { nearestKey, path } }: MismatchView): (string | undefined)[] {
  const key = path.at(-1);
  const notes: (string | undefined)[] = [];
  if (nearestKey !== undefined) {
    const shown = secrets.scrub(nearestKey);
    notes.push(`did you mean ${quote(shown)}?`, lookalikesOf(secrets.scrub(String(key)), shown)?.note);
  }
  if (reason.kind === "extra" && typeof key === "string" && !reason.note) notes.push("`..` allows other fields");
  return notes;
}

function valueNotes(mismatch: MismatchView): (string | undefined)[] {
  const { reason, secrets, contrast, isHidden } = mismatch;
  const isRedacted = isHidden ? mismatch.isRedacted : isWhollyRedacted(mismatch);
  const isWithheld = contrast !== undefined || isRedacted;
  const mayShowNote = reason.quotesNothing || !(isWithheld || isHidden);
  const note = mayShowNote ? reason.note?.(secrets) : undefined;
  return isWithheld ? [note, ...redactionNotes(mismatch)] : [note ?? lookalikeNote(mismatch)];
}

/** The notes that say where the value came from and which other elements share its fault. */
function contextNotes(mismatch: MismatchView): string[] {
  const notes = [decodingNote(mismatch), mismatch.failure.remark?.(), ...repeatNotes(mismatch)];
  return notes.filter((note) => note !== undefined);
}

function decodingNote({ failure, secrets, place: { decodedAt } }: MismatchView): string | undefined {
  if (failure.decoding) return failure.decoding();
  if (!decodedAt) return undefined;
  const { decoding, path } = decodedAt;
  return path.length > 0 ? `${decoding} at ${pathText(path, secrets)}` : decoding;
}

/** The value that the note compares this one with, unless it is the same. */
function neighbourLines({ reason: { neighbour }, failure, place, redaction }: MismatchView, columns: number): string[] {
  if (!neighbour || neighbour.value === failure.value) return [];
  // The neighbour is not the mismatch, so a secret name hides it.
  const secrets = redaction.secrets.atPath(place.path);
  const lead = `${CONTINUED}${pathText(neighbour.path, secrets).slice(1)} is `;
  return [
    lead + previewValue(neighbour.value, { width: Math.min(WIDEST_VALUE, columns - displayWidth(lead)), secrets }),
  ];
}

/** The path, and for a mismatch that repeats, how often it does. */
function labelOf({ failure: { repeat }, place, secrets }: MismatchView): string {
  if (!repeat) return pathText(place.path, secrets);
  const total = repeat.total === undefined ? " times" : ` of ${grouped(repeat.total)}`;
  return `${pathText(repeat.path, secrets)}, ${repeat.isPartial ? "at least " : ""}${grouped(repeat.count)}${total}`;
}

function repeatNotes(mismatch: MismatchView): string[] {
  const { repeat } = mismatch.failure;
  if (!repeat) return [];
  const { firstFew, count, total } = repeat;
  const listed = (items: readonly string[]): string => items.join(", ") + (count > firstFew.length ? ", …" : "");
  const places = firstFew.map(({ path }) =>
    path.map((key, depth) => (repeat.path[depth] === ANY_INDEX ? `[${key}]` : "")).join(""),
  );
  const [first, ...others] = firstFew.map(({ path, failure }) =>
    new MismatchView(failure, { path }, mismatch.redaction).actual(WIDEST_EXAMPLE),
  );
  const isVaried = !mismatch.isLongText && others.some((other) => other !== first);
  return [...(isVaried ? [`then ${listed(others)}`] : []), ...(count === total ? [] : [`at ${listed(places)}`])];
}

/** Says what can be said of a hidden value. The check's own note is left out, since an exception may quote the value. */
function redactionNotes({ failure: { value }, reason: { wanted }, contrast }: MismatchView): (string | undefined)[] {
  let fact: string | undefined;
  if (typeof value !== "string") fact = contrast ? undefined : kindOf(value);
  else if (wanted === undefined) fact = `a string of ${counted(value.length, "character")}`;
  else if (value.trim() === wanted.trim()) fact = "they differ in the white space around them";
  else if (value.toLowerCase() === wanted.toLowerCase()) fact = "they differ only in case";
  else if (contrast) fact = `they differ from character ${grouped(commonLength(value, wanted) + 1)}`;
  return [fact, "RESTEST_REVEAL=1 shows it"];
}

function isBase64Of(text: string, encoded: string): boolean {
  const bytes = Buffer.from(text);
  return encoded === bytes.toString("base64") || encoded === bytes.toString("base64url");
}

/** Explains the difference between two values that look the same when printed. */
function lookalikeNote(mismatch: MismatchView): string | undefined {
  const { reason, failure, firstDifference = 0 } = mismatch;
  const { value } = failure;
  if (reason.kind !== "different" || reason.sentence) return undefined;
  if (typeof value !== "string") {
    return Object(value) !== value && String(value) === reason.wanted ? `${kindOf(value)}, not a string` : undefined;
  }
  if (reason.wanted === undefined) return quotedValueNote(value, mismatch.expected(20));
  const subtle = mismatch.lookalikes?.note ?? lineEndNote(reason.wanted, value);
  if (subtle) return subtle;
  if (isBase64Of(reason.wanted, value)) return "that is its base64, which `base64(…)` decodes";
  return firstDifference >= LONG_COMMON_START
    ? `they differ from character ${grouped(firstDifference + 1)}`
    : undefined;
}

/** For a string that holds the kind of value which the pattern asks for. */
function quotedValueNote(value: string, pattern: string): string | undefined {
  if (CONTAINER_TEXT.test(value) && CONTAINER_PATTERN.test(pattern)) return "a string; is the JSON encoded twice?";
  return SCALAR_TEXT.test(value) && SCALAR_PATTERN.test(pattern) ? "a string" : undefined;
}

/** A sentence may include a schema's message or an exception, and so the server's text, which has to be made safe. */
function sanitise(sentence: string, { secrets }: MismatchView): string {
  return truncate(escapeControls(secrets.scrub(sentence)), LONGEST_SENTENCE);
}
