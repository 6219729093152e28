// What a name or a hole refers to, as in src/compiler/analysis/resolve-name.ts and calls.ts.
import type * as ast from "../text/syntax.js";
import type { IsCapitalised } from "../text/words.js";
import type { Whole } from "./holes.js";
import type { DeclaredText, Held, Payload } from "./resolved-nodes.js";
import type { Declaration, Lookup, Scope } from "./scope.js";
import type { Variant, Wrapped } from "./variants.js";
import type { BuiltInTypes, ConstantType, OwnsConstants, WrapperWord } from "./vocabulary.js";

/** Resolves the name, hole or head at the top of a node. Its children are resolved later, when they are visited. */
export type Resolve<Node, In extends Scope> =
  Node extends ast.Name<infer Owner, infer Word>
    ? Member<Owner, Word, false, In>
    : Node extends ast.Hole<infer Key>
      ? Held<Key extends keyof In["holes"] ? In["holes"][Key] : unknown, true>
      : Node extends ast.Headed<infer Head, infer Body>
        ? Head extends ast.Name<infer Owner, infer Word>
          ? Member<Owner, Word, Body, In>
          : Converted<Head, Body>
        : Node;

type Converted<Type, Body> = Body extends false
  ? Type
  : Payload<Body> extends infer Inner
    ? ast.Conversion<Type, Inner>
    : never;

type Member<Owner, Word, Body, In extends Scope> = Owner extends ""
  ? Plain<Word, Body, In>
  : Lookup<Owner, In["layers"]> extends Declaration<infer Definition>
    ? unknown extends Definition
      ? Converted<Held<unknown, false>, Body>
      : [Definition] extends [{ readonly "~variants": infer Options }]
        ? Resolve<Variant<Word, Body, Options>, In>
        : [Owner, Definition] extends ["Option" | "Result", Whole]
          ? BuiltIn<Word, Body>
          : Converted<Held<Word extends keyof Definition ? Definition[Word] : unknown, false>, Body>
    : Owner extends "Option" | "Result"
      ? BuiltIn<Word, Body>
      : Owner extends OwnsConstants
        ? ast.Test<ConstantType<Owner, Word>>
        : IsCapitalised<Owner> extends true
          ? Variant<Word, Body, unknown>
          : Plain<Word, Body, In>;

type Plain<Word, Body, In extends Scope> =
  Lookup<Word, In["layers"]> extends Declaration<infer Definition, infer Layers>
    ? Converted<Declared<Word, Definition, Layers>, Body>
    : BuiltIn<Word, Body>;

type Declared<Word, Definition, Layers> = unknown extends Definition
  ? Held<unknown, false>
  : [Definition] extends [string]
    ? DeclaredText<Word, Definition, Layers>
    : [Definition] extends [Whole | readonly unknown[]]
      ? Held<string extends Definition ? unknown : Definition, false>
      : AnyConstant<Definition[keyof Definition]>;

// This is not a bare `Held`, because a set of constants never converts the value.
type AnyConstant<Values> = ast.Alternatives<[Held<Values, false>]>;

type BuiltIn<Word, Body> = Body extends false
  ? Word extends keyof BuiltInTypes
    ? ast.Test<BuiltInTypes[Word]>
    : Word extends "_"
      ? ast.Anything
      : IsCapitalised<Word> extends true
        ? ast.Anything
        : ast.Binding<Word, ast.Anything>
  : Body extends ast.List<infer Elements>
    ? Word extends WrapperWord<"some">
      ? ast.Applied<Word, [Sole<Elements>]>
      : Word extends WrapperWord<"variant">
        ? Wrapped<Word, Sole<Elements>>
        : ast.Applied<Word, Elements>
    : Body;

/** As in Rust, `Some(..)` and `Some(p, ..)` are allowed. */
type Sole<Elements> = Elements extends [ast.Rest, infer Last]
  ? Last
  : Elements extends [infer First, ...unknown[]]
    ? Payload<ast.List<[First]>>
    : ast.Anything;
