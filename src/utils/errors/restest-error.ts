import { withoutCdataEnd } from "../text/reporters.js";

// The symbol is global so that `instanceof` works when Jest or a nested install loads several copies of restest.
const REGISTERED_NAME = Symbol.for("restest.error");

/**
 * The base class of restest's errors, whose message is the whole report. Details are kept in private fields behind
 * getters, because test runners print an error's own properties, which would repeat the report and leak credentials.
 */
export abstract class RestestError extends Error {
  /** @internal */
  constructor(message: string) {
    super(withoutCdataEnd(message));
  }

  /**
   * Sets a subclass's name and makes `instanceof` work across copies. Call it once, from the subclass's static block.
   */
  protected static register(subclass: { prototype: RestestError }, name: string): void {
    Object.defineProperty(subclass.prototype, "name", { value: name, writable: true, configurable: true });
    Object.defineProperty(subclass.prototype, REGISTERED_NAME, { value: name });
    Object.defineProperty(subclass, Symbol.hasInstance, {
      value(this: object, candidate: unknown): boolean {
        return this === subclass
          ? registeredNameOf(candidate) === name
          : Function.prototype[Symbol.hasInstance].call(this, candidate);
      },
    });
  }

  /** Test reporters call this when they write an error to a file. */
  toJSON(): { name: string; message: string; stack: string | undefined } {
    return { name: this.name, message: this.message, stack: this.stack };
  }
}

/** @internal */
export function isRestestError(candidate: unknown): candidate is RestestError {
  return registeredNameOf(candidate) !== undefined;
}

function registeredNameOf(candidate: unknown): unknown {
  return (candidate as { [REGISTERED_NAME]?: string } | null | undefined)?.[REGISTERED_NAME];
}
