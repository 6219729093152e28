// The AST of src/parser, as types. The nodes are interfaces, because TypeScript compares those by their arguments
// alone. Here and in the parser, a missing part is `false`, since without `strictNullChecks` `undefined` extends every
// type.

/** A literal, or anything else that comes down to a test of the value's type. */
export interface Test<Type = unknown> {
  kind: "test";
  type: Type;
}

export interface Anything {
  kind: "anything";
}

export interface Regex<Body = unknown> {
  kind: "regex";
  body: Body;
}

export interface Hole<Key = unknown> {
  kind: "hole";
  key: Key;
}

/** The last word of a path, and the one before it or `""`. */
export interface Name<Owner = unknown, Word = unknown> {
  kind: "name";
  owner: Owner;
  word: Word;
}

export interface Binding<Binder = unknown, Inner = unknown> {
  kind: "binding";
  binder: Binder;
  inner: Inner;
}

/** Checks the value against `Type`, then matches the converted value against `Inner`: `x as T` and `User { … }`. */
export interface Conversion<Type = unknown, Inner = unknown> {
  kind: "conversion";
  type: Type;
  inner: Inner;
}

/** An open end is `false`. */
export interface Range<From = unknown, To = unknown> {
  kind: "range";
  from: From;
  to: To;
}

export interface Alternatives<Patterns = unknown> {
  kind: "alternatives";
  patterns: Patterns;
}

export interface Conjunction<Patterns = unknown> {
  kind: "conjunction";
  patterns: Patterns;
}

export interface Inequality<Operand = unknown> {
  kind: "inequality";
  operand: Operand;
}

export interface Negation<Inner = unknown> {
  kind: "negation";
  inner: Inner;
}

/** `..` among elements, with `Anything` or a `Binding` for them. */
export interface Rest<Inner = unknown> {
  kind: "rest";
  inner: Inner;
}

export interface List<Elements = unknown> {
  kind: "list";
  elements: Elements;
}

/** The key is `string` where only the run time knows it. */
export interface Field<Key = unknown, IsOptional = unknown, Inner = unknown> {
  key: Key;
  isOptional: IsOptional;
  inner: Inner;
}

/** `Others` is the pattern for the other fields, or `false` where there may be none. */
export interface Struct<Fields = unknown, Others = unknown> {
  kind: "struct";
  fields: Fields;
  others: Others;
}

/** A name or a hole with a `Struct` or, in parentheses, a `List` behind it. */
export interface Headed<Head = unknown, Body = unknown> {
  kind: "headed";
  head: Head;
  body: Body;
}

/** `Vec<p>`, `HashMap<k, p>` and `Option<p>`; once names are resolved, `Some`, `each` and the other functions too. */
export interface Applied<Word = unknown, Patterns = unknown> {
  kind: "applied";
  word: Word;
  patterns: Patterns;
}
