// Infers the names that a pattern binds, as an intersection of records. `unknown` means that it binds none.

import type { RegexBindings } from "../text/regex-groups.js";
import type * as ast from "../text/syntax.js";
import type { NestedBindings } from "./holes.js";
import type { AllOf, AnyRecord, Narrow } from "./narrow.js";
import type { ElementOf, EntryOf, FieldOf, OtherFields } from "./parts.js";
import type { Resolve } from "./resolve.js";
import type { Held } from "./resolved-nodes.js";
import type { Deeper, Private, Scope } from "./scope.js";
import type { AllowsAbsence, Converts, ScopeInside, ValueOf, YieldOf } from "./value-of.js";
import type { CollectingWord, WrapperWord, Yields } from "./vocabulary.js";

/** `Known` is the type that the enclosing patterns have already established for the value. */
export type BindingsOf<Node, Known, In extends Scope> = In["depth"]["hasMore"] extends false
  ? AnyRecord
  : Node extends ast.Binding<infer Binder extends string, infer Inner>
    ? { [Name in Binder]: Narrow<Present<Known, Inner, In>, ValueOf<Inner, In>> } & BindingsOf<Inner, Known, Deeper<In>>
    : OfForm<Resolve<Node, In>, Known, Deeper<In>>;

type OfForm<Form, Known, In extends Scope> = Form extends ast.Test | ast.Anything
  ? unknown
  : Form extends ast.Struct<infer Fields extends ast.Field[], infer Others>
    ? OfStruct<Fields, Others, Matching<Known, Form, In>, In>
    : Form extends ast.Applied<infer Word, infer Patterns>
      ? OfApplied<Word, Patterns, Known, ScopeInside<Word, In>>
      : Form extends ast.List<infer Elements>
        ? OfElements<Elements, Known, In>
        : Form extends ast.Binding
          ? BindingsOf<Form, Known, In>
          : OfOthers<Form, Known, In>;

/** `Some(_)` has no type of its own, but takes `null` out of a schema's. */
type Present<Known, Node, In extends Scope> = unknown extends Known
  ? Known
  : Resolve<Node, In> extends ast.Applied<WrapperWord<"some">>
    ? Exclude<Known, null | undefined>
    : Known;

type OfOthers<Form, Known, In extends Scope> =
  Form extends ast.Alternatives<infer Patterns>
    ? OfAlternatives<Patterns, Known, In>
    : Form extends ast.Conjunction<infer Patterns>
      ? OfAll<Patterns, Narrow<Known, ValueOf<Form, In>>, In>
      : Form extends ast.Conversion<infer Type, infer Inner>
        ? BindingsOf<Inner, Converted<Type, Known, In>, In> & BindingsOf<Type, Known, Private<In>>
        : Form extends ast.Regex<infer Body>
          ? RegexBindings<Body>
          : [Form, In["isPrivate"]] extends [Held<infer Value, true>, false]
            ? NestedBindings<Value>
            : unknown;

/** Picks the members of a schema's union that the struct can match. */
type Matching<Known, Struct, In extends Scope> = unknown extends Known
  ? Known
  : Narrow<Known, ValueOf<Struct, In, ".">>;

type Converted<Type, Known, In extends Scope> =
  Converts<Type, In> extends true ? YieldOf<Type, In> : Narrow<Known, ValueOf<Type, In>>;

type OfStruct<Fields extends ast.Field[], Others, Known, In extends Scope> = AllOf<OfField<Fields[number], Known, In>> &
  (Others extends false | ast.Anything ? unknown : BindingsOf<Others, OtherFields<Known, Fields[number]["key"]>, In>);

type OfField<Field extends ast.Field, Known, In extends Scope> = Field extends unknown
  ? Field["isOptional"] extends true
    ? (bindings: Optional<BindingsOf<Field["inner"], Exclude<FieldOf<Known, Field["key"]>, undefined>, In>>) => void
    : unknown extends Known
      ? (bindings: BindingsOf<Field["inner"], unknown, In>) => void
      : (bindings: BindingsOf<Field["inner"], Stated<FieldOf<Known, Field["key"]>, Field["inner"], In>, In>) => void
  : never;

