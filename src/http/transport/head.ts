import type { RawHeaders } from "./undici.js";

/** A response's status and headers. Most tests read few headers, so each is converted to text only on demand. */
export class Head {
  readonly status: number;
  readonly #raw: RawHeaders;

  constructor(status: number, raw: RawHeaders) {
    this.status = status;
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
