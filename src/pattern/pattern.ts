import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isStandardSchema } from "../compiler/checks/user-code.js";
import { matcherOf } from "../compiler/holes.js";
import { blameCaller, type EntryPoint } from "../errors/stack.js";
import type { MatchError } from "../report/match-error.js";
import type { OnlyBound, TypedBindings, TypesFor } from "../types/typed.js";
import { isPlainObject, kindOf } from "../values/kinds.js";

/** A compiled pattern, whose matches bind a record of type `B`. */
export interface Pattern<B = Record<string, unknown>> {
  /** The bindings. Throws a `MatchError` if the value does not match. */
  (value: unknown): B;
  /** Whether the value matches. It builds no report, and works detached: `list.filter(pattern.test)`. */
  readonly test: (value: unknown) => boolean;
  /** The bindings or the `MatchError`, without throwing. */
  readonly ensure: (value: unknown) => Result<B>;
  /** The same pattern with some bindings checked and typed, by anything that a hole can be. A schema converts. */
  // `Own` is `B`. Taking it from `this` keeps a pattern assignable to one with a wider record.
  typed<Own, const Types extends TypesFor<Own> & OnlyBound<Own, Types>>(
    this: (value: unknown) => Own,
    types: Types,
  ): Pattern<TypedBindings<Own, Types>>;
  /** The names that it binds, in the order of its text. */
  readonly names: readonly string[];
  /** Makes it a Standard Schema, whose output is the value itself. */
  readonly "~standard": StandardSchemaV1.Props<unknown, unknown>;
  /** Its text, tidied, with the holes filled in. */
  toString(): string;
}

/** The record that a pattern binds: `Bindings<typeof user>`. */
export type Bindings<P> = P extends Pattern<infer B> ? B : never;

/** A value, or the error that would have been thrown. */
export type Result<T, E = MatchError> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: E };

/** @internal */
export function isPattern(candidate: unknown): candidate is Pattern {
  return matcherOf(candidate) !== undefined;
}

/** @internal Refuses anything but a pattern, and says what to write. `caller` is a call's signature. */
export function requirePattern(candidate: unknown, caller: string, entry: EntryPoint = requirePattern): void {
  if (isPattern(candidate)) return;
  throw blameCaller(
    new TypeError(`${caller} needs a pattern, but got ${kindOf(candidate)}. ${adviceFor(candidate)}`),
    entry,
  );
}

function adviceFor(candidate: unknown): string {
  if (candidate === undefined) return "Is it imported, and set by now? For any value, write match`_`.";
  if (typeof candidate === "string")
    return "Write match`…` around pattern text, or match`${text}` to demand that very string.";
  if (isStandardSchema(candidate)) return "Put the schema in a hole: match`${schema}`.";
  if (isPlainObject(candidate))
    return "Write match`{ id: 1, .. }` for some fields, or match`${object}` for an equal object.";
  return "Put it in a hole: match`${value}`.";
}
