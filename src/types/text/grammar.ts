// The rules of grammar.md, as types. `At` is the next token, and `Depth` counts down the nesting that is still allowed.
// A type named `After…` continues from the result of another rule. Recursive rules pass their results through `infer …
// extends Parsed`, because TypeScript would otherwise unroll the grammar to check that constraint.
import type { Counter, Iterations } from "./limits.js";
import type {
  AnyWord,
  BoundWord,
  Built,
  EndsItem,
  Expected,
  GaveUp,
  IsBindingAhead,
  IsRestAhead,
  KeywordAt,
  Parsed,
  Past,
  Refused,
} from "./rule-helpers.js";
import type * as ast from "./syntax.js";
import type { Token } from "./tokens.js";

export type Pattern<At extends Token, Depth extends Counter> =
  Operand<Past<"|", At>, Depth["decremented"]> extends infer First extends Parsed
    ? First["after"]["kind"] extends "|" | "&"
      ? AfterOperand<First, Depth["decremented"], [], [], Iterations>
      : First
    : never;

/** Alternatives and conjunctions in one loop, which saves a level of nesting. */
type AfterOperand<
  Latest extends Parsed,
  Depth extends Counter,
  Choices extends unknown[],
  Parts extends unknown[],
  Remaining extends Counter,
> = Latest["after"]["kind"] extends "|" | "&"
  ? Remaining["hasMore"] extends false
    ? GaveUp
    : Operand<Latest["after"]["next"], Depth> extends infer Next extends Parsed
      ? Latest["after"]["kind"] extends "&"
        ? AfterOperand<Next, Depth, Choices, [...Parts, Latest["node"]], Remaining["decremented"]>
        : AfterOperand<Next, Depth, [...Choices, AllOf<Parts, Latest["node"]>], [], Remaining["decremented"]>
      : never
  : Built<AnyOf<Choices, AllOf<Parts, Latest["node"]>>, Latest["after"]>;

type AllOf<Earlier extends unknown[], Final> = Earlier extends [] ? Final : ast.Conjunction<[...Earlier, Final]>;
type AnyOf<Earlier extends unknown[], Final> = Earlier extends [] ? Final : ast.Alternatives<[...Earlier, Final]>;

type Operand<At extends Token, Depth extends Counter> = Depth["hasMore"] extends false
  ? GaveUp
  : At["kind"] extends AnyWord
    ? IsBindingAhead<At> extends true
      ? Binding<BoundWord<At>, Depth>
      : AfterAtom<Path<At, "", Iterations>, Depth>
    : At["kind"] extends StartsAtom
      ? AfterAtom<Atom<At>, Depth>
      : At["kind"] extends "{" | "<"
        ? Struct<At, false, Depth>
        : At["kind"] extends "[" | "("
          ? List<At, false, Depth>
          : At["kind"] extends ".." | "..="
            ? Range<At, false>
            : At["kind"] extends "regex"
              ? Parsed<ast.Regex<At["value"]>, At["next"]>
              : At["kind"] extends "!"
                ? Negation<At["next"], Depth>
                : At["kind"] extends "!="
                  ? Inequality<At["next"]>
                  : At["kind"] extends "&"
                    ? Operand<PastMut<At["next"]>, Depth["decremented"]>
                    : Expected<"a pattern", At>;

type Negation<At extends Token, Depth extends Counter> =
  Operand<At, Depth["decremented"]> extends infer Inner extends Parsed
    ? Parsed<ast.Negation<Inner["node"]>, Inner["after"]>
    : never;

type Inequality<At extends Token> = At["kind"] extends StartsAtom
  ? Unequal<Atom<At>>
  : Expected<"a string, a number or a boolean after `!=`", At>;

type Unequal<To extends Parsed> = Built<ast.Inequality<To["node"]>, To["after"]>;

type PastMut<At extends Token> =
  KeywordAt<At> extends "mut" ? (At["next"]["kind"] extends EndsItem ? At : At["next"]) : At;

