// A node that comes from a schema was never written as a pattern, so its syntax only holds a text for reports.
import type { Expected, Failure } from "../../compiler/failure.js";
import type { Hole } from "../../parser/ast.js";
import type { Place } from "../document/place.js";

/** It has the shape of a hole, which is the one kind of syntax whose text comes from elsewhere. */
export interface Description extends Hole {
  readonly text: Expected;
  /** The same with parentheses around any `|` or `&`, if it may have one. */
  readonly operandText?: Expected;
}

const places = new WeakMap<Expected, Place>();

/** `text` has to be a new function, because a failure's place is found through it. */
export function descriptionAt(place: Place, text: Expected): Description {
  places.set(text, place);
  return { kind: "hole", key: 0, span: { start: 0, end: 0 }, text };
}

/** The place of the schema that a failure's `expected` describes, unless it comes from a written pattern. */
export function placeOf({ expected }: Pick<Failure, "expected">): Place | undefined {
  return places.get(expected);
}
