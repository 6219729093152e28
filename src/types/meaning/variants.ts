// An enum's variant as the pattern for what serde writes, as in src/compiler/analysis/variants.ts.
import type { Anything, Conversion, Field, Struct, Test } from "../text/syntax.js";
import type { IsCapitalised } from "../text/words.js";
import type { Held, Payload } from "./resolved-nodes.js";

/** `Body` is `false` for a unit variant. */
export type Variant<Word, Body, Options> =
  true extends IsVague<Options>
    ? Conversion<Held<unknown, false>, Body extends false ? Anything : Payload<Body>>
    : Options extends { readonly untagged: true }
      ? Body extends false
        ? Test<null>
        : Payload<Body>
      : Options extends { readonly tag: infer Tag }
        ? Tagged<Field<Tag, false, Test<Renamed<Word, Options>>>, Body, Options>
        : Body extends false
          ? Test<Renamed<Word, Options>>
          : Wrapped<Renamed<Word, Options>, Payload<Body>>;

/** An externally tagged variant, such as `{"Ok": …}`. */
export type Wrapped<Key, Inner> = Struct<[Field<Key, false, Inner>], false>;

type Tagged<TagField, Body, Options> = Body extends false
  ? Struct<[TagField], false>
  : Options extends { readonly content: infer Content }
    ? Struct<[TagField, Field<Content, false, Payload<Body>>], false>
    : Body extends Struct<infer Fields extends unknown[], infer Others>
      ? Struct<[TagField, ...Fields], Others>
      : Struct<[TagField], Payload<Body>>;

/** Whether the options' type is too wide to tell which of them are set. */
type IsVague<Options> = {
  [Key in keyof Options]-?: [Extract<Options[Key], undefined>] extends [never]
    ? boolean extends Options[Key]
      ? true
      : false
    : true;
}[keyof Options];

type Renamed<Word, Options> = Options extends { readonly renameAll: infer Rule }
  ? Spellings<Word & string>[Rule & keyof Spellings<"">]
  : Word;

interface Spellings<Word extends string> {
  lowercase: Lowercase<Word>;
  UPPERCASE: Uppercase<Word>;
  PascalCase: Word;
  camelCase: Uncapitalize<Word>;
  snake_case: Lowercase<Separated<Word, "_">>;
  SCREAMING_SNAKE_CASE: Uppercase<Separated<Word, "_">>;
  "kebab-case": Lowercase<Separated<Word, "-">>;
  "SCREAMING-KEBAB-CASE": Uppercase<Separated<Word, "-">>;
}

type Separated<Word, Separator extends string, Done extends string = ""> = Word extends `${infer First}${infer Rest}`
  ? Separated<
      Rest,
      Separator,
      First extends "_"
        ? `${Done}${Separator}`
        : [IsCapitalised<First>, Done] extends [false, string] | [true, ""]
          ? `${Done}${First}`
          : `${Done}${Separator}${First}`
    >
  : Done;
