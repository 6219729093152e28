// The interfaces that the code generator's modules share.

import type { Node } from "../model.js";
import { walkVerdict } from "../walk/walk.js";
import type { Code, CodeBuilder } from "./code.js";

/**
 * The inputs of a node's code, which falls through if the value matches. It can also use the variables `slots` and
 * `root` (Object.prototype).
 */
export interface Operands {
  readonly value: Code;
  /** The value before a schema converted it, if one did. */
  readonly raw?: Code;
  /** Where bindings go. Absent where only the verdict is wanted. */
  readonly record?: Code;
  /** The statement to run on a mismatch. */
  readonly fail: Code;
  /**
   * What was checked once for all alternatives: that a variable holds an object, and perhaps the value of one field.
   */
  readonly known?: { readonly object: Code; readonly key?: string; readonly field?: Code };
}

export interface Emitter {
  readonly builder: CodeBuilder;
  /** The keys that the code reads as plain properties, which is right only while Object.prototype lacks them. */
  readonly plainKeys: Set<string>;
  emit(node: Node, operands: Operands): Code;
  /** The name of a function `(value, slots, raw)` that gives the node's verdict. */
  verdictFunction(node: Node, hasRaw: boolean): Code;
}

/** The walk, for generated code. Referring to `walkVerdict` itself would load it, and most patterns never need it. */
export const walkOnDemand: typeof walkVerdict = (...operands) => walkVerdict(...operands);
