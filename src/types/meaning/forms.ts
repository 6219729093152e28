// The nodes that only resolving a name gives. With the AST's own, they are all that inference has to know.
import type { Anything, List, Rest } from "../text/syntax.js";

/** A value from a hole or a declaration. The bindings of the patterns in it count only where it `Brings` them. */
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

/** What stands behind a variant or a tuple struct: one pattern in parentheses is the value, and more are an array. */
export type Payload<Body> =
  Body extends List<[infer Only]>
    ? Only extends Rest<infer Inner>
      ? Inner extends Anything
        ? Anything
        : Body
      : Only
    : Body;
