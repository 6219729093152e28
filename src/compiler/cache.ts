const MOST_ENTRIES = 500;
const MOST_CHARACTERS = 1024 * 1024;

/**
 * A cache keyed by text, with a limit on both entries and characters. It keeps two generations of entries and drops the
 * older one when the newer fills up, so a repeated hit needs only one look-up.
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
