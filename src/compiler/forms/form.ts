// The types of the rows in the table of built-in forms. Everything else about a form is derived from its row.
import type { TsType } from "../../values/ts-type.js";
import type { Leaf, ValueKind, View } from "../model.js";

export type Form = WordForm | PresenceForm | ViewForm | WrapperForm;

/**
 * Whether users may reuse a built-in word as a name of their own.
 * - `reserved`: users can neither declare it nor bind it.
 * - `declarable`: a name that users declare replaces it, but binding it is an error.
 * - `contextual`: it means the form only where it would otherwise be an error. A new form has to be of this kind, or it
 *   would change the meaning of patterns that people have written.
 */
export type Claim = "reserved" | "declarable" | "contextual";

/** A word that is a whole pattern, such as `u8` or `Uuid`. */
export interface WordForm<Type = unknown> {
  readonly kind: "word";
  readonly claim: Claim;
  readonly matches: TsType<Type>;
  readonly check: Leaf;
}

/** `_`, `absent` and `None`. They decide whether a field may be missing, so they become nodes and not leaves. */
export interface PresenceForm<Type = unknown> {
  readonly kind: "presence";
  readonly claim: Claim;
  readonly matches: TsType<Type>;
  readonly node: "any" | "absent" | "option";
}

/** A function that computes something from the value and matches the result against a pattern, as `len(p)` does. */
export interface ViewForm<Input = unknown, Output = unknown> {
  readonly kind: "view";
  readonly claim: Claim;
  readonly view: View<Input, Output>;
}

/**
 * A function or a generic that matches the value, or its elements, against patterns. `node` is the kind of node that it
 * becomes.
 */
export type WrapperForm = {
  readonly kind: "wrapper";
  readonly claim: Claim;
  readonly brackets: "(" | "<";
  /** The fewest and the most patterns that it takes. */
  readonly arity: readonly [fewest: number, most: number];
  /** What a value has to be even when the form is negated. */
  readonly demands: ValueKind | false;
  /** Whether each name inside is bound to an array, with a value for each element. */
  readonly collects: boolean;
} & (
  | { readonly node: "some" | "variant" | "option" | "map" }
  | { readonly node: "each"; readonly allowsEmpty: boolean }
  | { readonly node: "unordered"; readonly isExact: boolean }
);
