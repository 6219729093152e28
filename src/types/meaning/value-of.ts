// The type of the values that a pattern matches.

import type { Parse, Tree } from "../text/parse.js";
import type * as ast from "../text/syntax.js";
import type { Matched, MayConvert, Yielded } from "./holes.js";
import type { AnyRecord, Both, Flat } from "./narrow.js";
import type { Resolve } from "./resolve.js";
import type { DeclaredText, Held } from "./resolved-nodes.js";
import type { Deeper, Open, Scope } from "./scope.js";
import type { Demands, ExactWord, TestOrViewWord, WrapperWord } from "./vocabulary.js";

/** Limits how deep object types nest. Past ten levels, a declaration file would print the rest as `any`. */
type ObjectLevels = "..........";

export type ValueOf<Node, In extends Scope, Depth = ObjectLevels> = In["depth"]["hasMore"] extends false
  ? unknown
  : FormValue<Resolve<Node, In>, Deeper<In>, Depth>;

type FormValue<Form, In extends Scope, Depth> =
  Form extends ast.Test<infer Type>
    ? Type
    : Form extends ast.Anything
      ? unknown
      : Form extends ast.Binding<unknown, infer Inner>
        ? ValueOf<Inner, In, Depth>
        : Form extends ast.Applied<infer Word, infer Patterns>
          ? AppliedValue<Word, Patterns, In, Depth>
          : Form extends ast.Struct<infer Fields extends ast.Field[], infer Others>
            ? StructValue<Fields[number], Others, In, Depth>
            : Form extends ast.List<infer Elements>
              ? ListValue<Elements, In, Depth>
              : Form extends ast.Alternatives<(infer Choice)[]>
                ? ValueOfAny<Choice, In, Depth>
                : OtherValue<Form, In, Depth>;

type OtherValue<Form, In extends Scope, Depth> =
  Form extends Held<infer Value>
    ? Matched<Value>
    : Form extends ast.Regex
      ? string
      : Form extends ast.Range<infer From, infer To>
        ? RangeValue<From | To, In>
        : Form extends ast.Conjunction<infer Patterns>
          ? ValueOfAll<Patterns, In, Depth>
          : Form extends ast.Conversion<infer Type, infer Inner>
            ? Converts<Type, In> extends true
              ? ValueOf<Type, In, Depth>
              : Both<ValueOf<Type, In, Depth>, ValueOf<Inner, In, Depth>>
            : Form extends ast.Negation<infer Inner>
              ? Demanded<Resolve<Inner, In>, In>
              : Form extends ast.Inequality<infer Operand>
                ? KindOf<ValueOf<Operand, In, "">>
                : Form extends DeclaredText<infer Word, infer Text extends string, infer Layers>
                  ? DeclaredValue<Word, Text, Layers, In, Depth>
                  : unknown;

type ValueOfAny<Choices, In extends Scope, Depth> = Choices extends unknown ? ValueOf<Choices, In, Depth> : never;

type ValueOfAll<Patterns, In extends Scope, Depth, SoFar = unknown> = Patterns extends [infer First, ...infer Others]
  ? ValueOfAll<Others, In, Depth, Both<SoFar, ValueOf<First, In, Depth>>>
  : SoFar;

type AppliedValue<Word, Patterns, In extends Scope, Depth> = Word extends TestOrViewWord
  ? Demands[Word]
  : Word extends WrapperWord<"unordered">
    ? Word extends ExactWord
      ? ArrayOf<Patterns extends (infer Choice)[] ? ValueOfAny<Choice, In, Depth> : unknown>
      : unknown[]
    : Patterns extends [...unknown[], infer Inner]
      ? WrapperValue<Word, ValueOf<Inner, ScopeInside<Word, In>, Depth>>
      : unknown;

export type ScopeInside<Word, In extends Scope> = Word extends WrapperWord<"like"> ? Open<In> : In;

/** The type that a function or a generic matches, given that of its last pattern. An unknown word fails at run time. */
type WrapperValue<Word, Inner> =
  Word extends WrapperWord<"each">
    ? Inner[]
    : Word extends WrapperWord<"map">
      ? Record<string, Inner>
      : Word extends WrapperWord<"option">
        ? Inner | null | undefined
        : Word extends WrapperWord<"some">
          ? Exclude<Inner, null | undefined>
          : Word extends WrapperWord<"like">
            ? Inner
            : unknown;

