// What a value in a hole means, by its type. The order of the cases is that of src/compiler/holes.ts.
import type { AllOf, AnyRecord, Primitive, WithoutAny } from "./narrow.js";

interface PatternOf<Bindings> {
  (value: unknown): Bindings;
  readonly ensure: unknown;
  readonly names: readonly string[];
}

interface Schema {
  readonly "~standard": { readonly validate: unknown };
}

type Bytes = ArrayBufferView | ArrayBuffer;

// biome-ignore lint/complexity/noBannedTypes: the only type that covers functions and all classes
type Callable = Function;

/** The values that are checked as a whole, unlike arrays and plain objects, which are compared part by part. */
export type Whole = Primitive | Callable | Schema | { asymmetricMatch: unknown } | RegExp | Date | Bytes;

/** Limits how deep inference goes into a value, whose type may be recursive. Each dot is one level. */
type ValueLevels = "........";

/** The type of the values that match. For a schema that is its input, since only `as` converts. */
export type Matched<Held, Depth = ValueLevels> = unknown extends Held
  ? unknown
  : Held extends Primitive
    ? Held extends bigint
      ? number | bigint
      : Exclude<Held, undefined>
    : Held extends Whole
      ? MatchedWhole<Held>
      : [keyof Held, Depth] extends [never, string] | [unknown, ""]
        ? unknown
        : MatchedParts<Held, Depth extends `.${infer Deeper}` ? Deeper : "">;

type MatchedParts<Held, Depth> = Held extends unknown
  ? { -readonly [Key in keyof Held]: Matched<Held[Key], Depth> }
  : never;

type MatchedWhole<Held> = Held extends Schema
  ? SideOf<Held, "input">
  : Held extends Callable
    ? MatchedByFunction<Held>
    : Held extends RegExp
      ? string
      : Held extends Date
        ? string | Date
        : Held extends Bytes
          ? ArrayBufferView | ArrayBuffer
          : unknown;

type MatchedByFunction<Held> = Held extends StringConstructor
  ? string
  : Held extends NumberConstructor
    ? number
    : Held extends BooleanConstructor
      ? boolean
      : Held extends BigIntConstructor
        ? bigint
        : Held extends SymbolConstructor
          ? symbol
          : Held extends ArrayConstructor
            ? unknown[]
            : Held extends ObjectConstructor
              ? AnyRecord
              : Held extends abstract new (
                    ...parameters: never
                  ) => infer Instance
                ? WithoutAny<Instance, "">
                : // biome-ignore lint/suspicious/noExplicitAny: a guard's type has to fit its parameter, whatever that is
                  Held extends (value: any) => value is infer Guarded
                  ? WithoutAny<Guarded>
                  : unknown;

type SideOf<Held extends Schema, Side extends string> = Held["~standard"] extends { readonly types?: infer Types }
  ? NonNullable<Types> extends Readonly<Record<Side, infer Type>>
    ? WithoutAny<Type>
    : unknown
  : unknown;

/** Whether it may be a schema that converts its input. A pattern is a schema too, but returns the value unchanged. */
export type MayConvert<Held> = unknown extends Held
  ? true
  : [Exclude<Extract<Held, Schema>, PatternOf<unknown>>] extends [never]
    ? false
    : true;

/** What it yields under `as`, as a struct's name and in `typed`. */
export type Yielded<Held> = unknown extends Held
  ? unknown
  : Held extends Schema
    ? SideOf<Held, "output">
    : Matched<Held>;

/** The bindings of the patterns in it, or `unknown` for none. */
export type NestedBindings<Held, Depth = ValueLevels> = unknown extends Held
  ? unknown
  : Held extends Whole
    ? Held extends PatternOf<infer Bindings>
      ? WithoutAny<Bindings>
      : unknown
    : Depth extends `.${infer Deeper}`
      ? Held extends readonly unknown[]
        ? number extends Held["length"]
          ? Unsure<NestedBindings<Held[number], Deeper>>
          : BroughtByParts<Held, keyof Held & `${number}`, Deeper>
        : string extends keyof Held
          ? Unsure<NestedBindings<Held[keyof Held], Deeper>>
          : BroughtByParts<Held, keyof Held, Deeper>
      : unknown;

/** An array or a record may hold any number of patterns, so it is not known which names they bind. */
type Unsure<Bindings> = unknown extends Bindings ? unknown : [Bindings] extends [never] ? unknown : AnyRecord;

type BroughtByParts<Held, Keys extends keyof Held, Depth> = AllOf<
  Keys extends unknown ? (bindings: NestedBindings<Held[Keys], Depth>) => void : never
>;
