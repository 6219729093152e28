import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isStandardSchema } from "../compiler/checks/user-code.js";
import { matcherOf } from "../compiler/holes.js";
import type { MatchError } from "../report/match-error.js";
import type { OnlyBound, TypedBindings, TypesFor } from "../types/typed.js";
import { blameCaller, type EntryPoint } from "../utils/errors/stack.js";
import { isPlainObject, kindOf } from "../utils/values/kinds.js";

/**
 * A compiled pattern, whose matches bind a record of type `B`.
 *
 * @example
 * const user = match`{ id @ u32, name: String }`;
 * const { id } = user({ id: 7, name: "Ada" });
 */
export interface Pattern<B = Record<string, unknown>> {
  /** Returns the bindings, or throws a `MatchError` if the value does not match. */
  (value: unknown): B;
  /**
   * Returns whether the value matches, without building a report. It can be a callback: `list.filter(pattern.test)`.
   *
   * @example
   * const adults = [{ age: 7 }, { age: 36 }].filter(match`{ age: 18.. }`.test);
   */
  readonly test: (value: unknown) => boolean;
  /**
   * Returns the bindings or the `MatchError`, without throwing.
   *
   * @example
   * const result = pattern.ensure(response.body);
   * console.log(result.ok ? result.value : result.error.mismatches);
   */
  readonly ensure: (value: unknown) => Result<B>;
  /**
   * Returns a pattern that also checks the given bindings and knows their types. A type can be anything that a hole
   * accepts. If it is a schema, the binding becomes the schema's output.
   *
   * @example
   * const page = match`{ next, .. }`.typed({ next: String });
   * await api.get(page(response.body).next).expect(200);
   */
  // `Own` is the same type as `B`. Inferring it from `this` keeps a pattern assignable to one with wider bindings.
  typed<Own, const Types extends TypesFor<Own> & OnlyBound<Own, Types>>(
    this: (value: unknown) => Own,
    types: Types,
  ): Pattern<TypedBindings<Own, Types>>;
  /** The names that the pattern binds, in the order in which they are written. */
  readonly names: readonly string[];
  /** Makes the pattern a Standard Schema, whose output is the value itself. */
  readonly "~standard": StandardSchemaV1.Props<unknown, unknown>;
  /** Returns the pattern's text on one line, with the holes filled in. */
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

/** @internal Throws a helpful error for anything but a pattern. `caller` is the signature to show in the message. */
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
