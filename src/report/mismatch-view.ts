// Prepares one mismatch for printing: decides what to redact, and fits both sides to a width.
import type { Failure, Key, Reason } from "../compiler/walk/failure.js";
import { containsLiteral, type Redactor } from "../parser/print.js";
import { fromWholeCharacter, quote } from "../text/escape.js";
import { truncate } from "../text/width.js";
import { REDACTED, Secrets } from "./secrets.js";
import { previewValue, redactValue } from "./value-text.js";

export interface Redaction {
  readonly secrets: Secrets;
  /** Whether the secret at this path stays hidden even when it is the mismatch. Secret headers do. */
  readonly staysHidden: (path: readonly Key[]) => boolean;
}

/** Returns text that fits in the given number of terminal columns. */
export type TextFitter = (width: number) => string;

// How much of two long strings to show before the first character that differs.
const LEAD_IN = 8;

export function redactorOf(secrets: Secrets): Redactor {
  return { replacementFor: (key) => (secrets.hides(key) ? REDACTED : undefined), scrub: (text) => secrets.scrub(text) };
}

export function isUnderSecret(path: readonly Key[], secrets: Secrets): boolean {
  return path.some((key) => typeof key === "string" && secrets.hides(key));
}

export class MismatchView {
  readonly reason: Reason;
  readonly isHidden: boolean;
  readonly isMissing: boolean;
  readonly secrets: Secrets;
  /** The index of the first character that differs, when the expected and actual values are both strings. */
  readonly firstDifference: number | undefined;

  constructor(
    readonly failure: Failure,
    readonly path: readonly Key[],
    /** For a missing field, the most similar key that the object does have. */
    readonly nearestKey: string | undefined,
    { secrets, staysHidden }: Redaction,
  ) {
    this.reason = failure.reason as Reason;
    const { kind } = this.reason;
    this.isMissing = kind === "missing" || (kind === "rejected" && path.length > 0 && failure.value === undefined);
    const isSecret = isUnderSecret(path, secrets);
    this.isHidden = isSecret && staysHidden(path);
    const isShown = path.length > 0 && !this.isHidden && typeof failure.value !== "object";
    this.secrets = isShown ? (isSecret ? new Secrets() : secrets).onlyKnown() : secrets;
    this.firstDifference = this.#strings()?.firstDifference;
  }

  readonly actual: TextFitter = (width) => {
    const { value } = this.failure;
    return (
      this.#fromDifference("actual", width) ??
      previewValue(this.isHidden ? redactValue(value) : value, { width, secrets: this.secrets })
    );
  };

  readonly expected: TextFitter = (width) => {
    const text = this.#fromDifference("wanted", width) ?? this.failure.expected(redactorOf(this.secrets));
    return truncate(this.isHidden && containsLiteral(text) ? REDACTED : text, width);
  };

  #strings(): { actual: string; wanted: string; firstDifference: number } | undefined {
    const { value } = this.failure;
    if (this.isHidden || typeof value !== "string" || this.reason.wanted === undefined) return undefined;
    const [actual, wanted] = [this.secrets.scrub(value), this.secrets.scrub(this.reason.wanted)];
    let firstDifference = 0;
    while (firstDifference < actual.length && actual[firstDifference] === wanted[firstDifference]) firstDifference++;
    return { actual, wanted, firstDifference };
  }

  /** Starts a long string just before the first difference, if truncating it normally would hide the difference. */
  #fromDifference(side: "actual" | "wanted", width: number): string | undefined {
    const strings = this.#strings();
    if (!strings || strings.firstDifference <= LEAD_IN) return undefined;
    const upToDifference = quote(strings.actual.slice(0, Math.min(strings.firstDifference, width * 16)));
    const isCut = [strings.actual, strings.wanted].some((text) => truncate(text, width - 2) !== text);
    if (!isCut || truncate(upToDifference, width - 6) === upToDifference) return undefined;
    const tail = strings[side].slice(strings.firstDifference - LEAD_IN);
    return previewValue(`…${fromWholeCharacter(tail)}`, { width, secrets: this.secrets });
  }
}
