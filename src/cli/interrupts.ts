import { setImmediate } from "node:timers/promises";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** Thrown once it is safe to stop. The command then ends by this signal, so that a shell stops its script too. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(signal);
  }
}

/** Lets work that must not be cut short finish, and then throws `Interrupted` if a signal came meanwhile. */
export async function deferringSignals<T>(
  work: () => T | Promise<T>,
  onSignal?: (signal: NodeJS.Signals) => void,
): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const listener = (signal: NodeJS.Signals): void => {
    received = signal;
    onSignal?.(signal);
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  try {
    const result = await work();
    // A signal that came during synchronous work is delivered in the next whole turn of the event loop.
    await setImmediate();
    await setImmediate();
    if (received) throw new Interrupted(received);
    return result;
  } finally {
    for (const signal of SIGNALS) process.off(signal, listener);
  }
}
