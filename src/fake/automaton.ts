// Turns a regex into a graph whose paths spell its matches. Word boundaries, back-references and most lookarounds are
// only approximated, so a spelt text still has to be tested.
import type { AST } from "@eslint-community/regexpp";
import { library } from "../utils/lazy/library.js";

export interface State {
  readonly id: number;
  /** The states that follow without a character. */
  readonly skips: State[];
  /** The character that leads to `next`. */
  step?: { readonly accepts: RegExp; readonly next: State };
  /** Set if it can be passed only at that end of the text. */
  anchor?: "start" | "end";
  isFinal?: boolean;
}

export interface Automata {
  /** One for the regex, and one for each lookahead right after its `^`. */
  readonly starts: State[];
  /** The characters that it names. */
  readonly characters: string[];
}

const MOST_STATES = 50_000;
// With more than these, `{1,5000}` is taken for `+`.
const MOST_OPTIONAL_REPEATS = 300;
const ANY = /^.$/su;

/** With `isTight`, a regex that has no anchor gets no text around its match. */
export function automataOf(regex: RegExp, isTight: boolean): Automata {
  const { pattern } = library("@eslint-community/regexpp").parseRegExpLiteral(regex);
  const builder = new Builder(regex.flags.replace(/[^isuv]/g, ""));
  const isPadded = !isTight || pattern.alternatives.some(({ elements }) => elements.some(isAnchor));
  const starts = [builder.whole(pattern.alternatives, isPadded, isPadded)];
  const [first, ...others] = pattern.alternatives.length === 1 ? (pattern.alternatives[0]?.elements ?? []) : [];
  for (const element of first && !isAnchor(first) ? [first, ...others] : others) {
    if (element.type !== "Assertion") break;
    if (element.kind === "lookahead" && !element.negate) starts.push(builder.whole(element.alternatives, false, true));
  }
  const characters: string[] = [];
  library("@eslint-community/regexpp").visitRegExpAST(pattern, {
    onCharacterEnter: ({ value }) => characters.push(String.fromCodePoint(value)),
    onCharacterSetEnter: ({ kind, raw }) => kind === "property" && characters.push(...firstMatching(raw)),
  });
  return { starts, characters };
}

/** A few characters for a property such as `\p{Script=Thai}`. */
function firstMatching(source: string): string[] {
  const regex = new RegExp(source, "v");
  const found: string[] = [];
  for (let code = 0x20; code < 0x20000 && found.length < 8; code++) {
    const character = String.fromCodePoint(code);
    if (regex.test(character)) found.push(character);
  }
  return found;
}

function isAnchor(element: AST.Element): boolean {
  return element.type === "Assertion" && (element.kind === "start" || element.kind === "end");
}

/** It builds backwards: each method takes the state that follows, and returns the one to start from. */
class Builder {
  readonly #flags: string;
  readonly #tests = new Map<string, RegExp>();
  #count = 0;

  constructor(flags: string) {
    this.#flags = flags;
  }

  whole(alternatives: readonly AST.Alternative[], padsStart: boolean, padsEnd: boolean): State {
    const final = this.#state({ isFinal: true });
    const start = this.#alternatives(alternatives, padsEnd ? this.#padding(final) : final);
    return padsStart ? this.#padding(start) : start;
  }

  #state(fields: Partial<State>): State {
    return { id: this.#count++, skips: [], ...fields };
  }

  #padding(next: State): State {
    const state = this.#state({ skips: [next] });
    state.step = { accepts: ANY, next: state };
    return state;
  }

  #alternatives(alternatives: readonly AST.Alternative[], next: State): State {
    const skips = alternatives.map(({ elements }) =>
      elements.reduceRight((following, element) => this.#element(element, following), next),
    );
    return this.#state({ skips });
  }

  #element(element: AST.Element, next: State): State {
    switch (element.type) {
      case "Group":
      case "CapturingGroup":
        return this.#alternatives(element.alternatives, next);
      case "Quantifier":
        return this.#repeats(element, next);
      case "Assertion":
        return element.kind === "start" || element.kind === "end"
          ? this.#state({ skips: [next], anchor: element.kind })
          : next;
      case "Backreference": {
        const [group] = [element.resolved].flat();
        return group && group.end <= element.start ? this.#alternatives(group.alternatives, next) : next;
      }
      case "Character":
        return this.#character(this.#escaped(element.value), next);
      case "CharacterSet":
      case "CharacterClass":
      case "ExpressionCharacterClass":
        return this.#character(element.raw, next);
    }
  }

  #escaped(codePoint: number): string {
    const hex = codePoint.toString(16).padStart(4, "0");
    return codePoint > 0xffff ? `\\u{${hex}}` : `\\u${hex}`;
  }

  #character(source: string, next: State): State {
    const accepts = this.#tests.get(source) ?? new RegExp(`^${source}$`, this.#flags);
    this.#tests.set(source, accepts);
    return this.#state({ step: { accepts, next } });
  }

  #repeats({ element, min, max }: AST.Quantifier, next: State): State {
    let start = next;
    const isOpen = max - min > MOST_OPTIONAL_REPEATS;
    if (isOpen) {
      start = this.#state({ skips: [next] });
      start.skips.push(this.#element(element, start));
    }
    const optional = isOpen ? 0 : max - min;
    for (let count = 0; count < optional && this.#count < MOST_STATES / 5; count++)
      start = this.#state({ skips: [next, this.#element(element, start)] });
    for (let count = 0; count < min; count++) {
      // A state with no way out, so that nothing is spelt.
      if (this.#count > MOST_STATES) return this.#state({});
      start = this.#state({ skips: [this.#element(element, start)] });
    }
    return start;
  }
}
