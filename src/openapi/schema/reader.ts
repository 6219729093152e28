import { MOST_LEVELS } from "../../parser/nesting-limit.js";
import type { Document } from "../document/document.js";
import { DocumentError } from "../document/document-error.js";
import { RECURSIVE_ANCHOR } from "../document/identifiers.js";
import { isOpenApi, type Place } from "../document/place.js";
import { markRecursion } from "./cycles.js";
import { separateBases } from "./inheritance.js";
import { readKeywords } from "./keywords.js";
import { conjunctsOf, type Schema } from "./schema.js";
import { type Discriminated, Discriminators } from "./strict/discriminators.js";
import { narrowNullAlternatives } from "./strict/null-alternatives.js";

// Dynamic anchors can combine in exponentially many ways.
const MOST_SCOPES = 1000;

/**
 * What each dynamic anchor means on the way to a schema. A schema is read once for each such scope, which settles
 * every `$dynamicRef` before any value is seen.
 */
interface DynamicScope {
  readonly anchors: ReadonlyMap<string, Place>;
  /** The schemas read so far, by the object that they were read from. */
  readonly schemas: Map<unknown, Schema>;
  /** The schemas that were asked for or referred to at another place than the one that their object was read at. */
  readonly aliases: Map<string, Schema>;
  /** The scope inside each resource that was entered from this one, by its URI. */
  readonly inner: Map<string, DynamicScope>;
}

interface Reading {
  readonly schema: Schema;
  readonly scope: DynamicScope;
  /** How deep it stands in the schema that was asked for or referred to. */
  readonly level: number;
  discriminated?: Discriminated;
}

/** Reads the schemas of a document, each when it is first asked for. */
export class SchemaReader {
  readonly #document: Document;
  readonly #onFlaw: ((flaw: DocumentError) => void) | undefined;
  /** Set under `strict`. */
  readonly #discriminators: Discriminators | undefined;
  readonly #outermost = scopeOf(new Map());
  #scopeCount = 0;

  /** With `onFlaw`, a flaw is not thrown, and the schema that has it is read as one with no keywords. */
  constructor(document: Document, onFlaw?: (flaw: DocumentError) => void, isStrict = false) {
    this.#document = document;
    this.#onFlaw = onFlaw;
    this.#discriminators = isStrict ? new Discriminators(document) : undefined;
  }

  /** Reads a schema and all that it leads to. Throws a `DocumentError` for a flaw in any of them. */
  read(place: Place): Schema {
    // This is a list of work, because a chain of references can be longer than the call stack.
    const readings: Reading[] = [];
    const root = this.#schemaAt(place, this.#outermost, 0, readings);
    try {
      for (const reading of readings) this.#fill(reading, readings);
      const schemas = readings.map(({ schema }) => schema);
      applyRequiredFlags(schemas);
      if (this.#discriminators) {
        narrowNullAlternatives(schemas);
        this.#discriminators.select(readings.flatMap(({ discriminated }) => discriminated ?? []));
      }
      markRecursion([...schemas, ...separateBases(schemas)], (flaw, schema) => this.#refuse(flaw, schema));
      return root;
    } catch (error) {
      for (const { schema, scope } of readings) {
        if (scope.schemas.get(schema.place.value) === schema) scope.schemas.delete(schema.place.value);
        scope.aliases.delete(String(schema.place));
      }
      throw error;
    }
  }

  #schemaAt(place: Place, outer: DynamicScope, level: number, readings: Reading[]): Schema {
    if (level > MOST_LEVELS) throw place.error(`This schema is past the nesting limit of ${MOST_LEVELS} levels`);
    const scope = this.#enter(place, outer);
    const first = scope.schemas.get(place.value);
    // Such a place may have a name of its own. The schemas inside it are still shared.
    const isAlias = first !== undefined && level === 0 && String(first.place) !== String(place);
    const known = isAlias ? scope.aliases.get(String(place)) : first;
    if (known) {
      known.isShared = true;
      return known;
    }
    const schema: Schema = { place, subschemas: [], isShared: false };
    if (isAlias) scope.aliases.set(String(place), schema);
    else if (typeof place.value === "object") scope.schemas.set(place.value, schema);
    readings.push({ schema, scope, level });
    return schema;
  }

