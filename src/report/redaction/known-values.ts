import type { Span } from "../../lexer/source.js";
import { holdsRejectedInput, type KeyContext } from "./key-context.js";

// A shorter value would be found by chance inside ordinary text.
const SHORTEST_SEARCHED = 6;
const WORD = /^[A-Z]?[a-z]{1,12}$/;
const MADE_UP = /[^aeiouy]{5}|.(?:secret|token|pass)|(?:secret|token|password)./i;
// What stands before a word that is meant as a credential: `password "…`, `token is …`, `"input":"…` or `user:…`.
const INTRODUCTION =
  /(?:(?:pass(?:word|wd|phrase)?|pwd|secret|token|key|bearer|credentials?)(?: is| was)?[ :="'`(\\]{1,5}|"(?:input|value)": ?"|\w:)$/i;
const LONGEST_INTRODUCTION = 24;
const NAMES_A_THING =
  /(?:db|database|user|login|name|role|owner|host|driver|engine|dialect|adapter|schema|service|provider|image|type|kind|status|state|code|error|env|environment|field|path|loc|param)s?$/;

/** The credentials of an exchange, which a server may echo anywhere. */
export class KnownValues {
  readonly #all: ReadonlySet<string>;
  readonly #searched: readonly { readonly value: string; readonly isWord: boolean }[];

  constructor(values: Iterable<string>) {
    this.#all = new Set([...values].filter((value) => value !== ""));
    this.#searched = [...this.#all]
      .filter((value) => value.length >= SHORTEST_SEARCHED)
      .map((value) => ({ value, isWord: WORD.test(value) && !MADE_UP.test(value) }));
  }

  /** Where the text repeats a credential. An ordinary word, such as "postgres", counts only if introduced as one. */
  spansIn(text: string): Span[] {
    const spans: Span[] = [];
    for (const { value, isWord } of this.#searched) {
      for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + value.length)) {
        if (isWord && !INTRODUCTION.test(text.slice(Math.max(0, start - LONGEST_INTRODUCTION), start))) continue;
        spans.push({ start, end: start + value.length });
      }
    }
    return spans;
  }

  /** Whether a whole value is a credential sent back, rather than the same short word by chance. */
  isEcho(text: string, context: KeyContext, isMismatch: boolean): boolean {
    if (!this.#all.has(text)) return false;
    if (context.secretName !== undefined || holdsRejectedInput(context)) return true;
    return !isMismatch && text.length >= SHORTEST_SEARCHED && !NAMES_A_THING.test(context.name);
  }
}
