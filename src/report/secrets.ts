import type { Span } from "../lexer/source.js";
import type { Redactor } from "../utils/text/redactor.js";
import { REDACTED } from "../utils/text/redactor.js";
import type { Fields } from "../utils/values/kinds.js";
import { contextUnder, credentialSpans, hasPublicPart, type KeyContext } from "./redaction/key-context.js";
import { KnownValues } from "./redaction/known-values.js";
import { normalise } from "./redaction/names.js";
import { redactSpans } from "./redaction/spans.js";
import { secretSpans, signatureSpans, userInfoSpans } from "./redaction/text-spans.js";

const MOST_SEARCHED = 10_000;
// Reports show only the start of a long string, so there is no need to search further than this.
const SEARCHED_LENGTH = 64 * 1024;
// A credential and the key before it are found within this distance of any of their characters.
const EXCERPT_MARGIN = 16 * 1024;

interface State {
  readonly known: KnownValues;
  readonly context: KeyContext;
  readonly isRevealed: boolean;
  /** The value is itself the mismatch, so its own name and the fields inside its text do not hide it. */
  readonly isMismatch: boolean;
}

/**
 * Decides what a report must not show of a value. `at` gives the same for one of its parts. Setting `RESTEST_REVEAL=1`
 * turns redaction off.
 */
export class Secrets implements Redactor {
  #state: State;

  /**
   * @param names keys and headers to hide, besides those that are named like a credential
   * @param values credentials to hide wherever they turn up, as when a server echoes them
   */
  constructor(names: Iterable<string> = [], values: Iterable<string> = []) {
    this.#state = {
      known: new KnownValues(values),
      context: { declared: new Set(Array.from(names, normalise)), name: "" },
      isRevealed: process.env.RESTEST_REVEAL === "1",
      isMismatch: false,
    };
  }

  at(key: string | number): Secrets {
    return this.#with({ context: contextUnder(this.#state.context, key), isMismatch: false });
  }

  atPath(path: readonly (string | number)[]): Secrets {
    return this.#with({ context: path.reduce(contextUnder, this.#state.context) });
  }

  atRoot(): Secrets {
    return this.#with({ context: this.#root });
  }

  inRequest(): Secrets {
    return this.#with({ context: { ...this.#state.context, isInRequest: true } });
  }

  /** For a value that is itself the mismatch. Only the exchange's credentials and URLs' signatures stay hidden. */
  asMismatch(): Secrets {
    return this.#with({ isMismatch: true });
  }

  /** Whether this place is under a name that holds a credential. */
  get isUnderSecret(): boolean {
    const { isRevealed, isMismatch, context } = this.#state;
    return !isRevealed && !isMismatch && context.secretName !== undefined;
  }

  /** Whether a field, header or query key of this name holds a credential. */
  isSecret(name: string): boolean {
    return contextUnder(this.#root, name).secretName !== undefined;
  }

  /** Whether a report replaces the value under this name. */
  hides(name: string): boolean {
    return !this.#state.isRevealed && this.isSecret(name);
  }

  /** Whether a value other than a string is hidden as a whole. `null` and booleans give nothing away. */
  hidesWhole(value: unknown): boolean {
    if (!this.isUnderSecret || value === null || value === undefined || typeof value === "boolean") return false;
    const { context } = this.#state;
    return typeof value === "object"
      ? !hasPublicPart(context, value)
      : credentialSpans(context, String(value)).length > 0;
  }

  /** Whether the value has a field to hide, or is too large or too odd to tell. */
  mayBeIn(whole: unknown): boolean {
    const values = [whole];
    try {
      for (const value of values) {
        if (typeof value !== "object" || value === null) continue;
        for (const key in value) {
          if (this.hides(key) || values.push((value as Fields)[key]) > MOST_SEARCHED) return !this.#state.isRevealed;
        }
      }
      return false;
    } catch {
      return true;
    }
  }

  /** Redacts the string that stands at this place. */
  redact(text: string): string {
    const { known, context, isRevealed, isMismatch } = this.#state;
    if (isRevealed) return text;
    if (known.isEcho(text, context, isMismatch)) return REDACTED;
    return redactSpans(text, [...(this.isUnderSecret ? credentialSpans(context, text) : []), ...this.#spansIn(text)]);
  }

  /**
   * Redacts known credentials and the values of secret keys in any text. Call it before truncating or escaping the
   * text, because a credential is no longer recognisable afterwards.
   */
  scrub(text: string): string {
    return this.#state.isRevealed ? text : redactSpans(text, this.#spansIn(text));
  }

  /** Redacts a slice from anywhere in a long text, with the credentials that begin before it or end after it. */
  excerpt(text: string, start: number, end: number): string {
    if (this.#state.isRevealed || start >= end) return text.slice(start, end);
    const spans: Span[] = [];
    for (let from = start; from < end; from += SEARCHED_LENGTH - 2 * EXCERPT_MARGIN) {
      const offset = Math.max(0, from - EXCERPT_MARGIN);
      for (const span of this.#spansIn(text.slice(offset, Math.min(offset + SEARCHED_LENGTH, end + EXCERPT_MARGIN)))) {
        const inside = {
          start: Math.max(offset + span.start, start) - start,
          end: Math.min(offset + span.end, end) - start,
        };
        if (inside.start < inside.end) spans.push(inside);
      }
    }
    return redactSpans(text.slice(start, end), spans);
  }

  scrubKnown(text: string): string {
    return this.#state.isRevealed ? text : redactSpans(text, this.#state.known.spansIn(text));
  }

  /** The credentials in the string that stands at this place, as they are written. */
  credentialsIn(text: string): string[] {
    const spans = [...credentialSpans(this.#state.context, text), ...secretSpans(text, this.#root)];
    return spans.map(({ start, end }) => text.slice(start, end));
  }

  /** Whether any part of the string at this place is a credential. `RESTEST_REVEAL` has no say in this. */
  holdsCredential(text: string): boolean {
    const { known, context } = this.#state;
    return known.isEcho(text, context, false) || credentialSpans(context, text).length + this.#spansIn(text).length > 0;
  }

  #spansIn(text: string): Span[] {
    const start = text.slice(0, SEARCHED_LENGTH);
    const { known, isMismatch } = this.#state;
    const inFields = isMismatch ? signatureSpans(start) : [...secretSpans(start, this.#root), ...userInfoSpans(start)];
    return [...inFields, ...known.spansIn(text)];
  }

  get #root(): KeyContext {
    const { declared, isInRequest } = this.#state.context;
    return { declared, isInRequest, name: "" };
  }

  #with(changes: Partial<State>): Secrets {
    const copy = new Secrets();
    copy.#state = { ...this.#state, ...changes };
    return copy;
  }
}
