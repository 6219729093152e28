// The type-level twin of names.ts.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Pattern } from "../pattern/pattern.js";

/** The pattern for a schema whose values have the type `Value`. It binds nothing. */
export interface SchemaPattern<Value = unknown> extends Pattern<Record<never, never>> {
  readonly "~standard": StandardSchemaV1.Props<Value, Value>;
}

/** The patterns of a document's schemas by their words. The keys of `Schemas` are words or the document's names. */
export type SchemaPatterns<Schemas> = string extends keyof Schemas
  ? { readonly [word: string]: SchemaPattern }
  : { readonly [Name in keyof Schemas as WordsFor<`${Name & (string | number)}`>]-?: SchemaPattern<Schemas[Name]> };

type Reserved = "String" | "Number" | "Boolean" | "Vec" | "HashMap" | "Option" | "Some" | "None" | "Ok" | "Err";

type Separators = ["-", "_", ".", " ", ":", "/", "+", ",", "$", "@", "`", "[", "]", "<", ">", "(", ")", "«", "»"];

/** `User_1` may be the word for one of two schemas that clash, or a document's name for `User1`. */
type WordsFor<Name extends string> =
  | (WithoutSeparators<Name, Separators> extends infer Joined extends string ? AsWord<Capitalize<Joined>> : never)
  | (Name extends `${string}_${number}` & Capitalize<Name> ? Name : never);

type AsWord<Joined extends string> = Joined extends Reserved
  ? `${Joined}_`
  : Joined extends `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}`
    ? `_${Joined}`
    : Joined;

type WithoutSeparators<Name extends string, Left> = Name extends `${string}${Separators[number]}${string}`
  ? Left extends [infer Separator extends string, ...infer Others]
    ? JoinedAt<Name, Separator> extends infer Joined extends string
      ? WithoutSeparators<Joined, Others>
      : never
    : Name
  : Name;

type JoinedAt<Name extends string, Separator extends string> = Name extends `${infer Head}${Separator}${infer Tail}`
  ? JoinedAt<`${Head}${Capitalize<Tail>}`, Separator>
  : Name;
