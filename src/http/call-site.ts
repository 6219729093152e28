import { blameCaller, type EntryPoint } from "../errors/stack.js";

/** Where the user made a call whose failure comes later. The engine formats the stack only if it is read. */
export class CallSite {
  declare readonly stack: string | undefined;

  constructor(entry: EntryPoint) {
    Error.captureStackTrace(this, entry);
  }

  /** Gives the error this call's stack. */
  blame<E extends Error>(error: E): E {
    const stack = this.stack ?? "";
    const firstFrame = stack.indexOf("\n");
    error.stack = `${error.name}: ${error.message}${firstFrame === -1 ? "" : stack.slice(firstFrame)}`;
    return error;
  }
}

/** Runs `work`, and points whatever it throws at the line that called `entry`. */
export function onBehalfOf<T>(entry: EntryPoint, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw typeof error === "object" && error !== null ? blameCaller(error as Error, entry) : error;
  }
}
