/** What is printed in place of a credential. */
export const REDACTED = "[redacted]";

/** Keeps secrets out of a printed pattern. */
export interface Redactor {
  /** Whether the pattern stands under a name that holds a credential. */
  readonly isUnderSecret: boolean;
  /** The redactor for the pattern under a key. */
  at(key: string): Redactor;
  /** The redactor for what is no value of this place, such as a length. */
  atRoot(): Redactor;
  /** Redacts a string that the value is compared with. */
  redact(text: string): string;
  /** Whether to hide a value of another type. */
  hidesWhole(value: unknown): boolean;
  /** Redacts only the credentials that were sent or received. It is for code, in which `token=\w+` is no secret. */
  scrubKnown(text: string): string;
}
