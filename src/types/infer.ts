import type { BindingsOf } from "./meaning/bindings-of.js";
import type { AnyRecord, Flat } from "./meaning/narrow.js";
import type { AreListed, Scope } from "./meaning/scope.js";
import type { Levels } from "./text/limits.js";
import type { Parse, Tree } from "./text/parse.js";

/** The type of the bindings that a pattern's text returns. `Known` is the type of the value that it matches. */
export type Infer<Text extends string, Layers, Holes, Known = unknown> = Text extends unknown
  ? [Parse<Text>, AreListed<Layers>] extends [Tree<infer Root>, true]
    ? Flat<BindingsOf<Root, Known, ScopeOf<Text, Layers, Holes>>>
    : AnyRecord
  : never;

/** Patterns without holes share one scope, so that TypeScript works out what `Uuid` means only once. */
type ScopeOf<Text, Layers, Holes> = Text extends `${string}$${string}`
  ? Scope<Layers, Holes, [], false, Levels, false>
  : Scope<Layers, unknown, [], false, Levels, false>;

/**
 * The text itself if it is valid, and otherwise its syntax error, which the compiler then shows. It uses an indexed
 * type because a conditional type would be deferred for generic text, and so reject it.
 */
export type ValidText<Text extends string> =
  | { valid: Text; invalid: Extract<Parse<Text>, string> }[Verdict<Text>]
  // This branch is always `never`, but it is the only place from which TypeScript can infer `Text`.
  | (Text extends never ? Text : never);

type Verdict<Text extends string> = Text extends unknown ? (Parse<Text> extends string ? "invalid" : "valid") : never;
