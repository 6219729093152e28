import { conjunctsOf, inPlaceSubschemas, reachable, type Schema } from "./schema.js";

export function isWriteOnly(property: Schema): boolean {
  return conjunctsOf(property).some((schema) => schema.isWriteOnly);
}

/** The fields that are `writeOnly` in some part of the schema, or in every one of its alternatives. */
export function writeOnlyKeys(schema: Schema): string[] {
  return conjunctsOf(schema).flatMap((part) => [
    ...ownWriteOnlyKeys(part),
    ...sharedByAll(part.anyOf),
    ...sharedByAll(part.oneOf),
  ]);
}

/** Whether some part of the schema might require one of the keys. */
export function mayRequire(schema: Schema, keys: ReadonlySet<string>): boolean {
  if (keys.size === 0) return false;
  return reachable([schema], inPlaceSubschemas).some(({ required = [], dependentRequired = [] }) =>
    [...required, ...dependentRequired.flatMap(([, others]) => others)].some((key) => keys.has(key)),
  );
}

function ownWriteOnlyKeys({ properties }: Schema): string[] {
  return [...(properties ?? [])].filter(([, property]) => isWriteOnly(property)).map(([key]) => key);
}

function sharedByAll(alternatives: readonly Schema[] = []): string[] {
  const [first = [], ...others] = alternatives.map((alternative) => conjunctsOf(alternative).flatMap(ownWriteOnlyKeys));
  return first.filter((key) => others.every((keys) => keys.includes(key)));
}
