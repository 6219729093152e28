// Rewrites a regex from Java, Python, Ruby or Go in JavaScript's syntax.
import { ANY_CHARACTER, bracketed, readClass } from "./classes.js";
import { Cursor, Untranslatable } from "./cursor.js";
import { literal, readEscape, readQuoted } from "./escapes.js";

export interface Translation {
  readonly source: string;
  readonly ignoresCase: boolean;
}

/** The escapes that only stand outside a class. The result has no `m` flag, so `^` and `$` are the text's ends. */
const OUTER_ESCAPES: ReadonlyMap<string, string> = new Map([
  ["\\A", "^"],
  ["\\Z", "$"],
  ["\\z", "$"],
  ["\\b", "\\b"],
  ["\\B", "\\B"],
  ["\\R", "(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])"],
]);

const REFUSED_GROUPS: readonly (readonly [RegExp, string])[] = [
  [/^\(\?>/, "the atomic group"],
  [/^\(\?\(/, "the conditional group"],
  [/^\(\?(?:R|[+-]?\d+|&|P>)/, "the recursion"],
  [/^\(\*[A-Z]+/, "the verb"],
  [/^\(\?./su, "the group"],
];

/** `a` asks for ASCII classes, which JavaScript's are. */
const KNOWN_FLAGS = "imsxa";
/** The escapes and characters that match the same whether case is ignored or not. */
const CASELESS = /\\x2d|\\[^pPuxk1-9]|[^A-Za-z\\\x80-\uffff]/g;

/** Throws an `Untranslatable`, or a `SyntaxError`. The result may still be malformed, if the regex is. */
export function translate(text: string): Translation {
  return new Translator(text).run();
}

class Translator {
  readonly #cursor: Cursor;
  /** The inline flags that are on. */
  #flags = "";
  /** The flags outside each group that is open. */
  readonly #outerFlags: string[] = [];
  /** Whether case is ignored, for each part that has letters. JavaScript has one setting for all. */
  readonly #caseSettings = new Set<boolean>();

  constructor(text: string) {
    this.#cursor = new Cursor(text);
  }

  run(): Translation {
    let source = "";
    while (!this.#cursor.isDone) source += this.#next();
    if (this.#caseSettings.size > 1) throw new Untranslatable("the flag `(?i)` for only a part of it");
    return { source, ignoresCase: this.#caseSettings.has(true) };
  }

  #next(): string {
    const cursor = this.#cursor;
    if (cursor.take(/^\(\?#[^)]*\)/)) return "";
    if (this.#flags.includes("x") && cursor.take(/^(?:[ \t-\r]+|#.*)/)) return "";
    return this.#quantifier() ?? this.#opening() ?? this.#operator() ?? this.#noteCase(this.#atom());
  }

  #quantifier(): string | undefined {
    const [text, quantifier, suffix] = this.#cursor.take(/^([*+?]|\{(?:\d+,?\d*|,\d+)\})([?+]?)/) ?? [];
    if (quantifier === undefined) return undefined;
    if (suffix === "+") throw new Untranslatable(`the possessive quantifier \`${text}\``);
    return quantifier.replace("{,", "{0,") + suffix;
  }

  #opening(): string | undefined {
    const cursor = this.#cursor;
    if (!cursor.rest.startsWith("(")) return undefined;
    const reference = cursor.take(/^\(\?P=(\w+)\)/);
    if (reference) return this.#noteCase(`\\k<${reference[1]}>`);

    const outer = this.#flags;
    const flags = cursor.take(/^\(\?(?!R)([A-Za-z]*)(?:-([A-Za-z]*))?([:)])/);
    if (flags) this.#setFlags(flags[1] ?? "", flags[2] ?? "");
    if (flags?.[3] === ")") return "";
    this.#outerFlags.push(outer);
    if (flags) return "(?:";

    const named = cursor.take(/^\(\?(?:P?<([^=!>][^>]*)>|'(\w+)')/);
    if (named) return `(?<${named[1] ?? named[2]}>`;
    const plain = cursor.take(/^\((?:\?<?[=!]|(?!\?.|\*[A-Z]))/s);
    if (plain) return plain[0];
    const [start, name] = REFUSED_GROUPS.find(([known]) => known.test(cursor.rest)) ?? [];
    throw new Untranslatable(`${name} \`${start?.exec(cursor.rest)}\``);
  }

  #setFlags(on: string, off: string): void {
    const unknown = [...on].find((flag) => !KNOWN_FLAGS.includes(flag));
    if (unknown) throw new Untranslatable(`the flag \`(?${unknown})\``);
    this.#flags = [...new Set(this.#flags + on)].filter((flag) => !off.includes(flag)).join("");
  }

  #operator(): string | undefined {
    const [operator] = this.#cursor.take(/^(?:[)|^$.]|\\[AZzbBR])/) ?? [];
    if (operator === undefined) return undefined;
    if (operator === ")") this.#flags = this.#outerFlags.pop() ?? "";
    if (operator === "." && this.#flags.includes("s")) return ANY_CHARACTER;
    if (operator === "^" && this.#flags.includes("m")) return "(?<=^|\\n)";
    if (operator === "$" && this.#flags.includes("m")) return "(?=\\n|$)";
    return OUTER_ESCAPES.get(operator) ?? operator;
  }

  #atom(): string {
    const cursor = this.#cursor;
    if (cursor.take(/^\[/)) return readClass(cursor);
    const quoted = readQuoted(cursor);
    if (quoted) return quoted.join("");
    // Three octal digits are a character.
    const reference = cursor.take(/^\\(?:k<[^>]+>|(?![0-3][0-7]{2})[1-9]\d?)/);
    if (reference) return reference[0];
    if (!cursor.take(/^\\/)) return literal(cursor.takeCharacter());
    const { source, isSet, isNegated } = readEscape(cursor);
    return isSet ? bracketed(source, isNegated) : source;
  }

  #noteCase(atom: string): string {
    if (atom.replace(CASELESS, "") !== "") this.#caseSettings.add(this.#flags.includes("i"));
    return atom;
  }
}
