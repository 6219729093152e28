// The nodes that result from resolving a name. Inference works on these and on the nodes of the AST.
import type { Anything, List, Rest } from "../text/syntax.js";

/** A value from a hole or a declaration. `Brings` says whether the patterns in it export their bindings. */
export interface Held<Value = unknown, Brings = boolean> {
  kind: "held";
  value: Value;
  brings: Brings;
}

/** A name that was declared as pattern text. */
export interface DeclaredText<Word = unknown, Text = unknown, Layers = unknown> {
  kind: "text";
  word: Word;
  text: Text;
  layers: Layers;
}

/**
 * The data of a variant or a tuple struct. One pattern in parentheses matches the value itself, and several match an
 * array.
 */
export type Payload<Body> =
  Body extends List<[infer Only]>
    ? Only extends Rest<infer Inner>
      ? Inner extends Anything
        ? Anything
        : Body
      : Only
    : Body;
