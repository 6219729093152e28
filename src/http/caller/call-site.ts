import { blameCaller, type EntryPoint } from "../../utils/errors/stack.js";

/**
 * The stack of a user's call, kept for an error that comes later. It is cheap, since the runtime formats it only when
 * it is read. Create it directly in the public method: Bun drops the frame of a function that ends in a tail call.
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

/** Like `CallSite.guard`, but for synchronous work: the stack is captured only if `work` throws. */
export function onBehalfOf<T>(entry: EntryPoint, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isObject(error)) throw error;
    const { stack } = error;
    // If the entry point is not on the stack, `blameCaller` removes every frame. The original stack is better than
    // none.
    if (!blameCaller(error, entry).stack?.includes("\n    at ")) error.stack = stack;
    throw error;
  }
}

/** `instanceof` would miss the errors of Node's own realm under Jest. */
function isObject(thrown: unknown): thrown is Error {
  return typeof thrown === "object" && thrown !== null;
}
