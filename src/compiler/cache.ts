const MOST_ENTRIES = 500;
const MOST_CHARACTERS = 1024 * 1024;

/**
 * A cache by text, bounded in entries and in characters. It keeps two generations: a hit costs one look-up,
 * and what was not used during a whole generation is dropped with it.
 */
export class TextCache<Value> {
  #recent = new Map<string, Value>();
  #older = new Map<string, Value>();
  #characters = 0;

  get(text: string): Value | undefined {
    const recent = this.#recent.get(text);
    if (recent !== undefined) return recent;
    const older = this.#older.get(text);
    if (older !== undefined) this.set(text, older);
    return older;
  }

  set(text: string, value: Value): void {
    if (this.#recent.size >= MOST_ENTRIES || this.#characters >= MOST_CHARACTERS) {
      this.#older = this.#recent;
      this.#recent = new Map();
      this.#characters = 0;
    }
    this.#recent.set(text, value);
    this.#characters += text.length;
  }
}
