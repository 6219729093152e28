// The versions of JSON Schema. Where they only add keywords, all are read alike, so that no assertion is skipped.

/** The points on which versions contradict each other. */
export interface Dialect {
  /** The keywords that give a schema a URI of its own. OpenAPI had none before 3.1. */
  readonly idKeywords: readonly string[];
  /** Whether the keywords beside a `$ref` are ignored. */
  readonly refOverridesSiblings: boolean;
  /** Whether the elements that `contains` finds count as evaluated for `unevaluatedItems`. */
  readonly containsEvaluates: boolean;
  /** The keywords of later drafts that make an exception to one of this draft, each with that one. */
  readonly laterExceptions: readonly (readonly [string, string])[];
}

const PREFIX_ITEMS = ["prefixItems", "items"] as const;
const MIN_CONTAINS = ["minContains", "contains"] as const;

const DRAFT_4: Dialect = {
  idKeywords: ["id"],
  refOverridesSiblings: true,
  containsEvaluates: false,
  laterExceptions: [PREFIX_ITEMS],
};
const DRAFT_7: Dialect = { ...DRAFT_4, idKeywords: ["$id"], laterExceptions: [PREFIX_ITEMS, MIN_CONTAINS] };
const DRAFT_2019: Dialect = { ...DRAFT_7, refOverridesSiblings: false, laterExceptions: [PREFIX_ITEMS] };
export const DRAFT_2020: Dialect = { ...DRAFT_2019, containsEvaluates: true, laterExceptions: [] };

/** Swagger 2.0 and OpenAPI 3.0. Their generators write later keywords, and mean them. */
export const EARLY_OPENAPI: Dialect = { ...DRAFT_4, idKeywords: [], laterExceptions: [] };

/** For a schema with no `$schema`, which may have been written for any draft. */
export const UNSTATED: Dialect = { ...DRAFT_2020, idKeywords: ["$id", "id"] };

const BY_URI: readonly (readonly [RegExp, Dialect])[] = [
  [/^json-schema\.org\/draft-0[45]\//, DRAFT_4],
  [/^json-schema\.org\/draft-0[67]\//, DRAFT_7],
  [/^json-schema\.org\/draft\/2019-09\//, DRAFT_2019],
  [/^json-schema\.org\/draft\/2020-12\/|^spec\.openapis\.org\/oas\/3\.[12]\//, DRAFT_2020],
  [/^json-schema\.org\/schema#?$/, UNSTATED],
];

/** The dialect that a `$schema` names, if it is a known one. */
export function dialectNamed(uri: unknown): Dialect | undefined {
  const address = typeof uri === "string" ? uri.replace(/^https?:\/\//, "") : "";
  return BY_URI.find(([known]) => known.test(address))?.[1];
}
