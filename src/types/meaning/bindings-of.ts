// The names that a pattern binds, as an intersection of records. `unknown` is none.
import type { RegexBindings } from "../text/regex-groups.js";
import type * as ast from "../text/syntax.js";
import type { Held } from "./forms.js";
import type { Brought } from "./holes.js";
import type { Narrow } from "./narrow.js";
import type { ElementOf, EntryOf, FieldOf, OtherFields } from "./parts.js";
import type { Resolve } from "./resolve.js";
import type { Scope } from "./scope.js";
import type { Converts, NamesAbsence, ValueOf, YieldOf } from "./value-of.js";

/** `Known` is what the enclosing patterns have shown of the value. Where it `IsPrivate`, a hole brings no names. */
export type BindingsOf<Node, Known, In extends Scope, IsPrivate = false> =
  Resolve<Node, In> extends infer Form
    ? Form extends ast.Test | ast.Anything
      ? unknown
      : Form extends ast.Binding<infer Binder extends string, infer Inner>
        ? { [Name in Binder]: Narrow<Known, ValueOf<Inner, In>> } & BindingsOf<Inner, Known, In, IsPrivate>
        : Form extends ast.Struct<infer Fields, infer Others>
          ? OfFields<Fields, Others, Matching<Known, Form, In>, In, IsPrivate>
          : Form extends ast.Applied<infer Word, infer Patterns>
            ? OfApplied<Word, Patterns, Known, In, IsPrivate>
            : Form extends ast.List<infer Elements>
              ? OfElements<Elements, Known, In, IsPrivate>
              : OfOthers<Form, Known, In, IsPrivate>
    : never;

type OfOthers<Form, Known, In extends Scope, IsPrivate> =
  Form extends ast.Alternatives<infer Patterns>
    ? OfAlternatives<Patterns, Known, In, IsPrivate>
    : Form extends ast.Conjunction<infer Patterns>
      ? OfAll<Patterns, Narrow<Known, ValueOf<Form, In>>, In, IsPrivate>
      : Form extends ast.Conversion<infer Type, infer Inner>
        ? BindingsOf<Inner, Converted<Type, Known, In>, In, IsPrivate> & BindingsOf<Type, Known, In, true>
        : Form extends ast.Regex<infer Body>
          ? RegexBindings<Body>
          : [Form, IsPrivate] extends [Held<infer Value, true>, false]
            ? Brought<Value>
            : unknown;

/** Picks the members of a schema's union that the struct can match. */
type Matching<Known, Struct, In extends Scope> = unknown extends Known
  ? Known
  : Narrow<Known, ValueOf<Struct, In, ".">>;

type Converted<Type, Known, In extends Scope> =
  Converts<Type, In> extends true ? YieldOf<Type, In> : Narrow<Known, ValueOf<Type, In>>;

type OfFields<Fields, Others, Known, In extends Scope, IsPrivate, Keys = never, SoFar = unknown> = Fields extends [
  ast.Field<infer Key, infer IsOptional, infer Inner>,
  ...infer Later,
]
  ? OfFields<
      Later,
      Others,
      Known,
      In,
      IsPrivate,
      Keys | Key,
      SoFar &
        (IsOptional extends true
          ? Optional<BindingsOf<Inner, Exclude<FieldOf<Known, Key>, undefined>, In, IsPrivate>>
          : BindingsOf<Inner, Stated<FieldOf<Known, Key>, Inner, In>, In, IsPrivate>)
    >
  : Others extends undefined | ast.Anything
    ? SoFar
    : SoFar & BindingsOf<Others, OtherFields<Known, Keys>, In, IsPrivate>;

/** A field without `?` is there, unless its pattern names absence. */
type Stated<Known, Inner, In extends Scope> = unknown extends Known
  ? Known
  : NamesAbsence<Inner, In> extends true
    ? Known
    : Exclude<Known, undefined>;

/** `Before` counts the elements so far. Behind a `..` it is a plain array, since their places are open. */
type OfElements<
  Elements,
  Known,
  In extends Scope,
  IsPrivate,
  Before extends unknown[] = [],
  SoFar = unknown,
> = Elements extends [infer First, ...infer Later]
  ? First extends ast.Rest<infer Inner>
    ? OfElements<Later, Known, In, IsPrivate, unknown[], SoFar & BindingsOf<Inner, ElementOf<Known>[], In>>
    : OfElements<
        Later,
        Known,
        In,
        IsPrivate,
        [...Before, unknown],
        SoFar & BindingsOf<First, ElementOf<Known, Before["length"]>, In, IsPrivate>
      >
  : SoFar;

type OfApplied<Word, Patterns, Known, In extends Scope, IsPrivate> = Word extends "Vec" | "each"
  ? Collected<OfAll<Patterns, ElementOf<Known>, In, IsPrivate>>
  : Word extends "Option"
    ? Optional<OfAll<Patterns, Exclude<Known, null | undefined>, In, IsPrivate>>
    : Word extends "Some"
      ? OfAll<Patterns, Exclude<Known, null | undefined>, In, IsPrivate>
      : [Word, Patterns] extends ["HashMap", [infer Key, infer Inner]]
        ? Collected<BindingsOf<Key, KeyType<Key, In>, In, IsPrivate> & BindingsOf<Inner, EntryOf<Known>, In, IsPrivate>>
        : OfAll<Patterns, Word extends "len" ? number : ElementOf<Known>, In, IsPrivate>;

/** A map reads its keys as numbers for a pattern about numbers, which a mere binding is not. */
type KeyType<Key, In extends Scope> =
  Resolve<Key, In> extends ast.Binding<unknown, infer Inner>
    ? KeyType<Inner, In>
    : Resolve<Key, In> extends ast.Anything
      ? string
      : string | number | bigint;

type OfAll<Patterns, Known, In extends Scope, IsPrivate, SoFar = unknown> = Patterns extends [
  infer First,
  ...infer Later,
]
  ? OfAll<Later, Known, In, IsPrivate, SoFar & BindingsOf<First, Known, In, IsPrivate>>
  : SoFar;

type OfAlternatives<Patterns, Known, In extends Scope, IsPrivate, Each extends unknown[] = []> = Patterns extends [
  infer First,
  ...infer Later,
]
  ? OfAlternatives<Later, Known, In, IsPrivate, [...Each, [BindingsOf<First, Known, In, IsPrivate>]]>
  : United<Each[number]>;

/** `Choices` are records in tuples, where `unknown` does not swallow the others. */
type United<Choices> = [NamesIn<Choices>] extends [never]
  ? unknown
  : { [Name in keyof Joined<Choices>]: TypeIn<Choices, Name> };

type NamesIn<Choices> = Choices extends [infer Bindings] ? keyof Bindings : never;

type Joined<Choices> = (Choices extends [infer Bindings] ? (names: Named<Bindings>) => void : never) extends (
  names: infer All,
) => void
  ? All
  : never;

type Named<Bindings> = { [Name in keyof Bindings]: unknown };

/** An alternative that seems not to bind a name has it from a hole whose type does not say so. */
type TypeIn<Choices, Name> = Choices extends [infer Bindings]
  ? Name extends keyof Bindings
    ? Bindings[Name]
    : unknown
  : never;

type Optional<Bindings> = unknown extends Bindings ? unknown : { [Name in keyof Bindings]: Bindings[Name] | undefined };

type Collected<Bindings> = unknown extends Bindings
  ? unknown
  : { [Name in keyof Bindings]: string extends Name ? unknown : Bindings[Name][] };
