/** Offsets into a source's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface PatternSource {
  readonly text: string;
  /** For a template, the index of the hole at each offset. Absent for the call form, whose holes have names. */
  readonly holes?: ReadonlyMap<number, number>;
  /** The declared name that this text defines, if it defines one. */
  readonly defines?: string;
}

/** The text that stands for each hole in a template. Holes are found by offset, so typing this text creates no hole. */
export const HOLE_MARK = `\${…}`;

export function templateSource(chunks: readonly string[]): PatternSource {
  const holes = new Map<number, number>();
  let offset = 0;
  for (const chunk of chunks.slice(0, -1)) {
    offset += chunk.length;
    holes.set(offset, holes.size);
    offset += HOLE_MARK.length;
  }
  return { text: chunks.join(HOLE_MARK), holes };
}

/** How a hole with this variable is written: `${id}` in a tag, and `$id` in the call form. */
export function holeFor(variable: string, { holes }: PatternSource): string {
  return holes ? `\${${variable}}` : `$${variable}`;
}
