// Compares the names of paths, parameters and fields, whatever their case and number.

/** `authorId`, `author_id` and `Author-ID` all give `["author", "id"]`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z\d])([A-Z])/g, "$1 $2").toLowerCase();
  return spaced.split(/[^\p{L}\p{N}]+/u).filter((word) => word !== "");
}

/** The name without its case and separators. */
export function keyOf(name: string): string {
  return wordsOf(name).join("");
}

/** What a noun's singular and plural have in common. It need not be a word. */
export function nounOf(name: string): string {
  return keyOf(name)
    .replace(/ies$/, "y")
    .replace(/(?<=.)[es]+$/, "")
    .replace(/i$/, "y");
}

export function isIdWord(word: string | undefined): boolean {
  return word !== undefined && /^(?:uu)?ids?$/.test(word);
}

/** Whether the name is `id`, or ends in that word. */
export function isIdName(name: string): boolean {
  return isIdWord(wordsOf(name).at(-1));
}

/** One way to read a field's name as a noun and one of that noun's keys. */
export interface Reading {
  readonly noun: string;
  /** It is empty if the name ends with the noun. */
  readonly key: string;
  /** Whether words stand before the noun, as in `to_account_id`. */
  readonly isQualified: boolean;
}

/** The readings of a name, the longest noun first. `line_item_id` may be a line item's `id`, or an item's. */
export function readingsOf(name: string): Reading[] {
  const words = wordsOf(name);
  const last = words.at(-1) ?? "";
  const readings = (nounWords: readonly string[], key: string): Reading[] =>
    nounWords.map((_, start) => ({ noun: nounOf(nounWords.slice(start).join("")), key, isQualified: start > 0 }));
  if (isIdWord(last)) return readings(words.slice(0, -1), last.replace(/s$/, ""));
  return [...readings(words, ""), ...readings(words.slice(0, -1), last)];
}
