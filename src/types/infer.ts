import type { BindingsOf } from "./meaning/bindings-of.js";
import type { Flat, Loose } from "./meaning/narrow.js";
import type { AreListed, Scope } from "./meaning/scope.js";
import type { Levels } from "./text/limits.js";
import type { Parse, Tree } from "./text/parse.js";

/** The record that a text binds. */
export type Infer<Text extends string, Layers, Holes> = Text extends unknown
  ? [Parse<Text>, AreListed<Layers>] extends [Tree<infer Root>, true]
    ? Flat<BindingsOf<Root, unknown, ScopeOf<Text, Layers, Holes>>>
    : Loose
  : never;

/** Patterns without holes share one scope, so that TypeScript works out what `Uuid` means only once. */
type ScopeOf<Text, Layers, Holes> = Text extends `${string}$${string}`
  ? Scope<Layers, Holes, [], false, Levels>
  : Scope<Layers, unknown, [], false, Levels>;

/**
 * The text itself, or in its place the sentence for its syntax error, which the compiler then shows.
 * An index lets text of a generic type through, where a conditional type would wait and refuse it.
 */
export type ValidText<Text extends string> =
  | { valid: Text; invalid: Extract<Parse<Text>, string> }[Verdict<Text>]
  // Never met, but the only place from which `Text` can be inferred.
  | (Text extends never ? Text : never);

type Verdict<Text extends string> = Text extends unknown ? (Parse<Text> extends string ? "invalid" : "valid") : never;
