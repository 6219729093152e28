import type { Node } from "../../compiler/model.js";
import type { Redactor } from "../../utils/text/redactor.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import { nameAt } from "../names.js";
import type { Accepts } from "../schema/applicable.js";
import { type Direction, mayRequire, omittedKeys } from "../schema/one-way.js";
import { SchemaReader } from "../schema/reader.js";
import { inPlaceSubschemas, reachable, type Schema, type Selection } from "../schema/schema.js";
import { isScalar } from "./constrained-types.js";
import { type Description, descriptionAt } from "./description.js";
import { lowerKeywords } from "./keywords.js";
import { SchemaMatcher, SchemaReference } from "./matcher.js";
import { printOperand, printPhrase } from "./phrase.js";
import { schemaPhrase, shownName, subschemaPhrase } from "./schema-text.js";
import { checkNode, independently, type SchemaOptions } from "./state.js";
import { documentedFieldsLeaf } from "./undocumented-fields.js";

/** What the schemas around one have settled about the same value. */
interface Around {
  readonly omittedKeys: ReadonlySet<string>;
  /** Those whose discriminator has selected a schema. */
  readonly selectors: readonly Schema[];
}

const ALONE: Around = { omittedKeys: new Set(), selectors: [] };

/** The ways in which a contract reads its schemas. `restest/fake` reads them with no direction. */
export type Compilers = Readonly<Record<Direction | "undirected", SchemaCompiler>>;

/** Compiles the schemas of one document, each when it is first needed. */
export class SchemaCompiler {
  readonly document: Document;
  readonly reader: SchemaReader;
  readonly #options: SchemaOptions;
  /** For each schema, its references by what is around them. */
  readonly #references = new Map<Schema, Map<string, SchemaReference>>();
  readonly #matchers = new Map<Schema, SchemaMatcher>();
  readonly #accepts: Accepts = (schema, value) => this.#referenceTo(schema, ALONE).test(value);

  constructor(document: Document, options: SchemaOptions) {
    this.document = document;
    this.reader = new SchemaReader(document, undefined, options.isStrict);
    this.#options = options;
  }

  /** The matcher for a whole value. Throws a `DocumentError` for a flaw in the schema or in one that it refers to. */
  matcherAt(place: Place): SchemaMatcher {
    const schema = this.reader.read(place);
    const matcher = this.#matchers.get(schema) ?? this.#compile(schema, this.#options.refusesUndocumentedFields);
    this.#matchers.set(schema, matcher);
    return matcher;
  }

  #compile(schema: Schema, checksFields: boolean, around = ALONE): SchemaMatcher {
    const syntax = this.#describe(schema);
    const nodes = [this.#lowerKeywords(schema, around)];
    if (checksFields) nodes.push(checkNode(documentedFieldsLeaf(schema, this.#accepts), syntax));
    return new SchemaMatcher(independently(nodes, syntax), syntax, nameAt(schema.place));
  }

  #referenceTo(schema: Schema, around: Around, isBase = false): SchemaReference {
    const references = this.#references.get(schema) ?? new Map<string, SchemaReference>();
    const variant = variantOf(around, isBase);
    let reference = references.get(variant);
    if (!reference) {
      const compile = (): SchemaMatcher =>
        isBase ? this.#referenceTo(schema, around).meaning : this.#compile(schema, false, around);
      reference = new SchemaReference(isBase ? undefined : shownName(schema), compile, schema.recursion);
      this.#references.set(schema, references.set(variant, reference));
    }
    return reference;
  }

  #lower(schema: Schema, around: Around, isBase = false): Node {
    if (!schema.isShared || isScalar(schema)) return this.#lowerKeywords(schema, around, isBase);
    const reference = this.#referenceTo(schema, relevantTo(schema, around), isBase);
    return checkNode(reference, this.#describe(schema, subschemaPhrase));
  }

  #lowerKeywords(schema: Schema, outer: Around, isBase = false): Node {
    const { direction } = this.#options;
    const ownKeys = direction && schema.subschemas.length > 0 ? omittedKeys(schema, direction) : [];
    const selection = openSelectionOf(schema, outer.selectors);
    const around: Around = {
      omittedKeys: ownKeys.length === 0 ? outer.omittedKeys : new Set([...outer.omittedKeys, ...ownKeys]),
      selectors: selection ? [...outer.selectors, schema] : outer.selectors,
    };
    const syntax = this.#describe(schema);
    return lowerKeywords({
      schema,
      syntax,
      options: this.#options,
      omittedKeys: around.omittedKeys,
      selection,
      lower: (subschema) => this.#lower(subschema, ALONE),
      lowerInPlace: (subschema) => this.#lower(subschema, around, isBase && schema.allOf?.includes(subschema)),
      lowerBase: (subschema) => this.#lower(subschema, around, true),
      lowerSelected: (subschema) => (subschema === schema ? { kind: "any", syntax } : this.#lower(subschema, around)),
      accepts: this.#accepts,
    });
  }

  #describe(schema: Schema, phraseOf = schemaPhrase): Description {
    const phrase = (redactor?: Redactor) => phraseOf(schema, { ...this.#options, redactor });
    const description = descriptionAt(schema.place, (redactor) => printPhrase(phrase(redactor)));
    return { ...description, operandText: (redactor) => printOperand(phrase(redactor)) };
  }
}

/** A shared schema is compiled again only where what is around it changes its meaning. */
function relevantTo(schema: Schema, { omittedKeys, selectors }: Around): Around {
  const selects = selectors.length > 0 && reachable([schema], inPlaceSubschemas).some(({ selection }) => selection);
  return {
    omittedKeys: mayRequire(schema, omittedKeys) || selects ? omittedKeys : ALONE.omittedKeys,
    selectors: selects ? selectors : [],
  };
}

/** A child extends its parent, which must not select again by the same tag. A choice inside a choice does. */
function openSelectionOf(schema: Schema, selectors: readonly Schema[]): Selection | undefined {
  const { selection } = schema;
  const hasSelected = (selector: Schema): boolean =>
    selection?.keyword ? selector === schema : selector.selection?.key === selection?.key;
  return selectors.some(hasSelected) ? undefined : selection;
}

function variantOf({ omittedKeys, selectors }: Around, isBase: boolean): string {
  if (omittedKeys.size === 0 && selectors.length === 0 && !isBase) return "";
  return JSON.stringify([[...omittedKeys].sort(), selectors.map(({ place }) => String(place)), isBase]);
}
