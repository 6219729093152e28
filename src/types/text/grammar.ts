// The rules of grammar.md, as types. `At` is the next token, and `Depth` the fuel that is left for going inwards.
import type { Rounds } from "./limits.js";
import type { AnyWord, BoundWord, Built, EndsItem, Expected, IsBindingAhead, Parsed, RestAhead } from "./lookahead.js";
import type { Next } from "./scan.js";
import type * as ast from "./syntax.js";
import type { Stop, Token, TooLarge } from "./token.js";

type GaveUp = Parsed<ast.Anything, TooLarge>;

export type Pattern<At, Depth> = Depth extends `...${infer Deeper}`
  ? Operands<At extends Token<"|"> ? Next<At> : At, Deeper>
  : GaveUp;

/** Alternatives and conjunctions in one loop, which saves a level of nesting. */
type Operands<At, Depth, Choices extends unknown[] = [], Parts extends unknown[] = [], Fuel = Rounds> =
  Operand<At, Depth> extends Parsed<infer Node, infer After>
    ? After extends Token<"|" | "&">
      ? Fuel extends `.${infer Less}`
        ? After extends Token<"&">
          ? Operands<Next<After>, Depth, Choices, [...Parts, Node], Less>
          : Operands<Next<After>, Depth, [...Choices, AllOf<Parts, Node>], [], Less>
        : GaveUp
      : Built<AnyOf<Choices, AllOf<Parts, Node>>, After>
    : never;

type AllOf<Earlier extends unknown[], Last> = Earlier extends [] ? Last : ast.Conjunction<[...Earlier, Last]>;
type AnyOf<Earlier extends unknown[], Last> = Earlier extends [] ? Last : ast.Alternatives<[...Earlier, Last]>;

type Operand<At, Depth> =
  At extends Token<infer Kind, infer Value>
    ? Kind extends "word" | "raw"
      ? IsBindingAhead<At> extends true
        ? Binding<BoundWord<At>, Depth>
        : Term<Atom<At>, Depth>
      : Kind extends StartsAtom
        ? Term<Atom<At>, Depth>
        : Kind extends "{" | "<"
          ? Struct<At, undefined, Depth>
          : Kind extends "[" | "("
            ? List<At, undefined, Depth>
            : Kind extends ".." | "..="
              ? Range<At, undefined>
              : Kind extends "regex"
                ? Built<ast.Regex<Value>, Next<At>>
                : Kind extends "!"
                  ? AfterPrefix<Next<At>, Depth> extends Parsed<infer Inner, infer After>
                    ? Parsed<ast.Negation<Inner>, After>
                    : never
                  : Kind extends "&"
                    ? AfterPrefix<PastMut<Next<At>>, Depth>
                    : Expected<"a pattern", At>
    : never;

type AfterPrefix<At, Depth> = Depth extends `.${infer Deeper}` ? Operand<At, Deeper> : GaveUp;

type PastMut<At> = At extends Token<"word", "mut"> ? (Next<At> extends EndsItem ? At : Next<At>) : At;

type Binding<At, Depth> =
  At extends AnyWord<infer Binder>
    ? Next<At> extends Token<"@">
      ? AfterPrefix<Next<Next<At>>, Depth> extends Parsed<infer Inner, infer After>
        ? Parsed<ast.Binding<Binder, Inner>, After>
        : never
      : CastOrBare<Binder, Next<At>, Depth>
    : never;

type CastOrBare<Binder, At, Depth> =
  At extends Token<"word", "as">
    ? CastType<Next<At>, Depth> extends Parsed<infer Type, infer After>
      ? Parsed<ast.Conversion<Type, ast.Binding<Binder, ast.Anything>>, After>
      : never
    : Parsed<ast.Binding<Binder, ast.Anything>, At>;

