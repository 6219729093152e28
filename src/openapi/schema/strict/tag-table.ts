import { type Case, type Schema, tagsOf } from "../schema.js";

export type Claim = readonly [tag: string, schema: Schema];

/** The tags of one discriminator, by the schema that each selects. */
export class TagTable {
  readonly #key: string;
  readonly #taken = new Set<string>();
  readonly #bySchema = new Map<Schema, Set<string>>();

  constructor(key: string) {
    this.#key = key;
  }

  /** Passes over the tags that an earlier call took. */
  claim(claims: readonly Claim[]): void {
    for (const [tag, schema] of claims.filter(([tag]) => !this.#taken.has(tag))) {
      this.#taken.add(tag);
      this.#bySchema.set(schema, (this.#bySchema.get(schema) ?? new Set<string>()).add(tag));
    }
  }

  has(schema: Schema): boolean {
    return this.#bySchema.has(schema);
  }

  get cases(): Case[] {
    return Array.from(this.#bySchema, ([schema, tags]) => {
      const listed = tagsOf(schema, this.#key);
      return { schema, tags: [...tags].flatMap((tag) => valuesFor(tag, listed)) };
    });
  }
}

/** A mapping's keys are text, also where the tags are numbers or booleans. */
function valuesFor(tag: string, listed: readonly unknown[]): unknown[] {
  const own = listed.filter((value) => String(value) === tag);
  if (own.length > 0) return own;
  return /^(?:0|-?[1-9]\d{0,14}|true|false)$/.test(tag) ? [tag, JSON.parse(tag)] : [tag];
}

/** A child lists all of its parent's values by extending it. A tag belongs to those that list the fewest beside it. */
export function narrowest(claims: readonly Claim[]): Claim[] {
  const counts = new Map<Schema, number>();
  for (const [, schema] of claims) counts.set(schema, (counts.get(schema) ?? 0) + 1);
  const fewest = new Map<string, number>();
  for (const [tag, schema] of claims) fewest.set(tag, Math.min(fewest.get(tag) ?? Infinity, counts.get(schema) ?? 0));
  return claims.filter(([tag, schema]) => counts.get(schema) === fewest.get(tag));
}
