import { containerFailure, type Failure, type Key, partsOf } from "../../compiler/failure.js";
import type { Breach } from "../../http/model/contract-checker.js";
import { createPattern } from "../../pattern/create.js";
import { evaluate } from "../../pattern/evaluate.js";
import type { Pattern } from "../../pattern/pattern.js";
import { once } from "../../utils/lazy/once.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { placeOf } from "../lowering/description.js";
import { placeInUse } from "../schema/place-in-use.js";
import type { JsonType, Schema } from "../schema/schema.js";

const MOST_FAILURES_SEARCHED = 10_000;

/** The schema of a body or a header, compiled. */
export class SchemaCheck {
  readonly schema: Schema;
  readonly #pattern: Pattern;
  readonly #document: Document;

  constructor(place: Place, compiler: SchemaCompiler) {
    this.schema = compiler.reader.read(place);
    this.#document = compiler.document;
    this.#pattern = createPattern(compiler.matcherAt(place));
  }

  /** Returns `undefined` if the value fits, and otherwise a function that explains why not. */
  reject(value: unknown): (() => Failure) | undefined {
    const verdict = evaluate(this.#pattern, value);
    return verdict.ok ? undefined : once(verdict.explain);
  }

  placesBehind(failure: Failure): string[] {
    return placesBehind(failure, this.schema.place, this.#document);
  }
}

/** The breach for a failure. Its summary and its places follow from whichever mismatches are left. */
export function failureBreach(
  kind: Breach["kind"],
  summary: string | ((failure: Failure) => string),
  explain: () => Failure,
  placesOf: (failure: Failure) => string[],
): Breach {
  const narrowedTo = (failure: Failure): Breach => failureBreach(kind, summary, () => failure, placesOf);
  return {
    kind,
    summary: typeof summary === "string" ? summary : summary(explain()),
    places: () => [...new Set(placesOf(explain()))],
    evidence: { kind: "failure", explain, narrowedTo },
  };
}

/** The failure of an object that has just these fields, each of them wrong or missing. */
export function failureOfFields(failures: ReadonlyMap<string, Failure>): Failure {
  const present = [...failures].filter(([, { value }]) => value !== undefined);
  const object = Object.fromEntries(present.map(([name, { value }]) => [name, value]));
  return containerFailure(object, () => "_", failures) as Failure;
}

export function namedTypes(schemas: readonly Schema[]): Set<JsonType> {
  return new Set(schemas.flatMap(({ types = [] }) => types));
}

/** The places of the schemas behind a failure's mismatches. */
export function placesBehind(failure: Failure, whole: Place, document: Document): string[] {
  const places = new Set<string>();
  const pending = [{ failure, outer: whole, path: [] as Key[] }];
  for (const { failure: part, outer, path } of pending) {
    const place = placeOf(part) ?? outer;
    if (part.reason) places.add(String(placeInUse(place, whole, path, document)));
    if (pending.length > MOST_FAILURES_SEARCHED) continue;
    for (const [key, child] of partsOf(part)) pending.push({ failure: child, outer: place, path: [...path, key] });
  }
  return [...places];
}