type CastType<At, Depth> =
  At extends Token<"word" | "raw" | "::" | "hole">
    ? Atom<At> extends Parsed<ast.Name<unknown, infer Word extends GenericWord>, infer After extends Token<"<">>
      ? Generic<After, Word, Depth>
      : Atom<At>
    : Expected<"a type or a hole after `as`", At>;

type GenericWord = "Vec" | "HashMap" | "Option";

type Term<First, Depth> =
  First extends Parsed<infer Head, infer At extends Token<".." | "..=" | "<" | "{" | "(">>
    ? At extends Token<".." | "..=">
      ? Range<At, Head>
      : Head extends ast.Test
        ? First
        : At extends Token<"(">
          ? List<At, Head, Depth>
          : [Head, At] extends [ast.Name<unknown, infer Word extends GenericWord>, Token<"<">]
            ? Generic<At, Word, Depth>
            : Struct<At, Head, Depth>
    : First;

type StartsAtom = "word" | "raw" | "::" | "number" | "string" | "hole";

type Atom<At> =
  At extends Token<"number" | "string", infer Type>
    ? Built<ast.Test<Type>, Next<At>>
    : At extends Token<"hole", infer Key>
      ? Built<ast.Hole<Key>, Next<At>>
      : Path<At extends Token<"::"> ? Next<At> : At>;

interface Keywords {
  true: true;
  false: false;
  null: null;
}

type Path<At, Owner = "", Fuel = Rounds> =
  At extends AnyWord<infer Word>
    ? Next<At> extends Token<"::">
      ? Fuel extends `.${infer Less}`
        ? Path<Next<Next<At>>, Word, Less>
        : GaveUp
      : Built<Word extends keyof Keywords ? KeywordOrName<Owner, Word> : ast.Name<Owner, Word>, Next<At>>
    : Expected<"a name after `::`", At>;

type KeywordOrName<Owner, Word extends keyof Keywords> = Owner extends ""
  ? ast.Test<Keywords[Word]>
  : ast.Name<Owner, Word>;

type Range<At, From> =
  (Next<At> extends Token<"word", "if"> ? At : Next<At>) extends Token<StartsAtom>
    ? RangeTo<Next<At>, From>
    : At extends Token<"..=">
      ? Next<At> extends Token<StartsAtom>
        ? RangeTo<Next<At>, From>
        : Expected<"the end of the range", Next<At>>
      : From extends undefined
        ? Built<
            ast.Anything,
            Next<At> extends Token<"stop"> ? Next<At> : Stop<"`..` stands only among fields or elements">
          >
        : Built<ast.Range<From, undefined>, Next<At>>;

type RangeTo<At, From> = Atom<At> extends Parsed<infer To, infer After> ? Parsed<ast.Range<From, To>, After> : never;

interface Closers {
  "(": ")";
  "[": "]";
  "{": "}";
  "<": ">";
}

type CloserOf<Opening> = Opening extends Token<infer Kind extends keyof Closers> ? Closers[Kind] : never;

type Generic<Opening, Word, Depth> =
  Elements<Next<Opening>, ">", Depth> extends Parsed<infer Patterns, infer After>
    ? Parsed<ast.Applied<Word, Patterns>, After>
    : never;

/** A slice, a tuple, a group, or with a head a call. */
type List<Opening, Head, Depth> =
  Elements<Next<Opening>, CloserOf<Opening>, Depth> extends Parsed<infer Items, infer After>
    ? Head extends undefined
      ? Opening extends Token<"(">
        ? Built<Parenthesised<Items>, After>
        : Built<Listed<Items>, After>
      : Built<WithHead<Head, Listed<Items>>, After>
    : never;

/** Marks the one element of `(p)`, which `(p,)` does not have. */
interface Lone<Node> {
  lone: Node;
}

type Listed<Items> = Items extends Lone<infer Node> ? ast.List<[Node]> : ast.List<Items>;

