// Puts a mark in the error of a failed check. If the runner prints that mark, the error has ended a test.
import { ownPositionsIn, rawStack } from "./frames.js";

const READER_FRAMES = 30;

/** The test's own code reads the error without the mark, so a test may log it or compare it as it always does. */
export function markError(error: Error, mark: string): void {
  for (const key of ["message", "stack"] as const) {
    let text = error[key];
    const get = (): string | undefined => {
      const isReadByTest = ownPositionsIn(rawStack(get, READER_FRAMES)).length > 0;
      return isReadByTest || typeof text !== "string" ? text : withMark(text, mark);
    };
    const set = (newText: string): void => {
      text = newText;
    };
    Object.defineProperty(error, key, { get, set, configurable: true });
  }
}

/** It goes in the first line, which is all that some reporters print. */
export function withMark(text: string, mark: string): string {
  return text.includes(mark) ? text : text.replace(/$/m, ` (${mark})`);
}
