import type { Pattern } from "../pattern/pattern.js";

/** The type of `match`, and of what `patterns` returns. */
export interface Match {
  <B = Record<string, unknown>>(text: TemplateStringsArray, ...holes: unknown[]): Pattern<B>;
  (text: string, holes?: object): Pattern;
  /** A `match` that knows these names too. */
  readonly extend: Patterns;
}

export type Patterns = (names: object) => Match;
