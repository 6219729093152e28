/** Like `decodeURIComponent`, but returns malformed text unchanged instead of throwing. */
export function decodeComponent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
