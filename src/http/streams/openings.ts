import { queueMicrotask } from "../clock.js";
import type { Exchange } from "../exchange/send.js";
import type { Head } from "../transport/head.js";

/** The streams that one call opened. A middleware may open several, and only the one that it returns stays open. */
export class Openings<Stream> {
  readonly #byHead = new Map<Head | undefined, Stream>();
  readonly #discard: (stream: Stream) => void;
  #isChosen = false;

  constructor(discard: (stream: Stream) => void) {
    this.#discard = discard;
  }

  add(head: Head, stream: Stream): void {
    if (this.#isChosen) queueMicrotask(() => this.#discard(stream));
    else this.#byHead.set(head, stream);
  }

  /** Waits for the call, and gives the stream of its response, if that has one. */
  async choose(performed: Promise<Exchange>): Promise<{ exchange: Exchange; opened: Stream | undefined }> {
    try {
      const exchange = await performed;
      const opened = this.#byHead.get(exchange.received?.head);
      this.#byHead.delete(exchange.received?.head);
      return { exchange, opened };
    } finally {
      this.#isChosen = true;
      for (const stream of this.#byHead.values()) this.#discard(stream);
    }
  }
}
