// Prepares one mismatch for printing: decides what to redact, and fits both sides to a width.

import type { Key, Reason } from "../compiler/failure.js";
import { fromWholeCharacter, quote } from "../utils/text/escape.js";
import { commonLength } from "../utils/text/hunks.js";
import { type Lookalikes, lookalikesOf } from "../utils/text/lookalikes.js";
import { counted } from "../utils/text/plural.js";
import { REDACTED } from "../utils/text/redactor.js";
import { truncate } from "../utils/text/width.js";
import { kindOf } from "../utils/values/kinds.js";
import type { Condensed } from "./repeats.js";
import type { Secrets } from "./secrets.js";
import { hasSeveralLines, lineAround, lineNumberAt } from "./text-excerpt.js";
import { previewValue } from "./value-text.js";

export interface Redaction {
  readonly secrets: Secrets;
  /** Whether the secret at this path stays hidden even when it is the mismatch. Secret headers do. */
  readonly staysHidden: (path: readonly Key[]) => boolean;
}

/** Returns text that fits in the given number of terminal columns. */
export type TextFitter = (width: number) => string;

/** A place at which a view decoded the value, and how. */
export interface DecodedPlace {
  readonly path: readonly Key[];
  readonly decoding: string;
}

interface MismatchPlace {
  readonly path: readonly Key[];
  /** For a missing field, the most similar key that the object does have. */
  readonly nearestKey?: string;
  readonly decodedAt?: DecodedPlace;
}

type Side = "actual" | "wanted";

// How much of two long strings to show before the first character that differs.
const LEAD_IN = 8;
const COMPARED_WIDTH = 200;
// A string of up to this length is seen whole, so a search in it needs no excerpt.
const SHORT_TEXT = 60;
// Plain redaction searches only the start of a long string.
const FAR_INTO_TEXT = 32 * 1024;

export class MismatchView {
  readonly reason: Reason;
  /** Whether the value is under a secret name, and stays hidden although it is the mismatch. */
  readonly isHidden: boolean;
  readonly isMissing: boolean;
  /** The secrets at the mismatch's place. */
  readonly secrets: Secrets;
  /** The index of the first character that differs, when the expected and actual values are both strings. */
  readonly firstDifference: number | undefined;
  /** What tells the two sides apart, when redaction has made them read the same. */
  readonly contrast: Readonly<Record<Side, string>> | undefined;
  readonly lookalikes: Lookalikes | undefined;
  /** Whether the value is a text from which the report should quote lines. */
  readonly isLongText: boolean;
  readonly #strings: Readonly<Record<Side, string>> | undefined;

  constructor(
    readonly failure: Condensed,
    readonly place: MismatchPlace,
    readonly redaction: Redaction,
  ) {
    const { path } = place;
    const { value } = failure;
    const reason = failure.reason as Reason;
    const here = redaction.secrets.atPath(path);
    this.reason = reason;
    this.isMissing = isMissing(reason, path, value);
    this.isHidden = here.isUnderSecret && (reason.isTodo || redaction.staysHidden(path));
    this.secrets = !this.isHidden && isComparedField(reason, path, value) ? here.asMismatch() : here;

    this.#strings = redactedStrings(value, reason.wanted, this.secrets);
    this.firstDifference = this.#strings && commonLength(this.#strings.actual, this.#strings.wanted);
    const needsContrast = !isMisplacedElement(reason, path) && this.#readsTheSame();
    this.contrast = needsContrast ? contrastOf(value, reason.wanted) : undefined;

    const canQuote = typeof value === "string" && isQuotable(value, this.secrets);
    this.lookalikes = canQuote ? this.#lookalikesIn(value) : undefined;
    this.isLongText = canQuote && needsExcerpt(value, reason);
  }

  readonly actual: TextFitter = (width) => this.#fit("actual", width);
  readonly expected: TextFitter = (width) => this.#fit("wanted", width);

  /** Whether redaction takes anything out of the value. */
  get isRedacted(): boolean {
    const { value } = this.failure;
    return typeof value === "string" ? this.secrets.redact(value) !== value : this.secrets.hidesWhole(value);
  }

  #lookalikesIn(value: string): Lookalikes | undefined {
    if (this.#strings) return lookalikesOf(this.#strings.wanted, this.#strings.actual);
    const closest = this.reason.closest?.();
    if (closest === undefined) return undefined;
    return lookalikesOf(this.secrets.redact(closest), this.secrets.redact(value));
  }

  #readsTheSame(): boolean {
    if (this.#strings)
      return this.#strings.actual === this.#strings.wanted && this.failure.value !== this.reason.wanted;
    const actual = this.#text("actual", COMPARED_WIDTH);
    return actual.includes(REDACTED) && actual === this.#text("wanted", COMPARED_WIDTH);
  }