type Binding<Word extends Token, Depth extends Counter> = Word["next"]["kind"] extends "@"
  ? Operand<Word["next"]["next"], Depth["decremented"]> extends infer Inner extends Parsed
    ? Parsed<ast.Binding<Word["value"], Inner["node"]>, Inner["after"]>
    : never
  : CastOrBare<Word["value"], Word["next"], Depth>;

type CastOrBare<Binder, At extends Token, Depth extends Counter> =
  KeywordAt<At> extends "as"
    ? CastType<At["next"], Depth["decremented"]> extends infer Type extends Parsed
      ? Parsed<ast.Conversion<Type["node"], ast.Binding<Binder, ast.Anything>>, Type["after"]>
      : never
    : Parsed<ast.Binding<Binder, ast.Anything>, At>;

type CastType<At extends Token, Depth extends Counter> = At["kind"] extends AnyWord | "::" | "hole"
  ? IsGenericAhead<Atom<At>> extends true
    ? Generic<Atom<At>, Depth>
    : Atom<At>
  : Expected<"a type or a hole after `as`", At>;

type IsGenericAhead<Head extends Parsed> = Head["after"]["kind"] extends "<"
  ? Head["node"] extends ast.Name<unknown, "Vec" | "HashMap" | "Option">
    ? true
    : false
  : false;

type AfterAtom<Head extends Parsed, Depth extends Counter> = Head["after"]["kind"] extends
  | ".."
  | "..="
  | "<"
  | "{"
  | "("
  | "!"
  ? Head["after"]["kind"] extends ".." | "..="
    ? Range<Head["after"], Head["node"]>
    : Head["after"]["kind"] extends "!"
      ? Todo<Head, Head["after"]["next"]>
      : Head["node"] extends ast.Test
        ? Head
        : Head["after"]["kind"] extends "("
          ? List<Head["after"], Head["node"], Depth>
          : IsGenericAhead<Head> extends true
            ? Generic<Head, Depth>
            : Struct<Head["after"], Head["node"], Depth>
  : Head;

/** Nothing is known yet about the value at a `todo!()`. */
type Todo<Head extends Parsed, Opening extends Token> =
  Head["node"] extends ast.Name<"", "todo">
    ? [Opening["kind"], Opening["next"]["kind"]] extends ["(", ")"]
      ? Parsed<ast.Anything, Opening["next"]["next"]>
      : Expected<"`()` after `todo!`", Opening>
    : Head;

type StartsAtom = AnyWord | "::" | "number" | "string" | "hole";

type Atom<At extends Token> = At["kind"] extends "number" | "string"
  ? Parsed<ast.Test<At["value"]>, At["next"]>
  : At["kind"] extends "hole"
    ? Parsed<ast.Hole<At["value"]>, At["next"]>
    : Path<Past<"::", At>, "", Iterations>;

type Path<At extends Token, Owner, Remaining extends Counter> = At["kind"] extends AnyWord
  ? At["next"]["kind"] extends "::"
    ? Remaining["hasMore"] extends true
      ? Path<At["next"]["next"], At["value"], Remaining["decremented"]>
      : GaveUp
    : Built<KeywordOrName<Owner, At["value"]>, At["next"]>
  : Expected<"a name after `::`", At>;

interface Keywords {
  true: true;
  false: false;
  null: null;
}

type KeywordOrName<Owner, Word> = Word extends keyof Keywords
  ? Owner extends ""
    ? ast.Test<Keywords[Word]>
    : ast.Name<Owner, Word>
  : ast.Name<Owner, Word>;

type Range<Dots extends Token, From> = `${Dots["kind"] & string}${KeywordAt<Dots["next"]> & string}` extends "..if"
  ? OpenRange<Dots, From>
  : Dots["next"]["kind"] extends StartsAtom
    ? RangeTo<From, Atom<Dots["next"]>>
    : OpenRange<Dots, From>;

type RangeTo<From, To extends Parsed> = Built<ast.Range<From, To["node"]>, To["after"]>;

