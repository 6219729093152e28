// Real time, whatever a test runner fakes. The build also binds the inlined undici to these functions.
import timers from "node:timers";

/** The longest delay that a timer can hold, about 25 days. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Vitest fakes `node:timers` too, perhaps before we load. Its fakes lead to their clock, which keeps the originals. */
function real<Name extends keyof typeof timers>(name: Name): (typeof timers)[Name] {
  const { clock } = timers[name] as { clock?: Record<string, (typeof timers)[Name]> };
  return clock?.[`_${name}`] ?? timers[name];
}

export const setTimeout = real("setTimeout");
export const clearTimeout = real("clearTimeout");
export const setInterval = real("setInterval");
export const clearInterval = real("clearInterval");
export const setImmediate = real("setImmediate");
export const clearImmediate = real("clearImmediate");

export function queueMicrotask(task: () => void): void {
  void Promise.resolve().then(task);
}

/** Time that is known to have passed while the clock stood still. */
let unclocked = 0;

/** Milliseconds on a steady clock. Runners fake `Date`, `performance` and `hrtime`, but only Bun fakes this. */
export function now(): number {
  return process.uptime() * 1000 + unclocked;
}

/** Calls `task` when `now()` reaches `deadline`. */
export function setDeadline(deadline: number, task: () => void): NodeJS.Timeout {
  const setAt = now();
  const delay = Math.min(Math.max(Math.ceil(deadline - setAt), 1), LONGEST_DELAY);
  return setTimeout(() => {
    // Under Bun's fake timers every clock stops, and a real timer is the only sign of time passing.
    if (now() === setAt) unclocked += delay;
    task();
  }, delay);
}

/** Waits for `event`, but no longer than `milliseconds`. */
export async function waitAtMost(milliseconds: number, event: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<void>((resolve) => {
    timer = setDeadline(now() + milliseconds, resolve);
  });
  await Promise.race([event, timeUp]);
  clearTimeout(timer);
}