type Parenthesised<Items> = Items extends []
  ? ast.Test<null | undefined>
  : Items extends Lone<infer Node>
    ? Node extends ast.Rest
      ? ast.List<[Node]>
      : Node
    : ast.List<Items>;

type WithHead<Head, Body> = Head extends undefined ? Body : ast.Headed<Head, Body>;

type Elements<At, Closer extends string, Depth, Items extends unknown[] = [], Fuel = Rounds> =
  At extends Token<Closer>
    ? Built<Items, Next<At>>
    : Fuel extends `.${infer Less}`
      ? Element<At, Depth> extends Parsed<infer Item, infer After>
        ? After extends Token<",">
          ? Elements<Next<After>, Closer, Depth, [...Items, Item], Less>
          : After extends Token<Closer>
            ? Built<[Closer, Items] extends [")", []] ? Lone<Item> : [...Items, Item], Next<After>>
            : Expected<`\`,\` or \`${Closer}\``, After>
        : never
      : GaveUp;

type Element<At, Depth> =
  RestAhead<At> extends Parsed<infer Inner, infer After> ? Parsed<ast.Rest<Inner>, After> : Pattern<At, Depth>;

type Struct<Opening, Head, Depth> = Fields<Next<Opening>, CloserOf<Opening>, Head, Depth>;

type Fields<At, Closer extends string, Head, Depth, Earlier extends unknown[] = [], Fuel = Rounds> =
  At extends Token<Closer>
    ? Built<WithHead<Head, ast.Struct<Earlier, undefined>>, Next<At>>
    : RestAhead<At> extends Parsed<infer Others, infer After>
      ? (After extends Token<","> ? Next<After> : After) extends infer Last
        ? Last extends Token<Closer>
          ? Built<WithHead<Head, ast.Struct<Earlier, Others>>, Next<Last>>
          : Expected<`\`${Closer}\` after \`..\``, Last>
        : never
      : Fuel extends `.${infer Less}`
        ? Field<At, Closer, Depth> extends Parsed<infer Node, infer After>
          ? After extends Token<"," | Closer>
            ? Fields<After extends Token<","> ? Next<After> : After, Closer, Head, Depth, [...Earlier, Node], Less>
            : Expected<`\`,\` or \`${Closer}\``, After>
          : never
        : GaveUp;

type Field<At, Closer extends string, Depth> =
  At extends Token<"word" | "raw" | "string" | "number" | "hole">
    ? PastQuestion<Next<At>> extends infer Mark extends Token<":">
      ? Pattern<Next<Mark>, Depth> extends Parsed<infer Inner, infer After>
        ? FieldAt<At, Inner, After>
        : never
      : At extends AnyWord
        ? Shorthand<BoundWord<At>, PastQuestion<Next<BoundWord<At>>>, Depth>
        : Expected<"`:` after the key", PastQuestion<Next<At>>>
    : Expected<`a field's name, \`..\` or \`${Closer}\``, At>;

type Shorthand<Word, At, Depth> =
  Word extends AnyWord<infer Binder>
    ? At extends Token<"@">
      ? Pattern<Next<At>, Depth> extends Parsed<infer Inner, infer After>
        ? FieldAt<Word, ast.Binding<Binder, Inner>, After>
        : never
      : CastOrBare<Binder, At, Depth> extends Parsed<infer Inner, infer After>
        ? FieldAt<Word, Inner, After>
        : never
    : never;

type PastQuestion<At> = At extends Token<"?"> ? Next<At> : At;

type FieldAt<Key, Inner, After> =
  KeyOf<Key> extends infer Text
    ? Next<Key> extends Token<"?">
      ? Parsed<ast.Field<Text, true, Inner>, After>
      : Parsed<ast.Field<Text, false, Inner>, After>
    : never;

type KeyOf<Key> =
  Key extends Token<"word" | "raw" | "string" | "number", infer Value extends string | number>
    ? number extends Value
      ? string
      : `${Value}`
    : string;
