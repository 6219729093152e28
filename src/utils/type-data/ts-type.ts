// TypeScript types as data, for the tools that print them.
import { quote } from "../text/escape.js";

/**
 * A type as data: the list of a union's members. The constants and functions below keep `Type` in step with that list,
 * so tools can print the same value from which the compiler infers.
 */
export type TsType<Type = unknown> = readonly Member[] & { readonly "~type"?: [Type] };

/** The type that a `TsType` describes. */
export type DescribedType<Data> = Data extends { readonly "~type"?: [infer Type] } ? Type : never;

export type Member =
  /** A keyword, a name, or a literal with the keyword that covers it as its `base`. */
  | { readonly kind: "simple"; readonly text: string; readonly base?: string }
  | { readonly kind: "array"; readonly element: TsType }
  | TupleMember
  | { readonly kind: "intersection"; readonly parts: readonly TsType[] }
  | ObjectMember;

export interface TupleMember {
  readonly kind: "tuple";
  readonly before: readonly TsType[];
  /** The elements after `before` that may be missing. */
  readonly optional?: readonly TsType[];
  readonly rest?: TsType;
  readonly after: readonly TsType[];
}

export interface ObjectMember {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, Property>;
  /** The type of any other field. */
  readonly index?: TsType;
}

export interface Property {
  readonly type: TsType;
  readonly isOptional: boolean;
  readonly doc?: Doc;
}

/** What a doc comment says. The text may be anyone's. */
export interface Doc {
  readonly text: string;
  readonly isDeprecated: boolean;
}

/** Whether it is written as an array or a tuple, or may have one as a part. */
export function mayBeArray({ kind }: Member): boolean {
  return kind !== "simple" && kind !== "object";
}

export function keyword<Type = unknown>(text: string): TsType<Type> {
  return [{ kind: "simple", text }];
}

export function literal(value: string | number | boolean): TsType {
  return [
    { kind: "simple", text: typeof value === "string" ? quote(value) : JSON.stringify(value), base: typeof value },
  ];
}

export function either<First, Second>(first: TsType<First>, second: TsType<Second>): TsType<First | Second> {
  return [...first, ...second];
}

export function arrayOf<Element>(element: TsType<Element>): TsType<Element[]> {
  return [{ kind: "array", element }];
}

export function recordOf<Value>(index: TsType<Value>): TsType<Record<string, Value>> {
  return [{ kind: "object", fields: new Map(), index }];
}

export function objectOf<Fields>(fields: { readonly [Key in keyof Fields]: TsType<Fields[Key]> }): TsType<Fields> {
  const properties = Object.entries<TsType>(fields).map(([key, type]): [string, Property] => [
    key,
    { type, isOptional: false },
  ]);
  return [{ kind: "object", fields: new Map(properties) }];
}

export const UNKNOWN: TsType = keyword("unknown");
export const UNDEFINED: TsType<undefined> = keyword("undefined");
export const NULL: TsType<null> = keyword("null");
export const BOOLEAN: TsType<boolean> = keyword("boolean");
export const STRING: TsType<string> = keyword("string");
export const NUMBER: TsType<number> = keyword("number");
export const NUMERIC: TsType<number | bigint> = either(NUMBER, keyword<bigint>("bigint"));
export const NULLISH: TsType<null | undefined> = either(NULL, UNDEFINED);
export const ANY_ARRAY: TsType<unknown[]> = arrayOf(UNKNOWN);
export const BYTES: TsType<Uint8Array> = keyword("Uint8Array");
export const DATE: TsType<Date> = keyword("Date");
