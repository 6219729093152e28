// A `readOnly` field belongs only in responses, and a `writeOnly` one only in requests.
import { conjunctsOf, inPlaceSubschemas, reachable, type Schema } from "./schema.js";

export type Direction = "request" | "response";

/** Whether the property is only for the other direction. */
export function isOmitted(property: Schema, direction: Direction): boolean {
  return conjunctsOf(property).some((schema) => (direction === "request" ? schema.isReadOnly : schema.isWriteOnly));
}

/** The fields that are only for the other direction in some part of the schema, or in every one of its alternatives. */
export function omittedKeys(schema: Schema, direction: Direction): string[] {
  return conjunctsOf(schema).flatMap((part) => [
    ...ownOmittedKeys(part, direction),
    ...sharedByAll(part.anyOf ?? [], direction),
    ...sharedByAll(part.oneOf ?? [], direction),
  ]);
}

/** Whether some part of the schema might require one of the keys. */
export function mayRequire(schema: Schema, keys: ReadonlySet<string>): boolean {
  if (keys.size === 0) return false;
  return reachable([schema], inPlaceSubschemas).some(({ required = [], dependentRequired = [] }) =>
    [...required, ...dependentRequired.flatMap(([, others]) => others)].some((key) => keys.has(key)),
  );
}

function ownOmittedKeys({ properties }: Schema, direction: Direction): string[] {
  return [...(properties ?? [])].filter(([, property]) => isOmitted(property, direction)).map(([key]) => key);
}

function sharedByAll(alternatives: readonly Schema[], direction: Direction): string[] {
  const keysOf = (alternative: Schema): string[] =>
    conjunctsOf(alternative).flatMap((part) => ownOmittedKeys(part, direction));
  const [first = [], ...others] = alternatives.map(keysOf);
  return first.filter((key) => others.every((keys) => keys.includes(key)));
}
