// Controls, line separators, lone surrogates, and the invisible marks that hide or reorder text. This covers
// every character that XML 1.0 forbids, since reporters copy messages into XML files.
const UNSAFE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it finds.
  /[\0-\x1f\x7f-\x9f\ud800-\udfff\u00ad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ufffe\uffff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Makes text safe to print on one line of a terminal. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character));
}

/** A string literal that JSON, JavaScript and patterns all read back as `text`, and that is safe to print. */
export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** Removes the half of a surrogate pair that may be left at the start of a string after slicing it. */
export function fromWholeCharacter(text: string): string {
  return text.replace(/^[\udc00-\udfff]/, "");
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Like `decodeURIComponent`, but returns malformed text unchanged instead of throwing. */
export function decodeComponent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
