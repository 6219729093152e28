// The `$.path: expected …, got …` lines under the table.
import { printPath } from "../parser/print.js";
import { escapeControls, quote } from "../text/escape.js";
import { lazyRegex } from "../text/lazy-regex.js";
import { counted, grouped } from "../text/plural.js";
import type { Palette } from "../text/terminal.js";
import { displayWidth, truncate } from "../text/width.js";
import { kindOf } from "../values/kinds.js";
import { commonLength, type MismatchView } from "./mismatch-view.js";
import { REDACTED } from "./secrets.js";
import { previewValue } from "./value-text.js";

const WIDEST_VALUE = 120;
const LONGEST_SENTENCE = 300;
const LONGEST_SCHEMA_NAME = 60;
const LONGEST_PATH = 100;
// When two strings differ earlier than this, the reader can see where without a hint.
const LONG_COMMON_START = 20;
const INVISIBLE = lazyRegex(String.raw`^(?! )[\p{Zs}\p{Default_Ignorable_Code_Point}]`);
const CONTINUED = "      ";

/** Describes a mismatch on one line. If that is too wide, uses several lines and aligns the two values. */
export function summarise(mismatch: MismatchView, columns: number, { bold, dim, green, red }: Palette): string[] {
  const path = pathText(mismatch);
  const note = sanitise(notesOf(mismatch).join("; "), mismatch);
  const width = Math.min(WIDEST_VALUE, Math.max(8, columns - CONTINUED.length - "expected ".length));
  const parts = statementOf(mismatch, width);
  const plain = `  ${path}: ${parts.map(([words, text]) => words + text).join(", ")}${note && ` (${note})`}`;
  const paint = (words: string, text: string): string => (words === "expected " ? green(text) : text && red(text));
  if (displayWidth(plain) <= columns) {
    return [
      `  ${bold(path)}: ${parts.map(([words, text]) => words + paint(words, text)).join(", ")}${note && dim(` (${note})`)}`,
    ];
  }
  const isPair = parts.some(([words]) => words === "expected ");
  const room = Math.max(16, columns - CONTINUED.length);
  return [
    `  ${bold(path)}:`,
    ...parts.flatMap(([words, text]) =>
      text ? (isPair ? words.padEnd("expected ".length) : words) + paint(words, text) : wrap(words, room),
    ),
    ...wrap(note && `(${note})`, room).map(dim),
  ].map((line, index) => (index === 0 ? line : CONTINUED + line));
}

/** Part of a sentence: some words, such as "expected ", and the pattern or value that follows them, if any. */
type Clause = readonly [words: string, text: string];

function statementOf(mismatch: MismatchView, width: number): Clause[] {
  const { reason, isHidden, isMissing, secrets } = mismatch;
  const { kind, subject } = reason;
  const words = (text: string): Clause => [sanitise(text, mismatch), ""];
  const expected: Clause = ["expected ", mismatch.expected(width)];
  const got: Clause = ["got ", mismatch.failure.value === undefined ? "nothing" : mismatch.actual(width)];
  // A schema's message may quote any part of the value.
  const sentence = isHidden && kind === "rejected" ? undefined : reason.sentence?.(secrets);
  if (kind === "rejected" && sentence !== undefined) {
    const schema = mismatch.expected(LONGEST_SCHEMA_NAME).replace(/^\$\{(.* schema)\}$/, "the $1");
    return [isMissing ? words("missing") : got, words(`which ${schema} rejects: ${sentence}`)];
  }
  if (isMissing) return [words("missing"), expected];
  if (kind === "extra") return [words("unexpected field"), got];
  if (sentence === undefined) return [expected, got];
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
  const { reason, failure, nearestKey, secrets, contrast, isHidden } = mismatch;
  const isWithheld = contrast !== undefined || (isHidden ? mismatch.isRedacted : isWhollyRedacted(mismatch));
  const notes = [
    nearestKey === undefined ? undefined : `did you mean ${quote(secrets.scrub(nearestKey))}?`,
    reason.kind === "extra" ? "`..` allows other fields" : undefined,
    ...(isWithheld
      ? redactionNotes(mismatch)
      : [(isHidden ? undefined : reason.note?.(secrets)) ?? lookalikeNote(mismatch)]),
    failure.remark?.(),
  ];
  return notes.filter((note) => note !== undefined);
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

/** Explains the difference between two values that look the same when printed. */
function lookalikeNote(mismatch: MismatchView): string | undefined {
  const { reason, failure, firstDifference = 0 } = mismatch;
  const { value } = failure;
  if (reason.kind !== "different" || reason.sentence) return undefined;
  if (typeof value !== "string") {
    return Object(value) !== value && String(value) === reason.wanted ? `${kindOf(value)}, not a string` : undefined;
  }
  if (reason.wanted === undefined) {
    const expected = mismatch.expected(20);
    if (/^[[{]/.test(value) && /^(?:[[{<]|Vec<|\w+ [{<])/.test(expected)) return "a string; is the JSON encoded twice?";
    return /^(?:-?\d+(?:\.\d+)?|true|false|null)$/.test(value) &&
      /^(?:-?\d|\.\.|[uif]\d|number|bool|true|false|null|None)/i.test(expected)
      ? "a string"
      : undefined;
  }
  if (value.normalize() === reason.wanted.normalize()) return "the same letters in another Unicode form";
  const unseen = [value, reason.wanted]
    .map((text) => INVISIBLE().exec(text.slice(firstDifference, firstDifference + 2))?.[0])
    .find(Boolean);
  const code = unseen?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  if (code) return `they differ by an invisible U+${code} at character ${grouped(firstDifference + 1)}`;
  return firstDifference >= LONG_COMMON_START
    ? `they differ from character ${grouped(firstDifference + 1)}`
    : undefined;
}

function pathText({ path, secrets }: MismatchView): string {
  const text = printPath(path.map((key) => (typeof key === "string" ? secrets.scrub(key) : key)));
  if (text.length <= LONGEST_PATH) return text;
  return escapeControls(`${text.slice(0, LONGEST_PATH / 2)}…${text.slice(-LONGEST_PATH / 2)}`);
}

/** A sentence may include a schema's message or an exception, and so the server's text, which has to be made safe. */
function sanitise(sentence: string, { secrets }: MismatchView): string {
  return truncate(escapeControls(secrets.scrub(sentence)), LONGEST_SENTENCE);
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && displayWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
