import type { Fields } from "../values/kinds.js";
import { secretSpans } from "./secret-spans.js";

export const REDACTED = "[redacted]";

const SECRET_NAME =
  /passw(or)?d|passphrase|secret|token|authorization|cookie|(?:api|access|private|subscription)key|credential|^pwd$|^jwt$/;
const ONLY_SOUNDS_SECRET =
  /(?:max|min|total|input|output|prompt|completion)tokens$|tokens?(?:type|count|used|limit)$|tokenizer|secretar/g;
// A shorter value would be found by chance inside ordinary text.
const SHORTEST_SCRUBBED = 6;
const MOST_SEARCHED = 10_000;
const USER_INFO = /:\/\/[^/?#\s@]{1,500}@/g;
// Reports show only the start of a long string, so there is no need to search further than this.
const SEARCHED_LENGTH = 64 * 1024;

/** Decides what a report must not show. Setting `RESTEST_REVEAL=1` turns redaction off. */
export class Secrets {
  readonly #names: ReadonlySet<string>;
  readonly #values: readonly string[];
  readonly #revealed = process.env.RESTEST_REVEAL === "1";
  #readsText = true;

  /**
   * @param names keys and headers to hide, besides those that are named like a credential
   * @param values credentials to hide wherever they turn up, as when a server echoes them
   */
  constructor(names: Iterable<string> = [], values: Iterable<string> = []) {
    this.#names = new Set(Array.from(names, normalise));
    this.#values = [...new Set(values)]
      .filter((value) => value.length >= SHORTEST_SCRUBBED)
      .sort((first, second) => second.length - first.length);
  }

  /** Whether a field, header or query key of this name holds a credential. */
  isSecret(name: string): boolean {
    const normalised = normalise(name);
    return SECRET_NAME.test(normalised.replace(ONLY_SOUNDS_SECRET, "")) || this.#names.has(normalised);
  }

  /** Whether a report replaces the value under this name. */
  hides(name: string): boolean {
    return !this.#revealed && this.isSecret(name);
  }

  /** Whether the value has a field to hide, or is too large or too odd to tell. */
  mayBeIn(whole: unknown): boolean {
    const values = [whole];
    try {
      for (const value of values) {
        if (typeof value !== "object" || value === null) continue;
        for (const key in value) {
          if (this.hides(key) || values.push((value as Fields)[key]) > MOST_SEARCHED) return !this.#revealed;
        }
      }
      return false;
    } catch {
      return true;
    }
  }

  /**
   * Redacts known credentials and the values of secret keys. Call it before truncating or escaping the text, because a
   * credential is no longer recognisable afterwards.
   */
  scrub(text: string): string {
    if (this.#revealed) return text;
    const searched = this.#readsText
      ? this.#redactFields(text.slice(0, SEARCHED_LENGTH)) + text.slice(SEARCHED_LENGTH)
      : text;
    return this.#values.reduce((rest, value) => rest.replaceAll(value, REDACTED), searched);
  }

  /**
   * Returns a copy that redacts only known credentials. It is used on a string that is itself the mismatch, because
   * redacting more could make the expected and actual strings look the same.
   */
  onlyKnown(): Secrets {
    const copy = new Secrets(this.#names, this.#values);
    copy.#readsText = false;
    return copy;
  }

  /** Redacts the values of secret keys inside the text, such as the token in a link, and the user info of URLs. */
  #redactFields(text: string): string {
    let redacted = "";
    let copied = 0;
    for (const { start, end } of secretSpans(text, this)) {
      redacted += text.slice(copied, start) + REDACTED;
      copied = end;
    }
    return (redacted + text.slice(copied)).replace(USER_INFO, `://${REDACTED}@`);
  }
}

function normalise(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}