type OpenRange<Dots extends Token, From> = Dots["kind"] extends "..="
  ? Expected<"the end of the range", Dots["next"]>
  : From extends false
    ? Refused<"`..` stands only among fields or elements. Write `_` for any one value", Dots["next"]>
    : Parsed<ast.Range<From, false>, Dots["next"]>;

/** The pattern for `..` or `name @ ..`. */
type Rest<At extends Token> = At["kind"] extends ".."
  ? Parsed<ast.Anything, At["next"]>
  : Parsed<ast.Binding<At["value"], ast.Anything>, At["next"]["next"]["next"]>;

/** The context shared by all the items between two brackets. */
interface Opened<Head = unknown, Closer extends string = string, Depth extends Counter = Counter> {
  head: Head;
  closer: Closer;
  depth: Depth;
}

type Generic<Head extends Parsed, Depth extends Counter> =
  Head["node"] extends ast.Name<unknown, infer Word>
    ? Elements<Head["after"]["next"], Opened<Word, ">", Depth>, [], Iterations>
    : never;

/** Parses a slice, a tuple or a group, or a call if there is a head. */
type List<Opening extends Token, Head, Depth extends Counter> = Opening["kind"] extends "["
  ? Elements<Opening["next"], Opened<Head, "]", Depth>, [], Iterations>
  : Elements<Opening["next"], Opened<Head, ")", Depth>, [], Iterations>;

type Elements<
  At extends Token,
  In extends Opened,
  Items extends unknown[],
  Remaining extends Counter,
> = At["kind"] extends In["closer"]
  ? Built<Listed<In, Items>, At["next"]>
  : Remaining["hasMore"] extends true
    ? Element<At, In> extends infer Item extends Parsed
      ? Item["after"]["kind"] extends ","
        ? Elements<Item["after"]["next"], In, [...Items, Item["node"]], Remaining["decremented"]>
        : Item["after"]["kind"] extends In["closer"]
          ? Built<GroupedOrListed<In, Items, Item["node"]>, Item["after"]["next"]>
          : Expected<`\`,\` or \`${In["closer"]}\``, Item["after"]>
      : never
    : GaveUp;

type Element<At extends Token, In extends Opened> =
  IsRestAhead<BoundWord<At>> extends true ? AmongElements<Rest<BoundWord<At>>> : Pattern<At, In["depth"]>;

type AmongElements<Others extends Parsed> = Built<ast.Rest<Others["node"]>, Others["after"]>;

/** Without a comma, `(p)` only groups. */
type GroupedOrListed<In extends Opened, Earlier extends unknown[], Final> = In["closer"] extends ")"
  ? [In["head"], Earlier, Extract<Final, ast.Rest>] extends [false, [], never]
    ? Final
    : Listed<In, [...Earlier, Final]>
  : Listed<In, [...Earlier, Final]>;

type Listed<In extends Opened, Items extends unknown[]> = In["closer"] extends ">"
  ? ast.Applied<In["head"], Items>
  : In["head"] extends false
    ? `${In["closer"]}${Items["length"]}` extends ")0"
      ? ast.Test<null | undefined>
      : ast.List<Items>
    : ast.Headed<In["head"], ast.List<Items>>;

type WithHead<Head, Body> = Head extends false ? Body : ast.Headed<Head, Body>;

type Struct<Opening extends Token, Head, Depth extends Counter> = Opening["kind"] extends "{"
  ? Fields<Opening["next"], Opened<Head, "}", Depth>, [], Iterations>
  : Fields<Opening["next"], Opened<Head, ">", Depth>, [], Iterations>;

type Fields<
  At extends Token,
  In extends Opened,
  Earlier extends unknown[],
  Remaining extends Counter,
> = At["kind"] extends In["closer"]
  ? Closed<In, Earlier, false, At>
  : Remaining["hasMore"] extends true
    ? AfterKey<At, At["next"], At["next"]["next"], In, Earlier, Remaining["decremented"]>
    : GaveUp;

