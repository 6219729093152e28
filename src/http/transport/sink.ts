import type { Problem } from "../problem.js";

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
export interface Flow {
  resume(): void;
  stop(): void;
}
