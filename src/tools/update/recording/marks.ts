// Puts a mark in the error of a failed check. If the runner prints that mark, the error has ended a test.
import { format } from "node:util";
import type { EntryPoint } from "../../../utils/errors/stack.js";
import { MARK } from "../protocol.js";
import { ownPositionsIn, rawStack } from "./frames.js";

const READER_FRAMES = 30;
const CONSOLE_METHODS = ["log", "info", "warn", "error", "debug"] as const;
const MARK_IN_MESSAGE = new RegExp(` \\(${MARK.source}\\)`, "g");

let isConsoleFiltered = false;

/** The test's own code reads the error without the mark, so a test may log it or compare it as it always does. */
export function markError(error: Error, mark: string): void {
  for (const key of ["message", "stack"] as const) {
    let text = error[key];
    const get = (): string | undefined => {
      return isCalledByTest(get) || typeof text !== "string" ? text : withMark(text, mark);
    };
    const set = (newText: string): void => {
      text = newText;
    };
    Object.defineProperty(error, key, { get, set, configurable: true });
  }
}

/** For a message that a runner copies into an error of its own. There the mark shows, so what the test logs loses it. */
export function markMessage(error: Error, mark: string): void {
  error.message = withMark(error.message, mark);
  if (isConsoleFiltered) return;
  isConsoleFiltered = true;
  // Through a proxy, a method that the test has replaced with a spy is still that spy.
  for (const method of CONSOLE_METHODS) console[method] = new Proxy(console[method], { apply: logWithoutMarks });
}

function logWithoutMarks(log: Console["log"], receiver: unknown, values: unknown[]): void {
  const text = isCalledByTest(logWithoutMarks) ? format(...values) : "";
  const unmarked = text.replace(MARK_IN_MESSAGE, "");
  log.apply(receiver, unmarked === text ? values : [unmarked]);
}

function isCalledByTest(entry: EntryPoint): boolean {
  return ownPositionsIn(rawStack(entry, READER_FRAMES)).length > 0;
}

/** It goes in the first line, which is all that some reporters print. */
function withMark(text: string, mark: string): string {
  return text.includes(mark) ? text : text.replace(/$/m, ` (${mark})`);
}
