// The layout of frames is that of RFC 8878, section 3.1.
const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const REPEATED_BYTE_BLOCK = 1;
const CHECKSUM_SIZE = 4;

/** A little-endian number in a frame. It tells how many bytes to skip, and which field comes after them. */
interface Field {
  readonly size: number;
  read(value: number): { readonly skip: number; readonly next: Field };
}

const MAGIC: Field = {
  size: 4,
  read(magic) {
    if (magic === FRAME_MAGIC) return { skip: 0, next: DESCRIPTOR };
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) return { skip: 0, next: SKIPPABLE_LENGTH };
    // This is no frame, which the decompressor will report.
    return { skip: Infinity, next: MAGIC };
  },
};

const SKIPPABLE_LENGTH: Field = { size: 4, read: (length) => ({ skip: length, next: MAGIC }) };

const DESCRIPTOR: Field = {
  size: 1,
  read(flags) {
    const isSingleSegment = (flags & 0x20) !== 0;
    const windowBytes = isSingleSegment ? 0 : 1;
    const dictionaryBytes = [0, 1, 2, 4][flags & 3] as number;
    const contentSizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6] as number;
    return { skip: windowBytes + dictionaryBytes + contentSizeBytes, next: blockHeader((flags & 4) !== 0) };
  },
};

function blockHeader(hasChecksum: boolean): Field {
  const field: Field = {
    size: 3,
    read(header) {
      const length = ((header >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : header >> 3;
      const isLast = (header & 1) !== 0;
      return isLast ? { skip: length + (hasChecksum ? CHECKSUM_SIZE : 0), next: MAGIC } : { skip: length, next: field };
    },
  };
  return field;
}

/**
 * Finds where the frames of a zstd body end. Node's decompressor stops at the end of a frame if the same write holds
 * more, and does not notice a frame that is cut off.
 */
export class ZstdFrames {
  #skip = 0;
  #field = MAGIC;
  #bytesRead = 0;
  #value = 0;

  get isBetweenFrames(): boolean {
    return this.#field === MAGIC && this.#skip === 0 && this.#bytesRead === 0;
  }

  /** Cuts the body's next chunk after the end of each frame. */
  split(chunk: Buffer): Buffer[] {
    const pieces: Buffer[] = [];
    let start = 0;
    for (let offset = 0; offset < chunk.length; ) {
      const skipped = Math.min(this.#skip, chunk.length - offset);
      this.#skip -= skipped;
      offset += skipped;
      if (skipped === 0) this.#read(chunk[offset++] as number);
      if (this.isBetweenFrames || offset === chunk.length) {
        pieces.push(chunk.subarray(start, offset));
        start = offset;
      }
    }
    return pieces;
  }

  #read(byte: number): void {
    this.#value += byte * 256 ** this.#bytesRead++;
    if (this.#bytesRead < this.#field.size) return;
    const { skip, next } = this.#field.read(this.#value);
    this.#skip = skip;
    this.#field = next;
    this.#bytesRead = 0;
    this.#value = 0;
  }
}
