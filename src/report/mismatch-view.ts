// Prepares one mismatch for printing: decides what to redact, and fits both sides to a width.
import type { Failure, Key, Reason } from "../compiler/walk/failure.js";
import { fromWholeCharacter, quote } from "../text/escape.js";
import { counted } from "../text/plural.js";
import { truncate } from "../text/width.js";
import { kindOf } from "../values/kinds.js";
import { REDACTED, type Secrets } from "./secrets.js";
import { previewValue } from "./value-text.js";

export interface Redaction {
  readonly secrets: Secrets;
  /** Whether the secret at this path stays hidden even when it is the mismatch. Secret headers do. */
  readonly staysHidden: (path: readonly Key[]) => boolean;
}

/** Returns text that fits in the given number of terminal columns. */
export type TextFitter = (width: number) => string;

type Side = "actual" | "wanted";

// How much of two long strings to show before the first character that differs.
const LEAD_IN = 8;
const COMPARED_WIDTH = 200;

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
  readonly #strings: Readonly<Record<Side, string>> | undefined;

  constructor(
    readonly failure: Failure,
    readonly path: readonly Key[],
    /** For a missing field, the most similar key that the object does have. */
    readonly nearestKey: string | undefined,
    { secrets, staysHidden }: Redaction,
  ) {
    const { value } = failure;
    this.reason = failure.reason as Reason;
    const { kind, wanted } = this.reason;
    this.isMissing = kind === "missing" || (kind === "rejected" && path.length > 0 && value === undefined);
    const here = secrets.atPath(path);
    this.isHidden = here.isUnderSecret && staysHidden(path);
    this.secrets = path.length > 0 && !this.isHidden && typeof value !== "object" ? here.asMismatch() : here;
    if (typeof value === "string" && wanted !== undefined) {
      this.#strings = { actual: this.secrets.redact(value), wanted: this.secrets.redact(wanted) };
      this.firstDifference = commonLength(this.#strings.actual, this.#strings.wanted);
    }
    this.contrast = this.#readsTheSame() ? contrastOf(value, wanted) : undefined;
  }

  readonly actual: TextFitter = (width) => this.#fit("actual", width);
  readonly expected: TextFitter = (width) => this.#fit("wanted", width);

  /** Whether redaction takes anything out of the value. */
  get isRedacted(): boolean {
    const { value } = this.failure;
    return typeof value === "string" ? this.secrets.redact(value) !== value : this.secrets.hidesWhole(value);
  }

  #readsTheSame(): boolean {
    if (this.#strings)
      return this.#strings.actual === this.#strings.wanted && this.failure.value !== this.reason.wanted;
    const actual = this.#text("actual", COMPARED_WIDTH);
    return actual.includes(REDACTED) && actual === this.#text("wanted", COMPARED_WIDTH);
  }

  #fit(side: Side, width: number): string {
    if (!this.contrast) return this.#fromDifference(side, width) ?? this.#text(side, width);
    const remark = ` (${this.contrast[side]})`;
    return truncate(this.#text(side, Math.max(REDACTED.length, width - remark.length)) + remark, width);
  }

  #text(side: Side, width: number): string {
    const { failure, secrets } = this;
    return side === "actual"
      ? previewValue(failure.value, { width, secrets })
      : truncate(failure.expected(secrets), width);
  }

  /** Starts a long string just before the first difference, if truncating it normally would hide the difference. */
  #fromDifference(side: Side, width: number): string | undefined {
    const { firstDifference = 0 } = this;
    const strings = this.#strings;
    if (!strings || firstDifference <= LEAD_IN) return undefined;
    const upToDifference = quote(strings.actual.slice(0, Math.min(firstDifference, width * 16)));
    const isCut = [strings.actual, strings.wanted].some((text) => truncate(text, width - 2) !== text);
    if (!isCut || truncate(upToDifference, width - 6) === upToDifference) return undefined;
    const tail = quote(`…${fromWholeCharacter(strings[side].slice(firstDifference - LEAD_IN)).slice(0, width * 16)}`);
    return `${truncate(tail.slice(0, -1), width - 1)}"`;
  }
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

export function commonLength(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
