import type { RawHeaders } from "./undici.js";

/** The most bytes of names and values that a response's head may have. */
export const LARGEST_HEAD = 256 * 1024;

export type ParsedHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A response's headers or trailers. Most tests read few of them, so each is converted to text only on demand. */
export class HeaderList {
  readonly #raw: RawHeaders;

  constructor(raw: RawHeaders) {
    this.#raw = raw;
  }

  /** Alternating names and values. */
  list(): string[] {
    return this.#raw.map((_, index) => this.#textAt(index));
  }

  /** Every value of the header with this lower-case name. */
  all(name: string): string[] {
    const values: string[] = [];
    for (let index = 0; index < this.#raw.length; index += 2) {
      if (this.#raw[index]?.length !== name.length || this.#textAt(index).toLowerCase() !== name) continue;
      values.push(this.#textAt(index + 1));
    }
    return values;
  }

  last(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  #textAt(index: number): string {
    const part = this.#raw[index] ?? "";
    let text = typeof part === "string" ? part : part.toString("latin1");
    // The parser leaves the spaces after a value in place.
    while (text.endsWith(" ") || text.endsWith("\t")) text = text.slice(0, -1);
    return text;
  }
}

/** A response's status and headers. */
export class Head extends HeaderList {
  readonly status: number;

  constructor(status: number, raw: RawHeaders) {
    super(raw);
    this.status = status;
  }
}

/** Alternating names and values. */
export function flattenHeaders(headers: ParsedHeaders): string[] {
  return Object.entries(headers).flatMap(([name, values = []]) => [values].flat().flatMap((value) => [name, value]));
}
