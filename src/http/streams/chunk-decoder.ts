import { markedEncoding } from "../../utils/json/decode-text.js";

const LONGEST_MARK = 3;
const MARK_STARTS = new Set([0xef, 0xfe, 0xff]);

interface ChunkDecoderOptions {
  readonly charset: string | undefined;
  /** Whether a byte-order mark overrides the charset. */
  readonly heedsMark: boolean;
  /** Whether an invalid byte is a fault. Otherwise it is read as U+FFFD. */
  readonly isStrict: boolean;
}

type Decoder = InstanceType<typeof TextDecoder>;

/** Decodes text that arrives in chunks, wherever they split a character. */
export class ChunkDecoder {
  readonly #options: ChunkDecoderOptions;
  #start: Buffer = Buffer.alloc(0);
  #reader: Decoder | undefined;
  /** A strict decoder loses the whole chunk when it throws, valid messages included, so it is used only to validate. */
  #validator: Decoder | undefined;

  constructor(options: ChunkDecoderOptions) {
    this.#options = options;
  }

  /** Decodes the next chunk, or with `undefined` what is left at the end. After a fault, `text` stops short of it. */
  decode(chunk: Buffer | undefined): { readonly text: string; readonly fault?: string } {
    const options = { stream: chunk !== undefined };
    let bytes = chunk;
    if (!this.#reader) {
      bytes = chunk ? Buffer.concat([this.#start, chunk]) : this.#start;
      this.#start = bytes.subarray(0, LONGEST_MARK);
      if (chunk && bytes.length < LONGEST_MARK && MARK_STARTS.has(bytes[0] as number)) return { text: "" };
      const { charset, heedsMark, isStrict } = this.#options;
      const encoding = (heedsMark ? markedEncoding(bytes) : undefined) ?? charset;
      this.#reader = decoderFor(encoding, false);
      this.#validator = isStrict ? decoderFor(encoding, true) : undefined;
    }
    const text = this.#reader.decode(bytes, options);
    try {
      this.#validator?.decode(bytes, options);
      return { text };
    } catch {
      const fault = `a byte is not valid ${this.#reader.encoding.toUpperCase()}`;
      return { text: text.slice(0, text.indexOf("\ufffd")), fault };
    }
  }
}

function decoderFor(charset: string | undefined, fatal: boolean): Decoder {
  try {
    return new TextDecoder(charset, { fatal });
  } catch {
    return new TextDecoder("utf-8", { fatal });
  }
}
