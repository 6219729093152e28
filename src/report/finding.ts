// Prepares one mismatch for printing: decides what to redact, and fits both sides to a width.
import type { Failure, Key, Reason } from "../compiler/walk/failure.js";
import { type Redactor, spellsValue } from "../parser/print.js";
import { fromWholeCharacter, quote } from "../text/escape.js";
import { truncate } from "../text/width.js";
import { REDACTED, Secrets } from "./secrets.js";
import { hidden, previewValue } from "./value-text.js";

export interface Redaction {
  readonly secrets: Secrets;
  /** Whether the secret at this path stays hidden even when it is the mismatch. Secret headers do. */
  readonly staysHidden: (path: readonly Key[]) => boolean;
}

/** Returns text that fits in the given number of terminal columns. */
export type Cell = (width: number) => string;

// How much of two long strings to show before the first character that differs.
const LEAD_IN = 8;

export function redactorOf(secrets: Secrets): Redactor {
  return { replacementFor: (key) => (secrets.hides(key) ? REDACTED : undefined), scrub: (text) => secrets.scrub(text) };
}

export function isUnderSecret(path: readonly Key[], secrets: Secrets): boolean {
  return path.some((key) => typeof key === "string" && secrets.hides(key));
}

export class Finding {
  readonly reason: Reason;
  readonly isHidden: boolean;
  readonly isMissing: boolean;
  readonly secrets: Secrets;
  /** The index of the first character that differs, when the expected and actual values are both strings. */
  readonly divergence: number | undefined;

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
    this.divergence = this.#strings()?.divergence;
  }

  readonly actual: Cell = (width) => {
    const { value } = this.failure;
    return (
      this.#around("actual", width) ??
      previewValue(this.isHidden ? hidden(value) : value, { width, secrets: this.secrets })
    );
  };

  readonly expected: Cell = (width) => {
    const text = this.#around("wanted", width) ?? this.failure.expected(redactorOf(this.secrets));
    return truncate(this.isHidden && spellsValue(text) ? REDACTED : text, width);
  };

  #strings(): { actual: string; wanted: string; divergence: number } | undefined {
    const { value } = this.failure;
    if (this.isHidden || typeof value !== "string" || this.reason.wanted === undefined) return undefined;
    const [actual, wanted] = [this.secrets.scrub(value), this.secrets.scrub(this.reason.wanted)];
    let divergence = 0;
    while (divergence < actual.length && actual[divergence] === wanted[divergence]) divergence++;
    return { actual, wanted, divergence };
  }

  /** Starts a long string just before the first difference, if truncating it normally would hide the difference. */
  #around(side: "actual" | "wanted", width: number): string | undefined {
    const strings = this.#strings();
    if (!strings || strings.divergence <= LEAD_IN) return undefined;
    const upToDifference = quote(strings.actual.slice(0, Math.min(strings.divergence, width * 16)));
    const isCut = [strings.actual, strings.wanted].some((text) => truncate(text, width - 2) !== text);
    if (!isCut || truncate(upToDifference, width - 6) === upToDifference) return undefined;
    const tail = strings[side].slice(strings.divergence - LEAD_IN);
    return previewValue(`…${fromWholeCharacter(tail)}`, { width, secrets: this.secrets });
  }
}
