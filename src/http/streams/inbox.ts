import { now, waitAtMost } from "../clock.js";
import type { Problem } from "../model/problem.js";

/** Past this many unread bytes, the source is asked to wait. */
const HIGH_WATER = 1024 * 1024;
/** The approximate memory that a queued message takes besides its text, so that empty messages count too. */
const OVERHEAD = 64;

/** Why no more messages will come. */
export interface Ending {
  readonly problem: Problem;
  /** Who ended the stream on purpose. It is absent if the stream broke. */
  readonly by?: "server" | "test";
}

export type Delivery<Message> =
  | { readonly kind: "message"; readonly message: Message }
  | ({ readonly kind: "end" } & Ending)
  | { readonly kind: "timeout" };

interface Queued<Message> {
  readonly message: Message;
  readonly size: number;
  next?: Queued<Message>;
}

/** Messages that have arrived and not been read. It has one reader at a time. */
export class Inbox<Message> {
  ending: Ending | undefined;
  /** Called when a source that was asked to wait may go on. */
  onRoom: () => void = () => {};
  #first: Queued<Message> | undefined;
  #last: Queued<Message> | undefined;
  #size = 0;
  #wake: (() => void) | undefined;

  get hasRoom(): boolean {
    return this.#size < HIGH_WATER;
  }

  put(message: Message, size: number): void {
    if (this.ending) return;
    const queued = { message, size: size + OVERHEAD };
    if (this.#last) this.#last.next = queued;
    else this.#first = queued;
    this.#last = queued;
    this.#size += queued.size;
    this.#wake?.();
  }

  /** Only the first ending is kept. Messages that came before it can still be read. */
  end(ending: Ending): void {
    this.ending ??= ending;
    this.#wake?.();
  }

  async take(deadline: number): Promise<Delivery<Message>> {
    if (!this.#first && !this.ending) {
      const woken = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      await waitAtMost(deadline - now(), woken);
    }
    const queued = this.#first;
    if (!queued) return this.ending ? { kind: "end", ...this.ending } : { kind: "timeout" };
    this.#first = queued.next;
    if (!this.#first) this.#last = undefined;
    const wasFull = !this.hasRoom;
    this.#size -= queued.size;
    if (wasFull && this.hasRoom) this.onRoom();
    return { kind: "message", message: queued.message };
  }
}
