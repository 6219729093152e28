/** A selector or a document that cannot be used. The message says why, as a clause in lower case. */
export class MarkupError extends Error {}
