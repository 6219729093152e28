// Flattens a failure into the list that users read from `MatchError.mismatches`.
import { type Failure, type Key, partsOf } from "../compiler/failure.js";

/** One place where a value differs from its pattern. */
export interface Mismatch {
  /** The keys and indexes that lead to this place from the root of the value. */
  readonly path: readonly (string | number)[];
  /** The pattern for that place, as text; `absent` for a field or an element that should not be there. */
  readonly expected: string;
  /** The value at that place, or `undefined` for a missing field or element. */
  readonly actual: unknown;
}

// A cyclic value can fail along more paths than fit in memory, so their total length is limited.
const MOST_PATH_STEPS = 5_000_000;

/** @internal */
export function mismatchesOf(root: Failure): Mismatch[] {
  const mismatches: Mismatch[] = [];
  const path: Key[] = [];
  const open: Iterator<[Key, Failure]>[] = [];
  let steps = 0;
  const enter = (failure: Failure): void => {
    const { reason, expected, value } = failure;
    if (reason) {
      steps += path.length;
      mismatches.push({ path: [...path], expected: expected(), actual: value });
    }
    open.push(partsOf(failure));
  };
  // This uses a loop because a recursive pattern can fail thousands of levels down, which would overflow the stack.
  enter(root);
  for (let siblings = open.at(-1); siblings && steps < MOST_PATH_STEPS; siblings = open.at(-1)) {
    const next = siblings.next();
    if (next.done) {
      open.pop();
      path.pop();
    } else {
      path.push(next.value[0]);
      enter(next.value[1]);
    }
  }
  return mismatches;
}