/** Most fields are `key: Word,` or `name @ Word,`, which need none of the other rules. */
type AfterKey<
  Key extends Token,
  Mark extends Token,
  Word extends Token,
  In extends Opened,
  Earlier extends unknown[],
  Remaining extends Counter,
> = Word["next"]["kind"] extends ","
  ? Key["kind"] | Word["kind"] extends "word"
    ? Mark["kind"] extends ":" | "@"
      ? Fields<
          Word["next"]["next"],
          In,
          [...Earlier, ShortField<Key["value"], Mark["kind"], KeywordOrName<"", Word["value"]>>],
          Remaining
        >
      : AnyField<Key, In, Earlier, Remaining>
    : AnyField<Key, In, Earlier, Remaining>
  : AnyField<Key, In, Earlier, Remaining>;

type ShortField<Key, Mark, Inner> = Mark extends ":"
  ? ast.Field<Key, false, Inner>
  : ast.Field<Key, false, ast.Binding<Key, Inner>>;

type AnyField<At extends Token, In extends Opened, Earlier extends unknown[], Remaining extends Counter> =
  IsRestAhead<BoundWord<At>> extends true
    ? AfterRest<Rest<BoundWord<At>>, In, Earlier>
    : Field<At, In> extends infer Inner extends Parsed
      ? Inner["after"]["kind"] extends ","
        ? Fields<Inner["after"]["next"], In, WithField<Earlier, BoundWord<At>, Inner["node"]>, Remaining>
        : Inner["after"]["kind"] extends In["closer"]
          ? Closed<In, WithField<Earlier, BoundWord<At>, Inner["node"]>, false, Inner["after"]>
          : Expected<`\`,\` or \`${In["closer"]}\``, Inner["after"]>
      : never;

type AfterRest<Others extends Parsed, In extends Opened, Earlier extends unknown[]> = Closed<
  In,
  Earlier,
  Others["node"],
  Past<",", Others["after"]>
>;

type Closed<In extends Opened, Earlier extends unknown[], Others, At extends Token> = At["kind"] extends In["closer"]
  ? Built<WithHead<In["head"], ast.Struct<Earlier, Others>>, At["next"]>
  : Expected<`\`${In["closer"]}\` after \`..\``, At>;

/** A field's pattern. */
type Field<At extends Token, In extends Opened> = At["kind"] extends AnyWord | "string" | "number" | "hole"
  ? Past<"?", At["next"]>["kind"] extends ":"
    ? Pattern<Past<"?", At["next"]>["next"], In["depth"]>
    : At["kind"] extends AnyWord
      ? Shorthand<BoundWord<At>["value"], Past<"?", BoundWord<At>["next"]>, In["depth"]>
      : Expected<"`:` after the key", Past<"?", At["next"]>>
  : Expected<`a field's name, \`..\` or \`${In["closer"]}\``, At>;

type Shorthand<Binder, At extends Token, Depth extends Counter> = At["kind"] extends "@"
  ? Pattern<At["next"], Depth["decremented"]> extends infer Inner extends Parsed
    ? Parsed<ast.Binding<Binder, Inner["node"]>, Inner["after"]>
    : never
  : CastOrBare<Binder, At, Depth>;

type WithField<Earlier extends unknown[], Key extends Token, Inner> = Key["kind"] extends "word"
  ? Appended<Earlier, Key["value"], Key["next"]["kind"], Inner>
  : Appended<Earlier, KeyOf<Key>, Key["next"]["kind"], Inner>;

type Appended<Earlier extends unknown[], Key, Mark, Inner> = Mark extends "?"
  ? [...Earlier, ast.Field<Key, true, Inner>]
  : [...Earlier, ast.Field<Key, false, Inner>];

type KeyOf<Key extends Token> = Key["kind"] extends "hole"
  ? string
  : number extends Key["value"]
    ? string
    : Key["value"] extends string | number
      ? `${Key["value"]}`
      : string;
