import type { Node } from "../model.js";
import type { Code, Unit } from "./code.js";

/** What a node's code works on. The code falls through where the value matches, and sees the slots as `slots`. */
export interface Target {
  readonly value: Code;
  /** Under a schema, the value as it came. */
  readonly raw?: Code;
  /** Where bindings go. Absent where only the verdict is wanted. */
  readonly record?: Code;
  /** The statement to run on a mismatch. */
  readonly fail: Code;
}

export interface Emitter {
  readonly unit: Unit;
  emit(node: Node, target: Target): Code;
  /** The name of a function `(value, slots, raw)` that gives the node's verdict. */
  verdictFunction(node: Node, hasRaw: boolean): Code;
}
