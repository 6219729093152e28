// Offers a document's schemas to patterns. A schema is read only when a pattern uses its word.
import type { Declaration, Scope } from "../compiler/analysis/scope.js";
import { createPattern } from "../pattern/create.js";
import type { Pattern } from "../pattern/pattern.js";
import { quote } from "../utils/text/escape.js";
import type { Place } from "./document/place.js";
import type { Compilers } from "./lowering/compiler.js";
import { descriptionAt } from "./lowering/description.js";
import { SchemaMatcher, SchemaReference } from "./lowering/matcher.js";
import { checkNode } from "./lowering/state.js";
import type { SchemaNames } from "./names.js";

/** A document's schema in a user's pattern, where it describes a response. */
export class NamedSchema extends SchemaReference {
  readonly undirected: () => SchemaMatcher;

  constructor(word: string, place: Place, compilers: Compilers) {
    super(word, () => compilers.response.matcherAt(place));
    this.undirected = () => compilers.undirected.matcherAt(place);
  }
}

export function scopeOf(names: SchemaNames, compilers: Compilers): Scope {
  const declarations = new Map<string, Declaration>();
  for (const [word, place] of names.places) {
    declarations.set(word, {
      kind: "pattern",
      value: undefined,
      get check() {
        // Reading it now reports a flaw at the line that makes the pattern.
        compilers.response.matcherAt(place);
        return new NamedSchema(word, place, compilers);
      },
    });
  }
  for (const word of names.clashes.keys()) declarations.set(word, { kind: "ambiguous", fix: spellings(word, names) });
  return { declarations, requiresDeclarations: true };
}

/** The patterns read nothing until they match, so spreading them all costs little, and a flaw in one stops no other. */
export function patternsOf(names: SchemaNames, compilers: Compilers): Readonly<Record<string, Pattern>> {
  const patterns = Object.create(null);
  for (const [word, place] of names.places) {
    let pattern: Pattern | undefined;
    const get = (): Pattern => {
      pattern ??= lazyPattern(word, place, compilers);
      return pattern;
    };
    Object.defineProperty(patterns, word, { enumerable: true, get });
  }
  for (const word of names.clashes.keys()) {
    const get = (): never => {
      throw new TypeError(`\`${word}\` is ambiguous. ${spellings(word, names)}`);
    };
    Object.defineProperty(patterns, word, { get });
  }
  return Object.freeze(patterns);
}

function lazyPattern(word: string, place: Place, compilers: Compilers): Pattern {
  const syntax = descriptionAt(place, () => word);
  const reference = new NamedSchema(word, place, compilers);
  return createPattern(new SchemaMatcher(checkNode(reference, syntax), syntax, word));
}

function spellings(word: string, { places, clashes }: SchemaNames): string {
  const offers = clashes.get(word)?.map((rival) => `\`${rival}\` for ${quote(places.get(rival)?.key ?? "")}`);
  return `Write ${offers?.join(", or ")}.`;
}
