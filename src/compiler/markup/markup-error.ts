// What `xpath` and `css` have in common.

/** A selector or a document that cannot be used. The message says why, as a clause in lower case. */
export class MarkupError extends Error {}

/** Both methods throw a `MarkupError` for a bad document. */
export interface CompiledSelector<Output> {
  select(document: string | Uint8Array): Output;
  /** For a report: why the selector may have missed what it was meant to find. */
  advice?(document: string | Uint8Array): string | undefined;
}
