import type { Node } from "../model.js";
import { bindersOf, Collector } from "../runtime/records.js";
import type { Context } from "./visit.js";

export interface Collecting {
  /** The context for each element. */
  readonly context: Context;
  keepItem(): void;
  finish(): void;
}

/** Gathers the bindings under `Vec`, `each` and `HashMap` into arrays. */
export function collecting(node: Node, outer: Context): Collecting {
  const { record } = outer;
  const collector = record && new Collector(bindersOf(node), outer.slots);
  return {
    // A type from `typed` is about the whole array, so it does not apply to one element.
    context: { ...outer, record: collector?.item, refinement: undefined },
    keepItem: () => collector?.keepItem(),
    finish: () => record && collector?.writeTo(record),
  };
}
