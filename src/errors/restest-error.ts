// A registered symbol, because Jest's module resets and nested installs put several copies of us in one process.
const KIND = Symbol.for("restest.error");

/**
 * What restest's errors share. The message is the whole report. Details sit in private fields behind getters,
 * because runners print an error's own properties, and those would repeat the report and leak credentials.
 */
export abstract class RestestError extends Error {
  /** Names a subclass; called once, from its static block. */
  protected static register(subclass: { prototype: RestestError }, name: string): void {
    Object.defineProperty(subclass.prototype, "name", { value: name, writable: true, configurable: true });
    Object.defineProperty(subclass.prototype, KIND, { value: name });
    Object.defineProperty(subclass, Symbol.hasInstance, {
      value(this: object, candidate: unknown): boolean {
        return this === subclass
          ? kindOf(candidate) === name
          : Function.prototype[Symbol.hasInstance].call(this, candidate);
      },
    });
  }

  /** What reporters write to their files. */
  toJSON(): { name: string; message: string; stack: string | undefined } {
    return { name: this.name, message: this.message, stack: this.stack };
  }
}

/** @internal */
export function isRestestError(candidate: unknown): candidate is RestestError {
  return kindOf(candidate) !== undefined;
}

function kindOf(candidate: unknown): unknown {
  return (candidate as { [KIND]?: string } | null | undefined)?.[KIND];
}
