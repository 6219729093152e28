import type { Span } from "../../lexer/source.js";
import { holdsInput, type KeyContext } from "./key-context.js";
import { isShort } from "./memory.js";

const SHORTEST_ECHOED = 3;
const SHORTEST_SEARCHED = 6;
// A word stands alone in `'secret'` and in `pass=secret&`, but not as a key or in a sentence.
const OPENING = /(?:["'`]|[=:] ?)$/;
const CLOSING = /^(?:\\?["'`](?! ?:)|[&,;@)\r\n]|$)/;
// `{ error: "expired" }` is the server's own word, even if the test's made-up token was the same.
const NAMES_OUTCOME = /^(?:errors?|code|reason|status|message|detail)$/;

/** Credentials that a server may repeat anywhere. */
export class KnownValues {
  readonly #all: ReadonlySet<string>;
  readonly #searched: readonly { readonly value: string; readonly isWord: boolean }[];

  constructor(values: Iterable<string>) {
    this.#all = new Set([...values].filter((value) => value !== ""));
    this.#searched = [...this.#all]
      .filter((value) => value.length >= SHORTEST_SEARCHED)
      .map((value) => ({ value, isWord: isWord(value) }));
  }

  /** Where the text repeats a credential. A short word, such as "postgres", counts only where it stands alone. */
  spansIn(text: string): Span[] {
    const spans: Span[] = [];
    for (const { value, isWord } of this.#searched) {
      if (value.length > text.length) continue;
      for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + value.length)) {
        const span = { start, end: start + value.length };
        if (!isWord || standsAlone(text, span)) spans.push(span);
      }
    }
    return spans;
  }

  /** Whether a whole value is a credential sent back, rather than the same short text by chance. */
  isEcho(text: string, context: KeyContext, isMismatch: boolean): boolean {
    if (!this.#all.has(text)) return false;
    if (!isShort(text) || context.secretName !== undefined) return true;
    if (holdsInput(context)) return text.length >= SHORTEST_ECHOED;
    if (NAMES_OUTCOME.test(context.name) && isWord(text)) return false;
    return !isMismatch && text.length >= (context.isInRefusal ? SHORTEST_ECHOED : SHORTEST_SEARCHED);
  }
}

function isWord(value: string): boolean {
  return isShort(value) && /^[a-z]+$/i.test(value);
}

function standsAlone(text: string, { start, end }: Span): boolean {
  return OPENING.test(text.slice(Math.max(0, start - 2), start)) && CLOSING.test(text.slice(end, end + 4));
}
