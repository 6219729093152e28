import type { BindingsOf } from "./meaning/bindings-of.js";
import type { Flat, Loose } from "./meaning/narrow.js";
import type { AreListed, Scope } from "./meaning/scope.js";
import type { Parse, Tree } from "./text/parse.js";

/** The record that a text binds. */
export type Infer<Text extends string, Layers, Holes> = Text extends unknown
  ? [Parse<Text>, AreListed<Layers>] extends [Tree<infer Root>, true]
    ? Flat<BindingsOf<Root, unknown, Scope<Layers, Holes, []>>>
    : Loose
  : never;

/**
 * The text itself, or in its place the sentence for its syntax error, which the compiler then shows.
 * An index lets text of a generic type through, where a conditional type would wait and refuse it.
 */
export type Checked<Text extends string> =
  | { valid: Text; invalid: Extract<Parse<Text>, string> }[Verdict<Text>]
  // Never met, but the only place from which `Text` can be inferred.
  | (Text extends never ? Text : never);

type Verdict<Text extends string> = Text extends unknown ? (Parse<Text> extends string ? "invalid" : "valid") : never;
