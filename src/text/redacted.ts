/** What is printed in place of a credential. */
export const REDACTED = "[redacted]";