type ArrayOf<Element> = Element[] extends infer Elements ? Elements : never;

type ListValue<Elements, In extends Scope, Depth, Done extends unknown[] = []> = Elements extends [
  infer First,
  ...infer Others,
]
  ? ListValue<
      Others,
      In,
      Depth,
      First extends ast.Rest ? [...Done, ...unknown[]] : [...Done, ValueOf<First, In, Depth>]
    >
  : Done;

type StructValue<Fields extends ast.Field, Others, In extends Scope, Depth> = Depth extends `.${infer Less}`
  ? Flat<
      { [Each in Fields as KeyIf<Each, false, In>]: ValueOf<Each["inner"], In, Less> } & {
        [Each in Fields as KeyIf<Each, true, In>]?: ValueOf<Each["inner"], In, Less>;
      } & (Others | In["isOpen"] extends false ? (string extends Fields["key"] ? AnyRecord : unknown) : AnyRecord)
    >
  : AnyRecord;

type KeyIf<Field extends ast.Field, IsOptional, In extends Scope> = string extends Field["key"]
  ? never
  : (Field["isOptional"] extends true ? true : AllowsAbsence<Field["inner"], In>) extends IsOptional
    ? Field["key"] & string
    : never;

/** Whether a field with this pattern may be left out, as far as the types can tell. */
export type AllowsAbsence<Node, In extends Scope> =
  Resolve<Node, In> extends infer Form
    ? Form extends ast.Binding<unknown, infer Inner>
      ? AllowsAbsence<Inner, In>
      : Form extends ast.Anything | ast.Struct | ast.List | ast.Negation | ast.Applied<WrapperWord<"some" | "each">>
        ? false
        : undefined extends ValueOf<Form, In, "">
          ? true
          : false
    : never;

/** A range with an open end accepts integers of any size, so it may match a `bigint`. */
type RangeValue<Ends, In extends Scope> =
  ValueOfAny<Exclude<Ends, false>, In, ""> extends infer Bounds
    ? unknown extends Bounds
      ? unknown
      : Widened<Bounds, false extends Ends ? bigint : never>
    : never;

/** `!= 7` matches any other number, however large. */
type KindOf<Value> = unknown extends Value
  ? unknown
  : Value extends string
    ? string
    : Value extends boolean
      ? boolean
      : number | bigint;

type Widened<Bound, Beyond> = Bound extends number ? number | Beyond : Bound extends string ? string : Bound;

/** Some forms demand their kind of value even under `!`. */
type Demanded<Form, In extends Scope> = Form extends ast.Regex
  ? string
  : Form extends ast.Range<infer From, infer To>
    ? RangeValue<From | To | false, In>
    : Form extends ast.Inequality
      ? ValueOf<Form, In>
      : Form extends ast.Applied<infer Word extends keyof Demands>
        ? Demands[Word]
        : unknown;

/**
 * A recursive name is expanded only once inside itself, because an infinite type cannot be written to a declaration
 * file.
 */
type DeclaredValue<
  Word,
  Text extends string,
  Layers,
  In extends Scope,
  Depth,
> = In["entered"] extends infer Entered extends unknown[]
  ? Entered extends { length: 8 }
    ? unknown
    : Word extends Repeated<Entered>
      ? unknown
      : RootValue<Parse<Text>, Scope<Layers, unknown, [Word, ...Entered], true, In["depth"], false>, Depth>
  : never;

type Repeated<Words> = Words extends [infer First, ...infer Others]
  ? (First & Others[number]) | Repeated<Others>
  : never;

type RootValue<Parsed, In extends Scope, Depth> = Parsed extends Tree<infer Root> ? ValueOf<Root, In, Depth> : unknown;

/** Whether a schema stands in this type, alone or inside generics. */
export type Converts<Type, In extends Scope> =
  Resolve<Type, In> extends infer Form
    ? Form extends Held<infer Value>
      ? MayConvert<Value>
      : Form extends ast.Applied<WrapperWord<"each" | "map" | "option">, [...unknown[], infer Inner]>
        ? Converts<Inner, In>
        : false
    : never;

/** The output of a type that contains a schema. */
export type YieldOf<Type, In extends Scope> =
  Resolve<Type, In> extends infer Form
    ? Form extends ast.Applied<infer Word, [...unknown[], infer Inner]>
      ? WrapperValue<Word, YieldOf<Inner, In>>
      : Yielded<Form extends Held<infer Value> ? Value : unknown>
    : never;
