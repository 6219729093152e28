import type { HoleValue } from "./hole.js";
import type { Matched, MayConvert, Yielded } from "./meaning/holes.js";
import type { Flat, Narrow } from "./meaning/narrow.js";

/** What `pattern.typed` takes. */
export type TypesFor<Bindings> = { readonly [Name in keyof Bindings]?: HoleValue<Bindings[Name]> } | object;

/** Puts a sentence in the place of each name that the pattern does not bind. */
export type OnlyBound<Bindings, Types> = {
  readonly [Name in Exclude<keyof Types, keyof Bindings>]: `The pattern does not bind \`${Name & string}\``;
};

/** The record of `pattern.typed(types)`. A loose record gives way to the names that are listed. */
export type TypedBindings<Bindings, Types> = string extends keyof Types
  ? Flat<{ [Name in keyof Bindings]: unknown }>
  : Flat<
      { [Name in keyof Bindings as string extends Name ? never : Exclude<Name, keyof Types>]: Bindings[Name] } & {
        -readonly [Name in keyof Types]-?: Refined<Name extends keyof Bindings ? Bindings[Name] : unknown, Types[Name]>;
      }
    >;

/** A type that may have been left out leaves the binding as it was. */
type Refined<Known, Type> =
  | (MayConvert<Type> extends true ? Yielded<Type> : Narrow<Known, Matched<Type>>)
  | (Type extends undefined ? Known : never);
