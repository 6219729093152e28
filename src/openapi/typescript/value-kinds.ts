// Works out which kinds of value a schema is about, and how large a union its type is.
import { MOST_LEVELS } from "../../parser/nesting-limit.js";
import { isNumeric } from "../../utils/values/kinds.js";
import { type JsonType, reachable, type Schema } from "../schema/schema.js";

/** TypeScript has no type for integers alone. */
export type Kind = Exclude<JsonType, "integer">;

/** `undefined` stands for all kinds. */
export type Kinds = readonly Kind[] | undefined;

interface Extent {
  /** Every value that the schema accepts has one of these kinds. */
  readonly kinds: Kinds;
  /** About how many members the type has, once the compiler has multiplied out its intersections. */
  readonly width: number;
}

const extents = new WeakMap<Schema, Extent>();

/** The lists of which a value matches at least one schema each. */
export function choicesOf({ anyOf, oneOf, conditional }: Schema): (readonly Schema[])[] {
  const { whenTrue, whenFalse } = conditional ?? {};
  return [anyOf, oneOf, whenTrue && whenFalse && [whenTrue, whenFalse]].filter((choice) => choice !== undefined);
}

export function extentOf(schema: Schema, level = 0): Extent {
  // A chain of references can be longer than the call stack.
  if (level > MOST_LEVELS) return { kinds: undefined, width: 1 };
  let extent = extents.get(schema);
  if (!extent) {
    const inner = (subschema: Schema): Extent => extentOf(subschema, level + 1);
    const parts = [
      { kinds: ownKinds(schema), width: ownWidth(schema) },
      ...(schema.allOf ?? []).map(inner),
      ...choicesOf(schema).map((choice) => eitherOf(choice.map(inner))),
    ];
    const all = {
      kinds: parts.map(({ kinds }) => kinds).reduce(common),
      width: parts.reduce((product, { width }) => product * width, 1),
    };
    extent = schema.isNullable ? eitherOf([all, { kinds: ["null"], width: 1 }]) : all;
    extents.set(schema, extent);
  }
  return extent;
}

export function eitherOf(choice: readonly Extent[]): Extent {
  const isBounded = choice.every(({ kinds }) => kinds);
  return {
    kinds: isBounded ? [...new Set(choice.flatMap(({ kinds = [] }) => kinds))] : undefined,
    width: choice.reduce((sum, { width }) => sum + width, 0),
  };
}

/**
 * The kinds that a schema's type covers. One that has `properties` or `items` but never limits the kind is assumed
 * to mean only the kinds that it mentions. The truth, that any string matches too, would make its type useless.
 */
export function assumedKinds(schema: Schema): Kinds {
  const { kinds } = extentOf(schema);
  if (kinds) return kinds;
  const parts = reachable([schema], (part) => [...(part.allOf ?? []), ...choicesOf(part).flat()]);
  if (parts.every((part) => part.types || describedKinds(part).length === 0)) return undefined;
  const mentioned = (part: Schema): Kind[] => [
    ...(ownKinds(part) ?? describedKinds(part)),
    ...(part.isNullable ? (["null"] as const) : []),
  ];
  return [...new Set(parts.flatMap(mentioned))];
}

/** The kinds whose fields or elements the schema itself describes. */
export function describedKinds(schema: Schema): Kind[] {
  const { properties, required, additionalProperties, patternProperties, items, prefixItems } = schema;
  return [
    ...((properties ?? required ?? additionalProperties ?? patternProperties) ? (["object"] as const) : []),
    ...((items ?? prefixItems) ? (["array"] as const) : []),
  ];
}

export function ownKinds({ isNever, types, values }: Schema): Kinds {
  if (isNever) return [];
  const kinds = common(
    types?.map((type) => (type === "integer" ? "number" : type)),
    values?.map(kindOfValue),
  );
  return kinds && [...new Set(kinds)];
}

export function ownWidth({ values, types = [] }: Schema): number {
  return Math.max(1, (values ?? types).length);
}

export function common(first: Kinds, second: Kinds): Kinds {
  return first && second ? first.filter((kind) => second.includes(kind)) : (first ?? second);
}

export function kindOfValue(value: unknown): Kind {
  if (value === null) return "null";
  if (isNumeric(value)) return "number";
  return Array.isArray(value) ? "array" : (typeof value as Kind);
}
