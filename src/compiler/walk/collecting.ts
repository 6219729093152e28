import type { Node } from "../model.js";
import { bindersOf, Collector } from "../runtime/records.js";
import type { WalkState } from "./visit.js";

interface Collecting {
  /** The state to walk each element with. */
  readonly state: WalkState;
  keepItem(): void;
  finish(): void;
}

// With this many elements, it is faster to generate code that skips the matching ones than to walk them all.
const MANY = 1000;

/** Gathers the bindings under `Vec`, `each` and `HashMap` into arrays. */
export function collecting(node: Node, count: number, outer: WalkState): Collecting {
  const { record } = outer;
  const collector = record && new Collector(bindersOf(node), outer.slots);
  const maySkipMatches = outer.explaining && !record && count >= MANY;
  const shortcuts = outer.shortcuts ?? (maySkipMatches ? new Map() : undefined);
  return {
    // A type from `typed` is about the whole array, so it does not apply to one element.
    state: { ...outer, record: collector?.item, refinement: undefined, shortcuts },
    keepItem: () => collector?.keepItem(),
    finish: () => record && collector?.writeTo(record),
  };
}
