import type { Pattern } from "../pattern/pattern.js";
import type { HoleValue } from "./hole.js";
import type { Infer, ValidText } from "./infer.js";
import type { Parse, Tree } from "./text/parse.js";

/**
 * The type of `match`, and of what `patterns` returns. `Layers` has the objects of declared names, the latest first.
 * Without it, this is any `match`, and nothing is inferred.
 */
// biome-ignore lint/suspicious/noExplicitAny: no other type takes in every list of layers
export interface Match<in out Layers extends readonly object[] = any> {
  /**
   * Makes a pattern. TypeScript cannot read a tag's text, so each name is `unknown` unless a type argument says more.
   * The lint rule `restest/typed-bindings` writes that argument.
   */
  <Bindings = Record<string, unknown>>(text: TemplateStringsArray, ...holes: HoleValue[]): Pattern<Stated<Bindings>>;
  /** Makes a pattern from text with holes such as `$id`. The types of the bindings are inferred from a literal. */
  <Text extends string, const Holes extends HolesOf<Text, Layers>, Known = unknown>(
    text: ValidText<Text>,
    holes?: Holes,
  ): Pattern<Infer<Text, Layers, Holes, Known>> & InferredFromUse<Known>;
  /** A `match` that knows these names too. */
  readonly extend: Patterns<Layers>;
}

/** On a parameter, this tells a pattern that is written as its argument the type of the value that it will match. */
export interface Subject<Known> {
  readonly "~subject"?: Known;
}

/** TypeScript infers `Known` through this, from the parameter that takes the pattern. Anywhere else, it vanishes. */
type InferredFromUse<Known> = IsUnknown<Known> extends true ? unknown : Subject<Known>;

/** Written in place, this test would make TypeScript infer `Known` from the `unknown` in its branch, as a whole pattern. */
type IsUnknown<Type> = unknown extends Type ? true : false;

export type Patterns<Layers extends readonly object[] = []> = <const Names extends NamedValues>(
  names: Names,
) => Match<[Names, ...Layers]>;

/**
 * Stops TypeScript from inferring the bindings from the expected return type. `NoInfer` would too, but it shows in
 * editors.
 */
type Stated<Bindings> = [Bindings][Bindings extends unknown ? 0 : never];

type NamedValues = { readonly [name: string]: HoleValue } | object;

/** Accepts any object, and gives an inline guard the types of the bindings. */
type HolesOf<Text extends string, Layers> =
  | ({ readonly [name: string]: HoleValue } & {
      readonly [Name in GuardOf<Parse<Text>>]: HoleValue<Infer<Text, Layers, unknown>>;
    })
  | object;

type GuardOf<Parsed> = Parsed extends Tree<unknown, infer Guard extends string> ? Guard : never;
