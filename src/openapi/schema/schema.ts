// A schema after reading: checked, in one spelling for all dialects, and with its references resolved.
import type { Place } from "../document/place.js";
import type { SchemaRegex } from "./regex/schema-regex.js";

export const JSON_TYPES = ["string", "integer", "number", "boolean", "array", "object", "null"] as const;

export const CHOICES = ["oneOf", "anyOf"] as const;

export type JsonType = (typeof JSON_TYPES)[number];

export interface Bound {
  readonly limit: number | bigint;
  readonly isExclusive: boolean;
}

/** How many characters, elements or fields there may be. `most` can be infinite. */
export interface Count {
  readonly least: number;
  readonly most: number;
}

export interface Discriminator {
  readonly key: string;
  /** The `$ref` or the schema's name that each value of the key stands for. */
  readonly mapping: ReadonlyMap<string, string>;
}

export interface Case {
  readonly tags: readonly unknown[];
  readonly schema: Schema;
}

/** What the tag of an object selects, under `strict`. */
export interface Selection {
  readonly key: string;
  /** The choice that it stands in for. Without one, it selects among the schemas that extend this one. */
  readonly keyword?: "oneOf" | "anyOf";
  readonly cases: readonly Case[];
  /** The alternatives that no tag names. They are for an object without one. */
  readonly untagged: readonly Schema[];
  /** The `defaultMapping`, for a tag that is missing or unknown. */
  readonly fallback?: Schema;
}

/** A keyword that the schema lacks is `undefined`. The schemas form a graph, which may have cycles. */
export interface Keywords {
  /** Set for the schema `false`. */
  readonly isNever?: boolean;
  /** Whether `null` is allowed, whatever the other keywords say. */
  readonly isNullable?: boolean;
  readonly isReadOnly?: boolean;
  readonly isWriteOnly?: boolean;
  /** Set for `required: true`, which the reader carries over to the object that has this schema as a property. */
  readonly isRequired?: boolean;
  readonly types?: readonly JsonType[];
  /** The values that `enum` and `const` leave. */
  readonly values?: readonly unknown[];
  readonly format?: string;

  readonly minimum?: Bound;
  readonly maximum?: Bound;
  readonly multipleOf?: number | bigint;

  readonly length?: Count;
  readonly pattern?: SchemaRegex;

  readonly prefixItems?: readonly Schema[];
  /** For the elements after `prefixItems`. */
  readonly items?: Schema;
  readonly itemCount?: Count;
  readonly hasUniqueItems?: boolean;
  readonly contains?: Count & { readonly schema: Schema };
  readonly unevaluatedItems?: Schema;

  readonly properties?: ReadonlyMap<string, Schema>;
  readonly required?: readonly string[];
  readonly patternProperties?: readonly (readonly [SchemaRegex, Schema])[];
  readonly additionalProperties?: Schema;
  readonly propertyNames?: Schema;
  readonly propertyCount?: Count;
  readonly dependentRequired?: readonly (readonly [string, readonly string[]])[];
  readonly dependentSchemas?: readonly (readonly [string, Schema])[];
  readonly unevaluatedProperties?: Schema;

  /** The targets of `$ref` and its dynamic kin, and then the schemas of `allOf`. */
  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly discriminator?: Discriminator;
  readonly not?: Schema;
  readonly conditional?: { readonly condition: Schema; readonly whenTrue?: Schema; readonly whenFalse?: Schema };
}

export interface Schema extends Keywords {
  readonly place: Place;
  /** The schemas directly inside it, and those that it refers to. */
  readonly subschemas: Schema[];
  /** Whether a `$ref` or a YAML alias leads to it, so that it is compiled once, apart from its users. */
  isShared: boolean;
  /**
   * Every cycle has a schema with this set. It is "branching" if one part of a value might be checked along several
   * paths, which takes exponential time unless verdicts are remembered.
   */
  recursion?: "simple" | "branching";
  selection?: Selection;
}

/** The subschemas that are about the same value as the schema, and not about its parts. */
export function inPlaceSubschemas(schema: Schema): Schema[] {
  const { allOf = [], anyOf = [], oneOf = [], not, conditional, dependentSchemas = [] } = schema;
  const single = [not, conditional?.condition, conditional?.whenTrue, conditional?.whenFalse];
  return [
    ...allOf,
    ...anyOf,
    ...oneOf,
    ...dependentSchemas.map(([, dependent]) => dependent),
    ...single.filter((subschema) => subschema !== undefined),
  ];
}

/** The schemas, and all that `next` leads to from them, each once. */
export function reachable(schemas: Iterable<Schema>, next: (schema: Schema) => Iterable<Schema>): Schema[] {
  const reached = new Set(schemas);
  for (const schema of reached) for (const subschema of next(schema)) reached.add(subschema);
  return [...reached];
}

/** The schema, and those that always hold with it, through `$ref` and `allOf`. */
export function conjunctsOf(schema: Schema): Schema[] {
  return schema.allOf ? reachable([schema], ({ allOf = [] }) => allOf) : [schema];
}

/** The schemas that one consists of, from itself to the last of a chain of `$ref`. */
export function aliasesOf(schema: Schema): Schema[] {
  return reachable([schema], ({ allOf }) => (allOf?.length === 1 ? allOf : []));
}

/** The values that a schema allows for a field, if it lists them. */
export function tagsOf(schema: Schema, key: string): readonly unknown[] {
  const properties = conjunctsOf(schema).flatMap(({ properties }) => properties?.get(key) ?? []);
  const lists = properties.flatMap(conjunctsOf).flatMap(({ values }) => (values ? [values] : []));
  return lists.sort((first, second) => first.length - second.length)[0] ?? [];
}

/** The schema with all that it combines, whether by `$ref`, `allOf` or as alternatives. */
export function variantsOf(schema: Schema): Schema[] {
  return reachable([schema], ({ allOf = [], anyOf = [], oneOf = [] }) => [...allOf, ...anyOf, ...oneOf]);
}
