import type { Node } from "../../compiler/model.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import { nameAt } from "../names.js";
import type { Accepts } from "../schema/applicable.js";
import { mayRequire, omittedKeys } from "../schema/one-way.js";
import { SchemaReader } from "../schema/reader.js";
import type { Schema } from "../schema/schema.js";
import { isScalar } from "./constrained-types.js";
import { type Description, descriptionAt } from "./description.js";
import { lowerKeywords } from "./keywords.js";
import { SchemaMatcher, SchemaReference } from "./matcher.js";
import { schemaText, shownName, subschemaText } from "./schema-text.js";
import { allOf, checkNode, type SchemaOptions } from "./state.js";
import { documentedFieldsLeaf } from "./undocumented-fields.js";

const NO_KEYS: ReadonlySet<string> = new Set();

/** Compiles the schemas of one document, each when it is first needed. */
export class SchemaCompiler {
  readonly document: Document;
  readonly reader: SchemaReader;
  readonly #options: SchemaOptions;
  /** For each schema, its references by the omitted keys around them. */
  readonly #references = new Map<Schema, Map<string, SchemaReference>>();
  readonly #matchers = new Map<Schema, SchemaMatcher>();
  readonly #accepts: Accepts = (schema, value) => this.#referenceTo(schema, NO_KEYS).test(value);

  constructor(document: Document, options: SchemaOptions) {
    this.document = document;
    this.reader = new SchemaReader(document);
    this.#options = options;
  }

  /** The matcher for a whole value. Throws a `DocumentError` for a flaw in the schema or in one that it refers to. */
  matcherAt(place: Place): SchemaMatcher {
    const schema = this.reader.read(place);
    const matcher = this.#matchers.get(schema) ?? this.#compile(schema, this.#options.refusesUndocumentedFields);
    this.#matchers.set(schema, matcher);
    return matcher;
  }

  #compile(schema: Schema, checksFields: boolean, outerKeys = NO_KEYS): SchemaMatcher {
    const syntax = this.#describe(schema);
    const nodes = [this.#lowerKeywords(schema, outerKeys)];
    if (checksFields) nodes.push(checkNode(documentedFieldsLeaf(schema, this.#accepts), syntax));
    return new SchemaMatcher(allOf(nodes, syntax), syntax, nameAt(schema.place));
  }

  #referenceTo(schema: Schema, outerKeys: ReadonlySet<string>): SchemaReference {
    const references = this.#references.get(schema) ?? new Map<string, SchemaReference>();
    const variant = outerKeys.size === 0 ? "" : JSON.stringify([...outerKeys].sort());
    let reference = references.get(variant);
    if (!reference) {
      const compile = (): SchemaMatcher => this.#compile(schema, false, outerKeys);
      reference = new SchemaReference(shownName(schema), compile, schema.recursion);
      this.#references.set(schema, references.set(variant, reference));
    }
    return reference;
  }

  #lower(schema: Schema, outerKeys: ReadonlySet<string>): Node {
    if (!schema.isShared || isScalar(schema)) return this.#lowerKeywords(schema, outerKeys);
    // A shared schema is compiled again only where a `readOnly` or `writeOnly` beside it lifts one of its `required`.
    const reference = this.#referenceTo(schema, mayRequire(schema, outerKeys) ? outerKeys : NO_KEYS);
    return checkNode(reference, this.#describe(schema, subschemaText));
  }

  #lowerKeywords(schema: Schema, outerKeys: ReadonlySet<string>): Node {
    const { direction } = this.#options;
    const ownKeys = direction && schema.subschemas.length > 0 ? omittedKeys(schema, direction) : [];
    const keys = ownKeys.length === 0 ? outerKeys : new Set([...outerKeys, ...ownKeys]);
    return lowerKeywords({
      schema,
      syntax: this.#describe(schema),
      options: this.#options,
      omittedKeys: keys,
      lower: (subschema) => this.#lower(subschema, NO_KEYS),
      lowerInPlace: (subschema) => this.#lower(subschema, keys),
      accepts: this.#accepts,
    });
  }

  #describe(schema: Schema, textOf = schemaText): Description {
    return descriptionAt(schema.place, (redactor) => textOf(schema, { ...this.#options, redactor }));
  }
}