/** A field without `?` is present, unless its pattern allows absence. */
type Stated<Known, Inner, In extends Scope> = unknown extends Known
  ? Known
  : AllowsAbsence<Inner, In> extends true
    ? Known
    : Exclude<Known, undefined>;

/** `Before` counts the elements so far. After a `..` it is a plain array, since their indices are no longer known. */
type OfElements<Elements, Known, In extends Scope, Before extends unknown[] = [], SoFar = unknown> = Elements extends [
  infer First,
  ...infer Later,
]
  ? First extends ast.Rest<infer Inner>
    ? OfElements<Later, Known, In, unknown[], SoFar & BindingsOf<Inner, ElementOf<Known>[], In>>
    : OfElements<
        Later,
        Known,
        In,
        [...Before, unknown],
        SoFar & BindingsOf<First, ElementOf<Known, Before["length"]>, In>
      >
  : SoFar;

type OfApplied<Word, Patterns, Known, In extends Scope> = Word extends CollectingWord
  ? Collected<OfArguments<Word, Patterns, Known, In>>
  : OfArguments<Word, Patterns, Known, In>;

type OfArguments<Word, Patterns, Known, In extends Scope> =
  Word extends WrapperWord<"each" | "unordered">
    ? OfAll<Patterns, ElementOf<Known>, In>
    : Word extends WrapperWord<"option">
      ? Optional<OfAll<Patterns, Exclude<Known, null | undefined>, In>>
      : Word extends WrapperWord<"some">
        ? OfAll<Patterns, Exclude<Known, null | undefined>, In>
        : [Word, Patterns] extends [WrapperWord<"map">, [infer Key, infer Inner]]
          ? BindingsOf<Key, KeyType<Key, In>, In> & BindingsOf<Inner, EntryOf<Known>, In>
          : OfAll<Patterns, SeenInside<Word, Known>, In>;

type SeenInside<Word, Known> = Word extends keyof Yields
  ? Yields[Word]
  : Word extends WrapperWord<"like">
    ? Known
    : unknown;

/** A map's keys are numbers only if the key pattern is numeric. A bare binding leaves them as strings. */
type KeyType<Key, In extends Scope> =
  Resolve<Key, In> extends ast.Binding<unknown, infer Inner>
    ? KeyType<Inner, In>
    : Resolve<Key, In> extends ast.Anything
      ? string
      : string | number | bigint;

type OfAll<Patterns, Known, In extends Scope, SoFar = unknown> = Patterns extends [infer First, ...infer Later]
  ? OfAll<Later, Known, In, SoFar & BindingsOf<First, Known, In>>
  : SoFar;

type OfAlternatives<Patterns, Known, In extends Scope, Each extends unknown[] = []> = Patterns extends [
  infer First,
  ...infer Later,
]
  ? OfAlternatives<Later, Known, In, [...Each, [BindingsOf<First, Known, In>]]>
  : MergeAlternatives<Each[number]>;

/**
 * Merges the bindings of alternatives. Each record is wrapped in a tuple, so that `unknown` does not absorb the union.
 */
type MergeAlternatives<Choices> = [NamesIn<Choices>] extends [never]
  ? unknown
  : { [Name in keyof Joined<Choices>]: TypeIn<Choices, Name> };

type NamesIn<Choices> = Choices extends [infer Bindings] ? keyof Bindings : never;

type Joined<Choices> = AllOf<Choices extends [infer Bindings] ? (names: Named<Bindings>) => void : never>;

type Named<Bindings> = { [Name in keyof Bindings]: unknown };

/** If an alternative seems to lack a name, it gets it from a hole whose type does not list it. */
type TypeIn<Choices, Name> = Choices extends [infer Bindings]
  ? Name extends keyof Bindings
    ? Bindings[Name]
    : unknown
  : never;

type Optional<Bindings> = unknown extends Bindings ? unknown : { [Name in keyof Bindings]: Bindings[Name] | undefined };

type Collected<Bindings> = unknown extends Bindings
  ? unknown
  : { [Name in keyof Bindings]: string extends Name ? unknown : Bindings[Name][] };
