import { eastAsianWidth } from "get-east-asian-width";
import { lazyRegex } from "../lazy/once.js";

const PRINTABLE_ASCII = /^[\x20-\x7e]*$/;
const EMOJI = lazyRegex(String.raw`\p{Emoji_Presentation}|\p{Emoji}\ufe0f`);
const INVISIBLE = lazyRegex(String.raw`^[\p{Mn}\p{Me}\p{Cf}]+$`);

// Made on first use: it loads locale data, which a passing test never needs.
let segmenter: Intl.Segmenter | undefined;

/** How many terminal columns the text takes. */
export function displayWidth(text: string): number {
  if (PRINTABLE_ASCII.test(text)) return text.length;
  let width = 0;
  for (const grapheme of graphemesOf(text)) width += graphemeWidth(grapheme);
  return width;
}

/** The text, cut with an ellipsis where it would take more than `columns`. */
export function truncate(text: string, columns: number): string {
  // Segmenting is slow, so look only at the start. No realistic grapheme is longer than 16 code units.
  const head = text.slice(0, columns * 16 + 16);
  if (head.length === text.length && displayWidth(head) <= columns) return text;
  let kept = "";
  let width = 0;
  for (const grapheme of graphemesOf(head)) {
    width += graphemeWidth(grapheme);
    if (width >= columns) break;
    kept += grapheme;
  }
  // The head may end in half of a surrogate pair.
  return `${kept.replace(/[\ud800-\udbff]$/, "")}…`;
}

export function padToWidth(text: string, columns: number): string {
  return text + " ".repeat(Math.max(0, columns - displayWidth(text)));
}

function* graphemesOf(text: string): Iterable<string> {
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield segment;
}

function graphemeWidth(grapheme: string): number {
  if (EMOJI().test(grapheme)) return 2;
  return INVISIBLE().test(grapheme) ? 0 : eastAsianWidth(grapheme.codePointAt(0) ?? 0);
}
