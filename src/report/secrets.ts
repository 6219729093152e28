import type { Span } from "../lexer/source.js";
import { once } from "../utils/lazy/once.js";
import { REDACTED, type Redactor } from "../utils/text/redactor.js";
import type { Fields } from "../utils/values/kinds.js";
import {
  contextUnder,
  credentialSpans,
  hasPublicPart,
  type KeyContext,
  rootContext,
  rootOf,
} from "./redaction/key-context.js";
import { KnownValues } from "./redaction/known-values.js";
import { recall } from "./redaction/memory.js";
import { credentialsInEnvironment, credentialsInText, credentialsInValue } from "./redaction/search.js";
import { shapeSpans, webhookSpans } from "./redaction/shapes.js";
import { redactSpans, secretSpans, signatureSpans, userInfoSpans } from "./redaction/text-spans.js";

const MOST_SEARCHED = 10_000;
// Each known value costs one pass over the report.
const MOST_FROM_VALUE = 500;
// Reports show only the start of a long string, so there is no need to search further than this.
const SEARCHED_LENGTH = 64 * 1024;
// A credential and the key before it are found within this distance of any of their characters.
const EXCERPT_MARGIN = 16 * 1024;

interface State {
  /** The credentials of the exchange's requests and headers, and those that the process met before. */
  readonly met: () => KnownValues;
  /** Those that the reported value itself holds under their names. */
  readonly own: readonly KnownValues[];
  readonly context: KeyContext;
  readonly isRevealed: boolean;
  /** The value is itself the mismatch, so its own name and the fields inside its text do not hide it. */
  readonly isMismatch: boolean;
}

/**
 * Decides what in a value is a credential: by its name, by its shape, or because the process has met it as one. `at`
 * gives the same for one of the value's parts. `RESTEST_REVEAL=1` turns redaction off.
 */
export class Secrets implements Redactor {
  #state: State;

  /**
   * @param names keys and headers to hide, besides those that are named like a credential
   * @param values credentials to hide wherever they turn up, as when a server echoes them
   * @param present the key under which the exchange that is being reported waits in the memory
   */
  constructor(names: Iterable<string> = [], values: Iterable<string> = [], present?: object) {
    this.#state = {
      met: once(() => new KnownValues([...values, ...recall(present), ...credentialsInEnvironment()])),
      own: [],
      context: rootContext(names),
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

  /** For the body of a 4xx response, in which text under a credential's name is a message about it. */
  inRefusal(): Secrets {
    return this.#with({ context: { ...this.#state.context, isInRefusal: true } });
  }

  /** Also hides the credentials in this value, which stands at this place, wherever it repeats them. */
  knowing(value: unknown): Secrets {
    const { context, own } = this.#state;
    const found = credentialsInValue(value, context).slice(0, MOST_FROM_VALUE);
    return found.length === 0 ? this : this.#with({ own: [...own, new KnownValues(found)] });
  }

  /** For a value that is itself the mismatch, which its name alone does not hide. */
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
    if (typeof value === "number" && !this.#state.isRevealed && this.#isEcho(String(value))) return true;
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
    const { context, isRevealed } = this.#state;
    if (isRevealed) return text;
    if (this.#isEcho(text)) return REDACTED;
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
    return this.#state.isRevealed ? text : redactSpans(text, this.#spansUnderAnyName(text));
  }

  /** The credentials in the string that stands at this place, as written and as a server may repeat them. */
  credentialsIn(text: string): string[] {
    return credentialsInText(text, this.#state.context);
  }

  /** Whether any part of the string at this place is a credential. `RESTEST_REVEAL` has no say in this. */
  holdsCredential(text: string): boolean {
    return this.#isEcho(text) || credentialSpans(this.#state.context, text).length + this.#spansIn(text).length > 0;
  }

  #isEcho(text: string): boolean {
    const { context, isMismatch } = this.#state;
    return this.#knownFor(text).some((known) => known.isEcho(text, context, isMismatch));
  }

  #spansIn(text: string): Span[] {
    const start = text.slice(0, SEARCHED_LENGTH);
    const inFields = this.#state.isMismatch
      ? signatureSpans(start)
      : [...secretSpans(start, this.#root), ...userInfoSpans(start)];
    return [...inFields, ...this.#spansUnderAnyName(text)];
  }

  #spansUnderAnyName(text: string): Span[] {
    const start = text.slice(0, SEARCHED_LENGTH);
    return [
      ...shapeSpans(start),
      ...webhookSpans(start, this.#state.context.isInWebhook === true),
      ...this.#knownFor(start).flatMap((known) => known.spansIn(text)),
    ];
  }

  #knownFor(text: string): KnownValues[] {
    const { met, own, context, isMismatch } = this.#state;
    // A mismatch that is, or holds, a credential by name is among the value's own for that reason alone.
    const isOwnSource = isMismatch && (context.secretName !== undefined || secretSpans(text, this.#root).length > 0);
    return isOwnSource ? [met()] : [met(), ...own];
  }

  get #root(): KeyContext {
    return rootOf(this.#state.context);
  }

  #with(changes: Partial<State>): Secrets {
    const copy = new Secrets();
    copy.#state = { ...this.#state, ...changes };
    return copy;
  }
}
