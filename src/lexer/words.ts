// Scans words, holes and white space.
import { lazyRegex } from "../utils/lazy/once.js";
import { lexicalError, matchAt, type Scanner } from "./scanner.js";
import { HOLE_MARK } from "./source.js";

/** Identifies a hole: by its index in a tagged template, or by its name in `match(text, holes)`. */
export type HoleKey = number | string;

const ASCII_WORD = /[A-Za-z_]\w*/y;
const WORD = lazyRegex(String.raw`[\p{XID_Start}_]\p{XID_Continue}*`, "uy");

/** The word that starts at an offset. */
function wordAt(text: string, start: number): string | undefined {
  const word = matchAt(ASCII_WORD, text, start)?.[0];
  return text.charCodeAt(start + (word?.length ?? 0)) > 0x7f ? matchAt(WORD(), text, start)?.[0] : word;
}

export function isWord(text: string): boolean {
  return wordAt(text, 0) === text;
}

/** A word's name leaves out the `r#` of a raw identifier. */
export const scanWord: Scanner<string> = ({ text }, start) => {
  const raw = text.startsWith("r#", start) ? wordAt(text, start + 2) : undefined;
  if (raw !== undefined) return { end: start + 2 + raw.length, payload: raw };
  const word = wordAt(text, start);
  return word === undefined ? undefined : { end: start + word.length, payload: word };
};

export const scanHole: Scanner<HoleKey> = (source, start) => {
  const index = source.holes?.get(start);
  if (index !== undefined) return { end: start + HOLE_MARK.length, payload: index };
  if (source.text[start] !== "$") return undefined;
  const name = wordAt(source.text, start + 1);
  const end = start + 1 + (name?.length ?? 0);
  if (source.holes) {
    const fix = `Write \`\${${name ?? "value"}}\` for a hole, or \`"$${name ?? ""}"\` in quotes for a key.`;
    throw lexicalError(source, start, end, "Unexpected `$`", fix);
  }
  if (name === undefined) {
    const fix = 'In the call form a hole has a name: match("{ id: $id }", { id }).';
    throw lexicalError(source, start, end, "Expected a name after `$`", fix);
  }
  return { end, payload: name };
};

const SPACES = " \t\r\n\f\v\u00a0\u2028\u2029\ufeff";

export const scanSpace: Scanner<undefined> = ({ text }, start) => {
  let end = start;
  while (end < text.length && SPACES.includes(text.charAt(end))) end++;
  return end > start ? { end, payload: undefined } : undefined;
};
