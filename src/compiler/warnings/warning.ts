import type { PatternSource, Span } from "../../lexer/source.js";
import type { Node, Slots } from "../model.js";

/** A part of a pattern that is valid, but that lets through values which its author probably meant to refuse. */
export interface Warning {
  readonly span: Span;
  /** What would pass, as a sentence without its full stop. */
  readonly problem: string;
  /** What was probably meant, likeliest first. */
  readonly spellings: readonly Spelling[];
  /** What to do, where the spellings do not say it all. */
  readonly advice?: string;
  /** For a lone word, the name that it binds. It is no slip if the caller reads that binding. */
  readonly binding?: string;
  /** For a warning that depends on the holes, whether it applies to this use of the pattern. */
  readonly appliesTo?: (holes: KnownHoles) => boolean;
}

/** A replacement for a warning's span. */
export interface Spelling {
  /** New text, and spans of the old text to keep. A span may hold holes, which a tool copies from the source file. */
  readonly parts: readonly (string | Span)[];
  /** The variable of a hole that this spelling adds. */
  readonly variable?: string;
}

/** What is known about the holes in one use of a pattern. */
export interface KnownHoles {
  /** The names of the holes that the call form was given. */
  readonly given: readonly string[];
  /** The checks made from the holes. A tool that only reads source does not have them. */
  readonly slots?: Slots;
}

/** A node, with what the nodes around it say about its value. */
export interface NodeInPlace {
  readonly node: Node;
  readonly parent: Node | undefined;
  /** Whether something else has fixed the kind of the value, as `String` does in `String & !""`. */
  readonly isTyped: boolean;
  readonly isNegated: boolean;
  readonly source: PatternSource;
}

/** The warning's advice as sentences: "Write `a`, `b` or `c`." */
export function fixOf({ spellings, advice }: Warning, { text }: PatternSource): string {
  const written = spellings.map(
    ({ parts }) =>
      `\`${parts.map((part) => (typeof part === "string" ? part : text.slice(part.start, part.end))).join("")}\``,
  );
  const list = written.length > 1 ? `${written.slice(0, -1).join(", ")} or ${written.at(-1)}` : written[0];
  return [list && `Write ${list}.`, advice].filter(Boolean).join(" ");
}
