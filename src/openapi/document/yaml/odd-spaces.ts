// Text that is pasted from a page or a chat has characters that look like spaces. To YAML they are letters.
const ODD_SPACE = "[\\u00a0\\u1680\\u2000-\\u200b\\u202f\\u205f\\u3000\\ufeff]";
const ANYWHERE = new RegExp(ODD_SPACE);
const AS_SEPARATOR = new RegExp(`^(?:-|\\S+:)${ODD_SPACE}`);
const LINES_SEARCHED = 10;

export function hasOddSpace(text: string): boolean {
  return ANYWHERE.test(text);
}

export function trimOddSpaces(text: string): string {
  // `trim` knows all of them but this one.
  const spaced = text.replaceAll("\u200b", " ");
  return text.slice(spaced.length - spaced.trimStart().length, spaced.trimEnd().length);
}

/** Whether an odd space indents the text, or stands after its colon or dash. */
export function hasOddLayout(text: string): boolean {
  return hasOddSpace(text.charAt(0)) || hasOddSeparator(text);
}

/** Whether it would be a list or a mapping with an ordinary space. */
export function hasOddSeparator(text: string): boolean {
  return AS_SEPARATOR.test(text);
}

/** Names the first odd space in the text, as in "a no-break space (U+00A0)". */
export function oddSpaceIn(text: string): string {
  const code = ANYWHERE.exec(text)?.[0].charCodeAt(0) ?? 0;
  const name = code === 0xa0 || code === 0x202f ? "a no-break space" : "a special space";
  return `${name} (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
}

/** A parser notices the damage only some lines later. `line` counts from 0. */
export function oddSpaceHint(text: string, line: number): string | undefined {
  const lines = text.split(/\r\n?|\n/, line + 1);
  const index = lines.findLastIndex(hasOddSpace);
  if (index === -1 || line - index > LINES_SEARCHED) return undefined;
  return `Line ${index + 1} has ${oddSpaceIn(lines[index] as string)}, which YAML does not take for a space.`;
}
