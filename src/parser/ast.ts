import type { Span } from "../lexer/source.js";
import type { HoleKey } from "../lexer/words.js";

/** A pattern as it was written. Names mean nothing yet: the compiler tells a type from a binding. */
export type Syntax =
  | Literal
  | Interpolation
  | RegexLiteral
  | Hole
  | Name
  | Binding
  | Cast
  | Range
  | Alternatives
  | Conjunction
  | Negation
  | Inequality
  | List
  | Struct
  | Call
  | Generic
  | Todo
  | Guard;

type Scalar = null | boolean | number | bigint | string;

interface Located {
  readonly span: Span;
}

export interface Literal extends Located {
  readonly kind: "literal";
  readonly value: Scalar;
  /** A number's own spelling, such as `0xff`. */
  readonly spelling?: string;
  readonly singleQuoted?: boolean;
}

/** A string with holes in it. */
export interface Interpolation extends Located {
  readonly kind: "interpolation";
  readonly parts: readonly (string | Hole)[];
}

export interface RegexLiteral extends Located {
  readonly kind: "regex";
  readonly body: string;
  readonly flags: string;
}

export interface Hole extends Located {
  readonly kind: "hole";
  readonly key: HoleKey;
}

/** `_`, `x`, `Uuid` or `Role::Admin`. */
export interface Name extends Located {
  readonly kind: "name";
  readonly path: readonly string[];
}

/** The name that a binding gives. */
export interface Binder extends Located {
  readonly name: string;
  /** The name as written, including any `ref`, `mut` or `r#`. */
  readonly spelling: string;
}

/** A form that is always a binding, unlike a bare name: `x @ p`, `ref x`, `r#x`, or a field's shorthand. */
export interface Binding extends Located {
  readonly kind: "binding";
  readonly binder: Binder;
  readonly pattern?: Syntax;
}

/** `x as T`. */
export interface Cast extends Located {
  readonly kind: "cast";
  readonly binder: Binder;
  readonly type: Name | Generic | Hole;
}

export type Atom = Literal | Interpolation | Hole | Name | List;

export interface Range extends Located {
  readonly kind: "range";
  readonly from?: Atom;
  readonly to?: Atom;
  readonly inclusive: boolean;
}

export interface Alternatives extends Located {
  readonly kind: "alternatives";
  readonly patterns: readonly Syntax[];
}

export interface Conjunction extends Located {
  readonly kind: "conjunction";
  readonly patterns: readonly Syntax[];
}

export interface Negation extends Located {
  readonly kind: "negation";
  readonly pattern: Syntax;
}

/** `!= x`. */
export interface Inequality extends Located {
  readonly kind: "inequality";
  readonly operand: Atom;
}

/** `..` or `name @ ..`. */
export interface Rest extends Located {
  readonly kind: "rest";
  readonly binder?: Binder;
}

export type Element = Syntax | Rest;

export interface List extends Located {
  readonly kind: "list";
  readonly bracket: "[" | "(";
  /** Whether it stands for an array in a hole, and so was never written as text. */
  readonly isValue?: boolean;
  readonly elements: readonly Element[];
}

export interface Field extends Located {
  readonly kind: "field";
  readonly key: string | Interpolation | Hole;
  readonly optional: boolean;
  /** Whether the key is also the pattern's binder, as in `id`, `id @ p` and `id as T`. */
  readonly shorthand: boolean;
  readonly pattern: Syntax;
}

export interface Struct extends Located {
  readonly kind: "struct";
  readonly head?: Name | Hole;
  readonly bracket: "{" | "<";
  readonly fields: readonly Field[];
  readonly rest?: Rest;
}

/** `Some(p)`, `each(p)`, `Shape::Pair(p, q)`. */
export interface Call extends Located {
  readonly kind: "call";
  readonly head: Name | Hole;
  readonly elements: readonly Element[];
}

export const GENERICS = ["Vec", "HashMap", "Option"] as const;

export interface Generic extends Located {
  readonly kind: "generic";
  readonly name: (typeof GENERICS)[number];
  readonly parameters: readonly Syntax[];
}

/** `todo!()`. */
export interface Todo extends Located {
  readonly kind: "todo";
}

export interface Guard extends Located {
  readonly kind: "guard";
  readonly pattern: Syntax;
  readonly condition: Hole;
}

/** Whether it is an open range that could be mistaken for the `..` of a slice: `2..`, `..5`, `x @ 2..`. */
export function looksLikeRest(syntax: Syntax): boolean {
  if (syntax.kind === "binding") return syntax.pattern !== undefined && looksLikeRest(syntax.pattern);
  return syntax.kind === "range" && (!syntax.to || (!syntax.from && !syntax.inclusive));
}
