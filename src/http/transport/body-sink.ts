import type { Problem } from "../model/problem.js";

/** Takes a body as it arrives. */
export interface Sink {
  /** Returning `false` asks the source to wait until it is resumed. */
  write(chunk: Buffer): boolean;
  end(): void;
}

/** The sink of a stream. The exchange has already resolved, so a later failure is reported here. */
export interface StreamSink extends Sink {
  fail(problem: Problem): void;
}

/** Lets a reader resume or stop a body that is still arriving. */
export interface FlowControl {
  resume(): void;
  stop(): void;
}

const MOST_LOOSE = 1024;

/**
 * Collects a body's chunks. It merges them in batches, since a body of one-byte chunks would take a hundred times its
 * size in memory.
 */
export class ByteCollector {
  size = 0;
  #merged: Buffer[] = [];
  #loose: Buffer[] = [];

  add(chunk: Buffer): void {
    this.size += chunk.length;
    if (this.#loose.push(chunk) < MOST_LOOSE) return;
    this.#merged.push(Buffer.concat(this.#loose));
    this.#loose = [];
  }

  bytes(): Buffer {
    const chunks = this.#merged.concat(this.#loose);
    return chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
  }

  clear(): void {
    this.#merged = [];
    this.#loose = [];
  }
}
