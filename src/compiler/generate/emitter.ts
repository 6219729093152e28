import type { Node } from "../model.js";
import type { Code, CodeBuilder } from "./code.js";

/** What a node's code works on. The code falls through where the value matches, and sees `slots` and `root` (Object.prototype). */
export interface Operands {
  readonly value: Code;
  /** Under a schema, the value as it came. */
  readonly raw?: Code;
  /** Where bindings go. Absent where only the verdict is wanted. */
  readonly record?: Code;
  /** The statement to run on a mismatch. */
  readonly fail: Code;
  /** What alternatives have found out together: that a variable is an object, and perhaps one of its fields. */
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
