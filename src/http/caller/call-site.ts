import { blameCaller, type EntryPoint } from "../../errors/stack.js";

/**
 * Where the user made a call whose failure comes later. The engine formats the stack only if it is read.
 * Make it in the entry point itself: Bun drops the frame of a function that ends in a call.
 */
export class CallSite {
  declare readonly stack: string | undefined;

  constructor(entry: EntryPoint) {
    Error.captureStackTrace(this, entry);
  }

  /** Gives the error this call's stack. */
  blame<E extends Error>(error: E): E {
    const stack = this.stack ?? "";
    const firstFrame = stack.indexOf("\n");
    const frames = firstFrame === -1 ? "" : stack.slice(firstFrame);
    const whole = `${error.name}: ${error.message}${frames}`;
    error.stack = whole;
    if ("Deno" in globalThis) {
      // Deno prints an uncaught error's message, and then all of an assigned stack but its first line.
      error.stack = whole.split("\n", 1)[0] + frames;
      Object.defineProperty(error, Symbol.for("Deno.customInspect"), { value: () => whole, configurable: true });
    }
    return error;
  }

  /** Runs `work`, and gives whatever it throws this call's stack. */
  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw isObject(error) ? this.blame(error) : error;
    }
  }
}

/** As `CallSite.guard`, for a call that can fail only at once, and so need not pay for a stack unless it does. */
export function onBehalfOf<T>(entry: EntryPoint, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isObject(error)) throw error;
    const { stack } = error;
    // Where the entry point has no frame, no frame at all is left.
    if (!blameCaller(error, entry).stack?.includes("\n    at ")) error.stack = stack;
    throw error;
  }
}

/** `instanceof` would miss the errors of Node's own realm under Jest. */
function isObject(thrown: unknown): thrown is Error {
  return typeof thrown === "object" && thrown !== null;
}
