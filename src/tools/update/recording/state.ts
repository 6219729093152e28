// The state that the steps of an observation share.
import type { FilledTemplate } from "../../../compiler/matcher.js";
import type { BindingRecord, Node } from "../../../compiler/model.js";
import { type Setting, settingAt } from "../../../pattern-of/lasting/sample.js";
import type { Fact, Obstacle } from "../protocol.js";
import type { Obstacles } from "./obstacles.js";

/** A value that is being observed, with what is known about where it stands. */
export interface Observed extends Setting {
  readonly value: unknown;
  /** The value before any schema converted it. */
  readonly raw: unknown;
  /** Where its bindings go. */
  readonly record: BindingRecord;
  /** Set where the value is known to match, which spares calling the user's functions again. */
  readonly isMatch?: boolean;
  /** Set where the value is the status of a response. */
  readonly status?: number;
}

/** One pattern, while it looks at one value. */
export interface Observing {
  readonly matcher: FilledTemplate;
  readonly obstacles: Obstacles;
  visit(node: Node, observed: Observed): void;
  note(fact: Fact, node: Node): void;
  /** Notes that the value is wrong for the node as a whole, or what is in the way of replacing the node. */
  replace(node: Node, observed: Observed, obstacle: Obstacle | undefined): void;
  block(obstacle: Obstacle): void;
}

export function partOf(whole: Observed, key: string | number, value: unknown, raw: unknown): Observed {
  return { ...whole, ...settingAt(whole, key), value, raw };
}
