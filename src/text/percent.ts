/** Decodes what it can: a server's or a test's text need not be well formed. */
export function decodeComponent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