  #fill(reading: Reading, readings: Reading[]): void {
    const { schema, scope, level } = reading;
    const link = (place: Place, linkLevel: number): Schema => {
      const linked = this.#schemaAt(place, scope, linkLevel, readings);
      schema.subschemas.push(linked);
      return linked;
    };
    const linkShared = (place: Place): Schema => Object.assign(link(place, 0), { isShared: true });
    try {
      const keywords = readKeywords(schema.place, {
        subschema: (place) => link(place, level + 1),
        target: (reference) => linkShared(this.#targetOf(reference, scope)),
      });
      Object.assign(schema, keywords);
      const { discriminator } = keywords;
      if (discriminator) reading.discriminated = this.#discriminators?.link(schema, discriminator.key, linkShared);
    } catch (error) {
      this.#refuse(error, schema);
    }
  }

  #refuse(error: unknown, schema: Schema): void {
    if (!this.#onFlaw || !(error instanceof DocumentError)) throw error;
    this.#onFlaw(error);
    // Other schemas already point to this one, so it is emptied in place.
    const empty: Schema = { place: schema.place, subschemas: [], isShared: schema.isShared };
    for (const key of Object.keys(schema)) Reflect.deleteProperty(schema, key);
    Object.assign(schema, empty);
  }

  #targetOf(reference: Place, { anchors }: DynamicScope): Place {
    const target = this.#document.follow(reference);
    if (reference.key === "$recursiveRef" && target.get("$recursiveAnchor") === true)
      return anchors.get(RECURSIVE_ANCHOR) ?? target;
    const anchor = String(reference.value).split("#")[1];
    if (reference.key !== "$dynamicRef" || !anchor || target.get("$dynamicAnchor") !== anchor) return target;
    const { top } = this.#document;
    return this.#anchorsOf(top)?.get(anchor) ?? anchors.get(anchor) ?? target;
  }

  #enter({ resource, baseUri, dialect }: Place, outer: DynamicScope): DynamicScope {
    // An OpenAPI document is always outermost, so the search of it can wait until a `$dynamicRef` comes.
    if (dialect.refOverridesSiblings || isOpenApi(resource)) return outer;
    let scope = outer.inner.get(baseUri);
    if (!scope) {
      const anchors = new Map([...(this.#anchorsOf(resource) ?? []), ...outer.anchors]);
      scope = anchors.size === outer.anchors.size ? outer : scopeOf(anchors);
      if (scope !== outer) this.#scopeCount++;
      if (scope !== outer && this.#scopeCount > MOST_SCOPES)
        throw resource.error("`$dynamicAnchor` is past the limit of 1,000 combinations");
      outer.inner.set(baseUri, scope);
    }
    return scope;
  }

  #anchorsOf(resource: Place): ReadonlyMap<string, Place> | undefined {
    return this.#document.identifiersOf(resource).dynamicAnchors.get(resource.baseUri);
  }
}

/** Adds each property that says `required: true`, as in draft 3, to the `required` of its object. */
function applyRequiredFlags(schemas: readonly Schema[]): void {
  for (const schema of schemas) {
    const flagged: string[] = [];
    for (const [key, property] of schema.properties ?? [])
      if (conjunctsOf(property).some(({ isRequired }) => isRequired)) flagged.push(key);
    if (flagged.length === 0) continue;
    const required = new Set([...(schema.required ?? []), ...flagged]);
    Object.assign(schema, { required: [...required] });
  }
}

function scopeOf(anchors: ReadonlyMap<string, Place>): DynamicScope {
  return { anchors, schemas: new Map(), aliases: new Map(), inner: new Map() };
}
