// The built-in words and constants, as types. The words are derived from the table of forms.
import type { WrapperForm } from "../../compiler/forms/form.js";
import type { Forms, WordsWhere } from "../../compiler/forms/table.js";
import type { StatusCode } from "../../utils/status-codes.js";
import type { DescribedType } from "../../utils/type-data/ts-type.js";
import type { NarrowInteger, WideInteger } from "../text/numbers.js";

/** The words that are a whole pattern, apart from `_`, with the type of what each matches. */
export type BuiltInTypes = {
  [Word in Exclude<WordsWhere<{ matches: unknown }>, "_">]: DescribedType<Forms[Word]["matches"]>;
};

/** For each view, the type of what its pattern sees. */
export type Yields = { [Word in WordsWhere<{ kind: "view" }>]: DescribedType<Forms[Word]["yields"]> };

/** The functions and generics that are lowered to one kind of node. */
export type WrapperWord<Node extends WrapperForm["node"]> = WordsWhere<{ kind: "wrapper"; node: Node }>;

/** The words inside which each name is bound to an array. */
export type CollectingWord = WordsWhere<{ collects: true }>;

/** `unordered`, where each element matches one of the patterns. `contains` says nothing of the other elements. */
export type ExactWord = WordsWhere<{ isExact: true }>;

/** For each function that demands a kind of value even under `!`, the type of such values. */
export type Demands = {
  [Word in WordsWhere<{ demands: object }>]: DescribedType<Forms[Word]["demands"]["type"]>;
};

/** The functions that say no more about the value than what they demand of it. */
export type TestOrViewWord = WordsWhere<{ kind: "test" | "view" }>;

export type OwnsConstants = NarrowInteger | WideInteger | "f32" | "f64" | "char" | "StatusCode";

/** A constant such as `u8::MAX`. As a range's end, one past 2^53 lets a `bigint` in. */
export type ConstantType<Owner, Word> = Owner extends "StatusCode"
  ? (typeof StatusCode)[Word & keyof typeof StatusCode]
  : Owner extends "char"
    ? string
    : Owner extends NarrowInteger
      ? number
      : [Owner, Word] extends [string, "BITS" | "EPSILON" | "MIN_POSITIVE"] | [`u${string}`, "MIN"]
        ? number
        : number | bigint;
