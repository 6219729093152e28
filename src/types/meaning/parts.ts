// What a schema's type says about the parts of a value. `Known` is `unknown` outside any schema.
import type { AnyRecord, Flat, Primitive, WithoutAny } from "./narrow.js";

type Objects<Known> = Exclude<Known, Primitive | readonly unknown[]>;
type Arrays<Known> = Extract<Known, readonly unknown[]>;

/** `never` here only means that the schema's type is unreliable, so it becomes `unknown`. */
type OrUnknown<Type> = [Type] extends [never] ? unknown : WithoutAny<Type>;

/** The type of a field. One that the schema does not list was stripped, so its raw value is matched. */
export type FieldOf<Known, Key> = unknown extends Known
  ? unknown
  : OrUnknown<FieldOfEach<Objects<Known>, Spelt<Known, Key>>>;

/** Header names match in any case, and `set-cookie` is the one header with a type of its own. */
type Spelt<Known, Key> =
  Lowercase<Key & string> extends "set-cookie" ? (string extends keyof Known ? "set-cookie" : Key) : Key;

type FieldOfEach<Known, Key> = Known extends unknown
  ? Key extends keyof Known
    ? OrUnknown<Known[Key]> | (string extends keyof Known ? undefined : never)
    : Key extends `${infer Index extends number & keyof Known}`
      ? Known[Index] | undefined
      : unknown
  : never;

/** What `rest @ ..` binds, which has the stripped fields too. */
export type OtherFields<Known, Keys> = unknown extends Known
  ? AnyRecord
  : string extends Keys
    ? AnyRecord
    : [Objects<Known>] extends [never]
      ? AnyRecord
      : Without<Objects<Known>, Keys>;

type Without<Known, Keys> = Known extends unknown
  ? Flat<
      { [Key in keyof Known as Exclude<Key, Keys>]: WithoutAny<Known[Key]> } & (string extends keyof Known
        ? unknown
        : AnyRecord)
    >
  : never;

/** Any value of a map. Only a record's type covers every key. */
export type EntryOf<Known> = unknown extends Known ? unknown : OrUnknown<EntryOfEach<Objects<Known>>>;

type EntryOfEach<Known> = Known extends unknown ? (string extends keyof Known ? Known[keyof Known] : unknown) : never;

/** The element at an index, or with `number` any element. */
export type ElementOf<Known, Index extends number = number> = unknown extends Known
  ? unknown
  : OrUnknown<ElementOfEach<Arrays<Known>, Index>>;

type ElementOfEach<Known extends readonly unknown[], Index extends number> = Known extends unknown
  ? `${Index}` extends keyof Known
    ? Known[Index]
    : Known[number]
  : never;
