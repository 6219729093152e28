import type { AsyncLocalStorage } from "node:async_hooks";

/** A socket, a stream, a request under way or a poll. */
export interface Closable {
  close(): void | Promise<void>;
}

/** A server that `Context.serve` or `Context.spawn` started. */
export interface ManagedServer extends Closable {
  readonly origin: string;
  /** If the server has ended by itself: how, and its last output. */
  crashReport?(): Promise<{ summary: string; output: string } | undefined>;
}

/** What all copies of a context share. After `close` it is empty, and can be used again. */
export class Lifecycle {
  readonly open = new Set<Closable>();
  readonly cleanUps: (() => unknown)[] = [];
  server: ManagedServer | undefined;
  /** Counts the calls of `close` that have ended what was open, so that work between two requests can notice one. */
  generation = 0;
  #closing: Promise<unknown[]> | undefined;
  /** Has a store in whatever a clean-up calls, even after an `await`. */
  #inCleanUp: AsyncLocalStorage<true> | undefined;

  /** Resolves to what the clean-ups threw. A call during another waits for it, and leaves the failures to it. */
  close(): Promise<unknown[]> {
    // A clean-up that closes a copy of its own context would otherwise wait for itself.
    if (this.#inCleanUp?.getStore()) return Promise.resolve([]);
    if (this.#closing) return this.#closing.then(() => []);
    this.#closing = this.#closeAll().finally(() => {
      this.#closing = undefined;
    });
    return this.#closing;
  }

  #start(cleanUp: () => unknown): unknown {
    this.#inCleanUp ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
    return this.#inCleanUp.run(true, cleanUp);
  }

  async #closeAll(): Promise<unknown[]> {
    const failures: unknown[] = [];
    const attempt = async (step: () => unknown): Promise<void> => {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    };
    while (this.cleanUps.length > 0) await attempt(() => this.#start(this.cleanUps.pop() as () => unknown));
    // While it is enabled, every promise in the process is slower.
    this.#inCleanUp?.disable();
    this.#inCleanUp = undefined;
    this.generation++;
    // Newest first, so that a request ends before the socket under it does.
    const open = [...this.open].reverse();
    this.open.clear();
    await Promise.all(open.map((resource) => attempt(() => resource.close())));
    await attempt(() => this.server?.close());
    return failures;
  }
}
