// What the scanners of the different tokens share.
import { PatternError } from "./pattern-error.js";
import type { PatternSource } from "./source.js";

/** The offset at which a token ends, and the value that it stands for. */
export interface Scanned<Payload> {
  readonly end: number;
  readonly payload: Payload;
}

export type Scanner<Payload> = (source: PatternSource, start: number) => Scanned<Payload> | undefined;

/** Runs a sticky expression at an offset. */
export function matchAt(expression: RegExp, text: string, offset: number): RegExpExecArray | null {
  expression.lastIndex = offset;
  return expression.exec(text);
}

export function lexicalError(
  source: PatternSource,
  start: number,
  end: number,
  problem: string,
  fix?: string,
): PatternError {
  return new PatternError({ source, span: { start, end } }, problem, fix);
}
