/** Thrown for a part of a regex that JavaScript has no plain equivalent of. The message names that part. */
export class Untranslatable extends Error {}

/** Reads a regex from left to right. */
export class Cursor {
  #offset = 0;

  constructor(readonly text: string) {}

  get rest(): string {
    return this.text.slice(this.#offset);
  }

  get isDone(): boolean {
    return this.#offset >= this.text.length;
  }

  /** Moves past `expected`, which starts with `^`, if it comes next. */
  take(expected: RegExp): RegExpExecArray | undefined {
    const found = expected.exec(this.rest) ?? undefined;
    this.#offset += found?.[0].length ?? 0;
    return found;
  }

  takeCharacter(): string {
    return this.take(/^./su)?.[0] ?? "";
  }
}
