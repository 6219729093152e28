// The types of `pattern.typed`.
import type { HoleValue } from "./hole.js";
import type { Matched, MayConvert, Yielded } from "./meaning/holes.js";
import type { Flat, Narrow } from "./meaning/narrow.js";

/** What `pattern.typed` takes. */
export type TypesFor<Bindings> = { readonly [Name in keyof Bindings]?: HoleValue<Bindings[Name]> } | object;

/** Replaces the type of each name that the pattern does not bind with an error message. */
export type OnlyBound<Bindings, Types> = {
  readonly [Name in Exclude<keyof Types, keyof Bindings>]: `The pattern does not bind \`${Name & string}\``;
};

/** The bindings of `pattern.typed(types)`. If the pattern's own names are unknown, the listed names replace them. */
export type TypedBindings<Bindings, Types> = string extends keyof Types
  ? Flat<{ [Name in keyof Bindings]: unknown }>
  : Flat<
      { [Name in keyof Bindings as string extends Name ? never : Exclude<Name, keyof Types>]: Bindings[Name] } & {
        -readonly [Name in keyof Types]-?: Refined<Name extends keyof Bindings ? Bindings[Name] : unknown, Types[Name]>;
      }
    >;

/** If the entry for a name is optional, the binding may keep its earlier type. */
type Refined<Known, Type> =
  | (MayConvert<Type> extends true ? Yielded<Type> : Narrow<Known, Matched<Type>>)
  | (Type extends undefined ? Known : never);
