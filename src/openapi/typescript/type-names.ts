import { isScalar } from "../lowering/constrained-types.js";
import { nameAt, wordFor } from "../names.js";
import type { Schema } from "../schema/schema.js";

/** Names the types of a module. A word starts with no small letter, so it is never one of TypeScript's keywords. */
export class TypeNames {
  /** The name of the type for each of the document's words. */
  readonly byWord = new Map<string, string>();
  /** The schemas to declare, by the names of their types. A YAML alias can give one schema several names. */
  readonly declared = new Map<string, Schema>();
  readonly #names = new Map<Schema, string>();
  readonly #taken: Set<string>;

  constructor(schemas: ReadonlyMap<string, Schema>) {
    this.#taken = new Set(["Schemas", ...schemas.keys()]);
    const named = new Set(schemas.values());
    for (const [word, schema] of schemas) {
      const name = word === "Schemas" || word !== spelt(word) ? this.#freeName(word) : word;
      // `User: { $ref: "user.yaml" }` gives its name to the schema in that file.
      const target = bareTargetOf(schema);
      this.#declare(name, target && !named.has(target) ? target : schema);
      if (!this.#names.has(schema)) this.#names.set(schema, name);
      this.byWord.set(word, name);
    }
  }

  /** The name of a schema's type. One that others refer to gets a name now, since it may be large or recursive. */
  of(schema: Schema): string | undefined {
    const isWorthNaming = schema.isShared && (schema.values || !isScalar(schema));
    if (!this.#names.has(schema) && isWorthNaming && typeof schema.place.value === "object")
      this.#declare(this.#freeName(nameAt(schema.place) ?? wordFor(schema.place.key)), schema);
    return this.#names.get(schema);
  }

  #declare(name: string, schema: Schema): void {
    this.declared.set(name, schema);
    if (!this.#names.has(schema)) this.#names.set(schema, name);
  }

  #freeName(word: string): string {
    const wanted = spelt(word);
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count++) name = `${wanted}_${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** New letters are added past U+FFFF, and the compiler may know fewer of them than Node does. */
function spelt(word: string): string {
  return word.replace(/[\u{10000}-\u{10ffff}]/gu, (letter) => `U${letter.codePointAt(0)?.toString(16)}`);
}

/** The target of a schema that is a `$ref` and nothing else. */
function bareTargetOf({ place, allOf }: Schema): Schema | undefined {
  return place.get("$ref") !== undefined && place.children().length === 1 ? allOf?.[0] : undefined;
}
