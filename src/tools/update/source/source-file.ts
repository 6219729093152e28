import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { type PatternText, type Position, textOfSource } from "../protocol.js";
import { type Calls, callsIn, type Literal } from "./literals.js";
import { parseNodes } from "./syntax-tree.js";

const BYTE_ORDER_MARK = "\ufeff";
const LINE_END = /\r\n|[\n\r\u2028\u2029]/g;

/** A file of JavaScript or TypeScript as it was at one moment. */
export class SourceFile {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly isUtf8: boolean;
  readonly isParsed: boolean;
  readonly calls: Calls;
  readonly #mark: string;
  readonly #lineStarts: readonly number[];
  readonly #literalsByText = new Map<PatternText, Literal[]>();

  /** `path` has no symbolic links in it. */
  constructor(
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    const whole = bytes.toString();
    this.#mark = whole.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
    this.text = whole.slice(this.#mark.length);
    this.isUtf8 = isUtf8(bytes);
    const nodes = parseNodes(this.text, path);
    this.isParsed = nodes !== undefined;
    this.calls = callsIn(nodes ?? [], this.text);
    this.#lineStarts = [0, ...Array.from(this.text.matchAll(LINE_END), (found) => found.index + found[0].length)];
    for (const literal of this.calls.literals) {
      const text = textOfSource(literal.source);
      this.#literalsByText.set(text, [...this.literalsOf(text), literal]);
    }
  }

  withText(text: string): SourceFile {
    return new SourceFile(this.path, Buffer.from(this.#mark + text));
  }

  literalsOf(text: PatternText): readonly Literal[] {
    return this.#literalsByText.get(text) ?? [];
  }

  /** -1 for a position that the file does not have. */
  offsetOf({ line, column }: Position): number {
    const offset = (this.#lineStarts[line - 1] ?? Number.POSITIVE_INFINITY) + column - 1;
    return offset < (this.#lineStarts[line] ?? this.text.length) ? offset : -1;
  }

  lineAt(offset: number): number {
    return this.#lineStarts.findLastIndex((start) => start <= offset) + 1;
  }

  /** The text from the start of the line up to the offset. */
  lineBefore(offset: number): string {
    return this.text.slice(this.#lineStarts[this.lineAt(offset) - 1], offset);
  }
}

/** Reads each file once. */
export class SourceFiles {
  readonly #known = new Map<string, SourceFile | undefined>();

  /** Follows symbolic links. Gives `undefined` for what is no readable file. */
  at(path: string): SourceFile | undefined {
    if (!this.#known.has(path)) this.#known.set(path, this.#read(path));
    return this.#known.get(path);
  }

  #read(path: string): SourceFile | undefined {
    let bytes: Buffer;
    try {
      const realPath = realpathSync(path);
      if (realPath !== path) return this.at(realPath);
      if (!statSync(path).isFile()) return undefined;
      bytes = readFileSync(path);
    } catch {
      return undefined;
    }
    return new SourceFile(path, bytes);
  }
}
