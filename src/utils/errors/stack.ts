/** A public function that the user called. */
export type EntryPoint = (...parameters: never[]) => unknown;

/** Drops our own frames from the stack, so that it starts at the line that called `entry`. */
export function blameCaller<E extends Error>(error: E, entry: EntryPoint): E {
  Error.captureStackTrace(error, entry);
  return error;
}
