export const REDACTED = "[redacted]";

const SECRET_NAME =
  /passw(or)?d|passphrase|secret|token|authorization|cookie|(?:api|access|private|subscription)key|credential|^pwd$|^jwt$/;
const ONLY_SOUNDS_SECRET =
  /(?:max|min|total|input|output|prompt|completion)tokens$|tokens?(?:type|count|used|limit)$|tokenizer|secretar/g;
// A shorter value would be found by chance inside ordinary text.
const SHORTEST_SCRUBBED = 6;

/** What a report must not show. `RESTEST_REVEAL=1` turns it off. */
export class Secrets {
  readonly #names: ReadonlySet<string>;
  readonly #values: readonly string[];
  readonly #revealed = process.env.RESTEST_REVEAL === "1";

  /**
   * @param names keys and headers to hide, besides those that are named like a credential
   * @param values credentials to hide wherever they turn up, as when a server echoes them
   */
  constructor(names: Iterable<string> = [], values: Iterable<string> = []) {
    this.#names = new Set(Array.from(names, normalise));
    this.#values = [...new Set(values)]
      .filter((value) => value.length >= SHORTEST_SCRUBBED)
      .sort((first, second) => second.length - first.length);
  }

  /** Whether a field, header or query key of this name holds a credential. */
  isSecret(name: string): boolean {
    const normalised = normalise(name);
    return SECRET_NAME.test(normalised.replace(ONLY_SOUNDS_SECRET, "")) || this.#names.has(normalised);
  }

  /** Whether a report replaces the value under this name. */
  hides(name: string): boolean {
    return !this.#revealed && this.isSecret(name);
  }

  /** The text without the known credentials. Call it before cutting or escaping, which would disguise them. */
  scrub(text: string): string {
    return this.#revealed ? text : this.#values.reduce((rest, value) => rest.replaceAll(value, REDACTED), text);
  }
}

function normalise(name: string): string {
  return name.toLowerCase().replace(/[-_. ]/g, "");
}
