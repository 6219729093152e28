import type { Problem } from "../model/problem.js";

/** Takes a body as it arrives. */
export interface Sink {
  /** Returning `false` asks the source to wait until it is resumed. */
  write(chunk: Buffer): boolean;
  end(): void;
}

/** A sink that outlives its exchange, as a stream's does, and so has to be told of a failure. */
export interface StreamSink extends Sink {
  fail(problem: Problem): void;
}

/** A reader's hold on a body that is still arriving. */
export interface FlowControl {
  resume(): void;
  stop(): void;
}

const MOST_LOOSE = 1024;

/** A body's chunks. They are merged as they come, or a body sent byte by byte would take a hundred times its size. */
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
