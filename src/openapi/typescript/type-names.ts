import { keyword, type TsType } from "../../utils/type-data/ts-type.js";
import type { Place } from "../document/place.js";
import { isScalar } from "../lowering/constrained-types.js";
import { nameAt, wordFor } from "../names.js";
import { type Direction, omittedKeys } from "../schema/one-way.js";
import { reachable, type Schema } from "../schema/schema.js";
import { standInsFor } from "./scalars.js";

const SCHEMAS = "Schemas";
/** The pointer to the schema of a response or a request body that has a name, so that operations can share it. */
const NAMED_BODY = /^\/(?:components\/)?(?:requestBodies|responses)\/([^/]+)(?:\/content\/[^/]+)?\/schema$/;

/** Names the types of a module. A word starts with no small letter, so it is never one of TypeScript's keywords. */
export class TypeNames {
  /** The name of the type for each of the document's words. */
  readonly byWord = new Map<string, string>();
  /** The schemas to declare, by the names of their types. A YAML alias can give one schema several names. */
  readonly declared = new Map<string, { readonly schema: Schema; readonly direction: Direction }>();
  readonly #names = new Map<Schema, string>();
  readonly #requestNames = new Map<Schema, string>();
  readonly #taken: Set<string>;
  readonly #builtIns = new Set<string>();

  constructor(schemas: ReadonlyMap<string, Schema>) {
    this.#taken = new Set([SCHEMAS, ...schemas.keys()]);
    const named = new Set(schemas.values());
    for (const [word, schema] of schemas) {
      const name = word === SCHEMAS || word !== spelt(word) ? this.freeName(word) : word;
      // `User: { $ref: "user.yaml" }` gives its name to the schema in that file.
      const target = bareTargetOf(schema);
      this.#declare(name, target && !named.has(target) ? target : schema);
      if (!this.#names.has(schema)) this.#names.set(schema, name);
      this.byWord.set(word, name);
    }
  }

  /** The name of a schema's type. One that others refer to gets a name now, since it may be large or recursive. */
  of(schema: Schema, direction: Direction): string | undefined {
    if (!this.#names.has(schema) && isWorthNaming(schema)) {
      const { place } = schema;
      this.#declare(this.freeName(nameAt(place) ?? wordFor(bodyNameAt(place) ?? place.key)), schema);
    }
    const name = this.#names.get(schema);
    return name === undefined || direction === "response" ? name : this.#inRequests(schema, name);
  }

  /** A type of the platform's, such as `Blob`, whose name a schema may have too. */
  builtIn(type: string): TsType {
    const [name = type] = type.split("<");
    if (this.#taken.has(name)) return keyword(`globalThis.${type}`);
    this.#builtIns.add(name);
    return keyword(type);
  }

  #inRequests(schema: Schema, responseName: string): string {
    let name = this.#requestNames.get(schema);
    if (name !== undefined) return name;
    name = differsInRequests(schema) ? this.freeName(`${responseName}Input`) : responseName;
    this.#requestNames.set(schema, name);
    if (name !== responseName) this.declared.set(name, { schema, direction: "request" });
    return name;
  }

  #declare(name: string, schema: Schema): void {
    this.declared.set(name, { schema, direction: "response" });
    if (!this.#names.has(schema)) this.#names.set(schema, name);
  }

  /** Takes the word, with a number if it is in use. */
  freeName(word: string): string {
    const wanted = spelt(word);
    let name = wanted;
    for (let count = 2; this.#taken.has(name) || this.#builtIns.has(name); count++) name = `${wanted}_${count}`;
    this.#taken.add(name);
    return name;
  }
}

function isWorthNaming(schema: Schema): boolean {
  if (typeof schema.place.value !== "object" || (isScalar(schema) && !schema.values)) return false;
  return schema.isShared || (bodyNameAt(schema.place) !== undefined && !bareTargetOf(schema));
}

function bodyNameAt(place: Place): string | undefined {
  return place.key === "schema" ? NAMED_BODY.exec(place.pointer)?.[1] : undefined;
}

function differsInRequests(schema: Schema): boolean {
  const hasOneWayField = (part: Schema): boolean =>
    omittedKeys(part, "request").length > 0 || omittedKeys(part, "response").length > 0;
  const parts = reachable([schema], ({ subschemas }) => subschemas);
  return parts.some((part) => hasOneWayField(part) || standInsFor(part).length > 0);
}

/** New letters are added past U+FFFF, and the compiler may know fewer of them than Node does. */
function spelt(word: string): string {
  return word.replace(/[\u{10000}-\u{10ffff}]/gu, (letter) => `U${letter.codePointAt(0)?.toString(16)}`);
}

/** The target of a schema that is a `$ref` and nothing else. */
function bareTargetOf({ place, allOf }: Schema): Schema | undefined {
  return place.get("$ref") !== undefined && place.children().length === 1 ? allOf?.[0] : undefined;
}
