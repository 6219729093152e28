// The built-in words, with the type of what each matches.
import type { StatusCode } from "../../status/status-codes.js";
import type { NarrowInteger, WideInteger } from "../text/numbers.js";

type Each<Words extends string, Type> = Record<Words, Type>;

export interface BuiltInTypes
  extends Each<"String" | "string" | "str" | "char" | "Uuid" | "DateTime" | "IsoDate" | "Email" | "Url", string>,
    Each<"bool" | "boolean" | "Boolean", boolean>,
    Each<"number" | "Number" | "f32" | "f64" | NarrowInteger, number>,
    Each<WideInteger, number | bigint> {
  None: null | undefined;
  absent: undefined;
}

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
