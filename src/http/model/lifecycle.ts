import type { AsyncLocalStorage } from "node:async_hooks";

/** Something that closes with its context: a socket, a stream, a request under way or a poll. */
export interface Closable {
  close(): void | Promise<void>;
}

/** A server that `Context.serve` or `Context.spawn` started. */
export interface ManagedServer extends Closable {
  readonly origin: string;
  /** If the server has exited unasked, tells how it ended and what it last printed. */
  crashReport?(): Promise<{ summary: string; output: string } | undefined>;
  /** What a spawned server has printed lately. */
  readonly output?: string;
  /** Marks this moment in the output. The result gives what has been printed since, redacted. */
  watchOutput?(): () => Promise<string>;
}

/** What all copies of a context share. After `close` it is empty, and can be used again. */
export class Lifecycle {
  readonly open = new Set<Closable>();
  readonly cleanUps: (() => unknown)[] = [];
  server: ManagedServer | undefined;
  /** While a middleware runs without yielding, the depth of any call that it starts. */
  nesting = 0;
  /** Goes up with each `close`, so that work which holds nothing open can still see that it was cancelled. */
  generation = 0;
  /** Runs that have not left yet, each as the function that sends it. */
  readonly #departures: (() => void)[] = [];
  #closing: Promise<unknown[]> | undefined;
  /** Tells whether the running code was called by a clean-up, even after an `await`. */
  #inCleanUp: AsyncLocalStorage<true> | undefined;

  /** Calls `depart` once the running code has yielded, or when `close` starts if that is sooner. */
  departSoon(depart: () => void): void {
    this.#departures.push(depart);
    void Promise.resolve().then(() => this.#departures.shift()?.());
  }

  /**
   * Resolves to the errors that the clean-ups threw. A second, overlapping call waits for the first and reports none.
   */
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
    // A run that was made before `close` goes out before the clean-ups.
    for (const depart of this.#departures.splice(0)) depart();
    const failures: unknown[] = [];
    const attempt = async (step: () => unknown): Promise<void> => {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    };
    while (this.cleanUps.length > 0) await attempt(() => this.#start(this.cleanUps.pop() as () => unknown));
    // An enabled `AsyncLocalStorage` slows every promise in the process.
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
