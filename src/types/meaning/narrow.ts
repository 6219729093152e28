// Combines the types that several tests establish for one value.

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/**
 * An object with any fields. The `infer` hides this alias's name, which a user's declaration file could not refer to.
 */
export type AnyRecord = Record<string, unknown> extends infer Unnamed ? Unnamed : never;

/** Flattens an intersection into one anonymous object type, which editors and declaration files print in full. */
export type Flat<Parts> = Parts extends unknown ? { [Key in keyof Parts]: Parts[Key] } : never;

/**
 * The intersection of the parameter types of a union of functions.
 * Inferring one parameter from all of them needs no loop, and `object` spares the check of each.
 */
export type AllOf<Functions> = [Functions] extends [object | ((part: infer All) => void)] ? All : never;

/** A type from a schema or a type guard, without the `any` that would switch checks off. Other types keep their names. */
export type WithoutAny<Type, Depth = "......"> = unknown extends Type
  ? unknown
  : true extends HasAny<Type, Depth>
    ? Type extends object
      ? { [Key in keyof Type]: WithoutAny<Type[Key], Depth extends `.${infer Deeper}` ? Deeper : ""> }
      : Type
    : Type;

type HasAny<Type, Depth> = 0 extends 1 & Type
  ? true
  : Depth extends `.${infer Deeper}`
    ? Type extends Primitive | Date | ((...parameters: never) => unknown)
      ? false
      : HasAny<Type extends readonly (infer Element)[] ? Element : Type[keyof Type], Deeper>
    : false;

/**
 * Narrows `Known` by a test that the value has passed. An object keeps its known type, because under a schema the test
 * may have seen fields that were then stripped. If the two types seem to exclude each other, `Known` is kept.
 */
export type Narrow<Known, Tested> = unknown extends Known
  ? Tested
  : unknown extends Tested
    ? Known
    : [Overlap<Known, Tested>] extends [never]
      ? Known
      : Overlap<Known, Tested>;

type Overlap<Known, Tested> = Known extends Primitive
  ? PrimitiveOverlap<Known, Tested>
  : Tested extends Primitive
    ? Tested extends Known
      ? Tested
      : never
    : Known extends readonly unknown[]
      ? Tested extends readonly unknown[]
        ? unknown[] extends Known
          ? Tested
          : Known
        : never
      : Tested extends readonly unknown[]
        ? never
        : true extends ClashingFields<Known, Tested>
          ? never
          : Known;

// An intersection alone would not do: it is empty for an enum's member and the literal that equals it.
type PrimitiveOverlap<Known, Tested> = Known extends Tested
  ? Known
  : Tested extends Primitive
    ? Tested extends Known
      ? Tested
      : Known & Tested
    : never;

/** Tells the members of a union apart, by fields of primitive types. */
type ClashingFields<Known, Tested> = {
  [Key in keyof Known & keyof Tested]-?: Clash<Known[Key], Tested[Key]>;
}[keyof Known & keyof Tested];

type Clash<Known, Tested> = [Known | Tested] extends [Exclude<Primitive, bigint>]
  ? [PrimitiveOverlap<Known, Tested>] extends [never]
    ? true
    : false
  : false;

/** A value that has passed two tests. An enum's member and its literal make the intersection empty. */
export type Both<First, Second> = [First | Second] extends [AnyRecord]
  ? [First & Second] extends [never]
    ? First
    : Flat<First & Second>
  : Narrow<First, Second>;
