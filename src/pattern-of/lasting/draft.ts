// A pattern that has been worked out and not yet printed.
import { quote } from "../../utils/text/escape.js";
import { type Outline, printOutline } from "../outline.js";
import { escapeForTemplate } from "../pattern-text.js";

/** Its alternatives. */
export type Draft = readonly Alternative[];

export interface Alternative {
  readonly outline: Outline;
  /** A `literal` matches one value, as `{ a: [1] }` does. A `type` is one word, and a `shape` is anything else. */
  readonly form: "literal" | "type" | "shape";
}

export interface Spelling {
  /** Whether to spell out the values that will last, as opposed to naming the types of all. */
  readonly isLiteral: boolean;
  readonly prefersSingleQuotes?: boolean;
}

export function isLiteral(draft: Draft): boolean {
  return draft.length === 1 && draft[0]?.form === "literal";
}

export function outlineOf(draft: Draft): Outline {
  return draft.map(({ outline }, index) => [index > 0 ? " | " : "", outline]);
}

/** The text is safe between backticks. Without a width, it is on one line. */
export function printDraft(draft: Draft, width = Number.POSITIVE_INFINITY): string {
  return escapeForTemplate(printOutline(outlineOf(draft), width));
}

export function quoted(text: string, { prefersSingleQuotes }: Spelling): string {
  const double = quote(text);
  return prefersSingleQuotes && !/['"]/.test(text) ? `'${double.slice(1, -1)}'` : double;
}