  #fit(side: Side, width: number): string {
    if (!this.contrast) {
      const text =
        this.#differingLine(side, width) ?? fromDifference(this.#strings, side, width) ?? this.#text(side, width);
      return this.lookalikes ? truncate(this.lookalikes.reveal(text), width) : text;
    }
    const remark = ` (${this.contrast[side]})`;
    return truncate(this.#text(side, Math.max(REDACTED.length, width - remark.length)) + remark, width);
  }

  #text(side: Side, width: number): string {
    const { failure, secrets } = this;
    return side === "actual"
      ? previewValue(failure.value, { width, secrets })
      : truncate(failure.expected(secrets), width);
  }

  /** For texts of several lines, the first line that differs. */
  #differingLine(side: Side, width: number): string | undefined {
    const { firstDifference = 0, isLongText } = this;
    const strings = this.#strings;
    if (!strings || !isLongText) return undefined;
    const lineOf = (text: string, ending: number): string => {
      const { start, end } = lineAround(text, firstDifference);
      return text.slice(start, end + ending);
    };
    // The line end is shown only where it is the difference.
    const ending = Number(lineOf(strings.actual, 0) === lineOf(strings.wanted, 0));
    const lines = { actual: lineOf(strings.actual, ending), wanted: lineOf(strings.wanted, ending) };
    const label = `line ${lineNumberAt(strings.actual, firstDifference)} `;
    const room = Math.max(LEAD_IN, width - label.length);
    const isPastEnd = lineOf(strings[side], 1) === "";
    return label + (isPastEnd ? "(none)" : (fromDifference(lines, side, room) ?? quotedWithin(lines[side], room)));
  }
}

function isMissing({ kind }: Reason, path: readonly Key[], value: unknown): boolean {
  if (kind === "rejected") return path.length > 0 && value === undefined;
  return kind === "missing";
}

function isMisplacedElement({ kind }: Reason, path: readonly Key[]): boolean {
  if (kind === "extra") return typeof path.at(-1) === "number";
  return kind === "moved";
}

/** Only such a value is revealed. What is only unexpected, out of place or repeated was compared with no pattern. */
function isComparedField(reason: Reason, path: readonly Key[], value: unknown): boolean {
  if (path.length === 0 || typeof value === "object") return false;
  return !reason.isTodo && !reason.neighbour && reason.kind !== "extra" && reason.kind !== "moved";
}

/** Both sides as they may be shown, if both are strings. */
function redactedStrings(
  value: unknown,
  wanted: string | undefined,
  secrets: Secrets,
): Record<Side, string> | undefined {
  if (typeof value !== "string" || wanted === undefined) return undefined;
  const isFar = !secrets.isUnderSecret && commonLength(value, wanted) > FAR_INTO_TEXT;
  const redacted = (text: string): string => (isFar ? secrets.excerpt(text, 0, text.length) : secrets.redact(text));
  return { actual: redacted(value), wanted: redacted(wanted) };
}

function isQuotable(text: string, secrets: Secrets): boolean {
  return !secrets.isUnderSecret && secrets.redact(text) !== REDACTED;
}

function needsExcerpt(text: string, { textSearch, wanted }: Reason): boolean {
  if (textSearch) return hasSeveralLines(text) || text.length > SHORT_TEXT;
  return wanted !== undefined && [text, wanted].some(hasSeveralLines);
}

/** Starts a long string just before the first difference, if truncating it normally would hide the difference. */
function fromDifference(
  strings: Readonly<Record<Side, string>> | undefined,
  side: Side,
  width: number,
): string | undefined {
  const firstDifference = strings ? commonLength(strings.actual, strings.wanted) : 0;
  if (!strings || firstDifference <= LEAD_IN) return undefined;
  const upToDifference = quote(strings.actual.slice(0, Math.min(firstDifference, width * 16)));
  const isCut = [strings.actual, strings.wanted].some((text) => truncate(text, width - 2) !== text);
  if (!isCut || truncate(upToDifference, width - 6) === upToDifference) return undefined;
  const leadIn = Math.max(0, Math.min(LEAD_IN, width - 6));
  return quotedWithin(`…${fromWholeCharacter(strings[side].slice(firstDifference - leadIn))}`, width);
}

function quotedWithin(text: string, width: number): string {
  return `${truncate(quote(text.slice(0, width * 16)).slice(0, -1), width - 1)}"`;
}

function contrastOf(actual: unknown, wanted: string | undefined): Record<Side, string> {
  if (typeof actual !== "string" || wanted === undefined) {
    const isOtherNumber = wanted === undefined && (typeof actual === "number" || typeof actual === "bigint");
    return {
      actual: isOtherNumber ? "another number" : kindOf(actual),
      wanted: wanted === undefined ? "as written" : "a string",
    };
  }
  const size = (text: string): string => counted(text.length, "character");
  return { actual: actual.length === wanted.length ? "same length" : size(actual), wanted: size(wanted) };
}
