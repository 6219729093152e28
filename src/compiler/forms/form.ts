// The types of the rows in the table of built-in forms. Everything else about a form is derived from its row.
import type { Site } from "../../lexer/pattern-error.js";
import type { TsType } from "../../utils/type-data/ts-type.js";
import type { Substring } from "../failure.js";
import type { Fault, Leaf, ValueKind, View } from "../model.js";
import type { BadInput } from "../runtime/bad-input.js";

export type Form = WordForm | PresenceForm | TestForm | ViewForm | WrapperForm;

/**
 * Whether users may reuse a built-in word as a name of their own.
 * - `reserved`: users can neither declare it nor bind it.
 * - `declarable`: a name that users declare replaces it, but binding it is an error.
 * - `contextual`: it means the form only where it would otherwise be an error. A new form has to be of this kind, or it
 *   would change the meaning of patterns that people have written.
 */
type Claim = "reserved" | "declarable" | "contextual";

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

/** A value that a function takes, written out or in a hole. */
export interface Parameter {
  readonly accepts: ValueKind;
  readonly count: "one" | "optional" | "any";
  /** As it would be written, for error messages and generated patterns. */
  readonly example: string;
}

/** A function of values, with no pattern inside it, such as `approx(1.5)`. */
export interface TestForm<Type = unknown> {
  readonly kind: "test";
  readonly claim: Claim;
  readonly parameters: readonly Parameter[];
  /** What a value has to be, also when the form is negated. The check sees no other values. */
  readonly demands: ValueKind<Type>;
  /** `values` fit the parameters. It throws a `PatternError` if they are wrong all the same. */
  check(values: readonly unknown[], site: Site): Test<Type>;
}

export interface Test<Type> {
  test(value: Type): boolean;
  note?(value: Type): string | undefined;
  locate?(value: Type): Fault | undefined;
  readonly substring?: Substring;
}

/** A function that computes something from the value and holds the result to a pattern, as `json(p)` does. */
export interface ViewForm<Input = unknown, Output = unknown> extends View<Input, Output> {
  readonly kind: "view";
  readonly claim: Claim;
  /** The values that come before the patterns, such as a selector. */
  readonly parameters: readonly Parameter[];
  /** How many patterns it takes at most. Each sees a result of its own, and all but the first are optional. */
  readonly patterns: number;
  /** Whether an empty array means that a selector found nothing, which only `[]` may match. */
  readonly selects?: boolean;
  /** Makes the function for the pattern at this position. It throws a `PatternError` for bad `values`. */
  decoder(values: readonly unknown[], site: Site, position: number): Decoder<Input, Output>;
}

interface Decoder<Input, Output> {
  decode(value: Input): Output | BadInput;
  /** For a report: why the result may not be the one that was meant. */
  advice?(value: Input): string | undefined;
}

/** What most views have in common. */
export const SIMPLE_VIEW = { kind: "view", claim: "contextual", parameters: [], patterns: 1 } as const;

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
  | { readonly node: "some" | "variant" | "option" | "map" | "like" }
  | { readonly node: "each"; readonly allowsEmpty: boolean }
  | { readonly node: "unordered"; readonly isExact: boolean }
);
