// Reads the stack. What it says is only a hint, which source/locate.ts checks.
import { fileURLToPath } from "node:url";
import type { EntryPoint } from "../../../utils/errors/stack.js";
import { isInstalled, type Position } from "../protocol.js";

const FRAME = /^\s*at (?:async )?(?:.*? \()?((?:file:\/\/|\/|[A-Za-z]:[\\/]).*):(\d+):(\d+)\)?$/;

/** The stack above `entry` as the runner prints it, which is after its source maps. */
export function mappedStack(entry: EntryPoint, frames: number): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = frames;
  try {
    const holder = new Error();
    Error.captureStackTrace(holder, entry);
    return String(holder.stack);
  } catch {
    // The user's own `prepareStackTrace` threw.
    return "";
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The same in the code that really runs. */
export function rawStack(entry: EntryPoint, frames: number): string {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_error, sites): string =>
    sites.map((site) => `at ${site.getFileName()}:${site.getLineNumber()}:${site.getColumnNumber()}`).join("\n");
  try {
    return mappedStack(entry, frames);
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

/** The frames that are in the user's own files. */
export function ownPositionsIn(stack: string): Position[] {
  return positionsIn(stack).filter(({ file }) => !isInstalled(file));
}

/** The frames that are in files. */
export function positionsIn(stack: string): Position[] {
  return stack.split("\n").flatMap((text) => {
    const [, location, line, column] = FRAME.exec(text) ?? [];
    if (location === undefined) return [];
    try {
      return {
        file: location.startsWith("file:") ? fileURLToPath(location) : location,
        line: Number(line),
        column: Number(column),
      };
    } catch {
      return [];
    }
  });
}
