// A parameter or a field of a form is text, and its schema is about the value that the text stands for.
import { tryParseJson } from "../../utils/json/parse.js";
import { once } from "../../utils/lazy/once.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { scalarIn, typesOf } from "../responses/header-values.js";
import { schemaOfElement, schemasOfField } from "../schema/applicable.js";
import { conjunctsOf, type Schema, variantsOf } from "../schema/schema.js";
import { innerDelimiterOf } from "./styles.js";

const SCALARS = ["string", "integer", "number", "boolean"];

/** A value that needs no reading, such as that of JSON. */
export class Decoded {
  constructor(readonly value: unknown) {}
}

/** A value as its style has split it, before its parts have types. A `Map` stands for an object. */
export type Texts = string | Decoded | readonly Texts[] | ReadonlyMap<string, Texts>;

/** What the schemas for one value say about how to read it. */
export class Shape {
  readonly types: ReadonlySet<string>;
  readonly takesScalar: boolean;
  readonly takesContainer: boolean;
  readonly #schemas: readonly Schema[];
  readonly #variants: readonly Schema[];
  readonly #compiler: SchemaCompiler;
  readonly #fields = new Map<string, Shape>();
  /** The same value, as each alternative of a `oneOf` or an `anyOf` alone would have it read. */
  readonly #alternatives = once(() => {
    const shared = this.#schemas.flatMap(conjunctsOf);
    const alternatives = shared.flatMap(({ oneOf = [], anyOf = [] }) => [...oneOf, ...anyOf]);
    return alternatives.map((one) => new Shape(this.#schemas, this.#compiler, [...shared, ...variantsOf(one)]));
  });
  #items: Shape | undefined;

  constructor(schemas: readonly Schema[], compiler: SchemaCompiler, variants = schemas.flatMap(variantsOf)) {
    this.#schemas = schemas;
    this.#variants = variants;
    this.#compiler = compiler;
    const types = new Set(this.#variants.flatMap(impliedTypes));
    this.types = types;
    this.takesScalar = types.size === 0 || SCALARS.some((type) => types.has(type));
    this.takesContainer = types.has("array") || types.has("object");
  }

  get isFile(): boolean {
    const hasRawContent = ({ place }: Schema): boolean =>
      place.get("contentMediaType") !== undefined && place.get("contentEncoding") === undefined;
    return this.#variants.some(
      (one) => one.format === "binary" || one.place.get("type") === "file" || hasRawContent(one),
    );
  }

  /** Set for an array that Swagger 2.0 nests in another. */
  get innerDelimiter(): string | undefined {
    return innerDelimiterOf(this.#schemas[0]?.place);
  }

  get fieldNames(): string[] {
    return [...new Set(this.#variants.flatMap(({ properties }) => [...(properties?.keys() ?? [])]))];
  }

  /** Whether an object is meant to have fields of any name. */
  get isFreeForm(): boolean {
    const stated = this.#variants.flatMap(({ additionalProperties }) => additionalProperties ?? []);
    if (stated.length > 0) return stated.some(({ isNever }) => !isNever);
    return this.#variants.every(({ properties, patternProperties }) => !properties?.size && !patternProperties?.length);
  }

  lists(key: string): boolean {
    return this.#variants.some(
      ({ properties, patternProperties = [] }) =>
        properties?.has(key) || patternProperties.some(([regex]) => regex.test(key)),
    );
  }

  takesField(key: string): boolean {
    return this.lists(key) || this.isFreeForm;
  }

  field(key: string): Shape {
    const known = this.#fields.get(key);
    if (known) return known;
    const schemas = this.#variants.flatMap((variant) => schemasOfField(variant, key));
    const shape = new Shape(schemas, this.#compiler);
    // Other keys are the test's own, and may be without number.
    if (this.#variants.some(({ properties }) => properties?.has(key))) this.#fields.set(key, shape);
    return shape;
  }

  element(index: number): Shape {
    const isPositional = this.#variants.some(({ prefixItems = [] }) => index < prefixItems.length);
    if (!isPositional && this.#items) return this.#items;
    const schemas = this.#variants.flatMap((variant) => schemaOfElement(variant, index) ?? []);
    const shape = new Shape(schemas, this.#compiler);
    if (!isPositional) this.#items = shape;
    return shape;
  }

  /** Alternatives may give one field different types, so an object that does not fit is read again as each says. */
  objectBy<T>(read: (shape: Shape) => T): T {
    const value = read(this);
    const alternatives = this.types.has("object") ? this.#alternatives() : [];
    if (alternatives.length < 2 || this.#fits(value)) return value;
    return alternatives.map(read).find((other) => this.#fits(other)) ?? value;
  }

  /** The value of the first reading that fits a schema, or else that of the first. */
  valueOf(readings: readonly Texts[]): unknown {
    if (readings.length === 1) return this.#typed(readings[0] as Texts);
    return this.#likeliest(readings.map((texts) => this.#typed(texts)));
  }

  /** A form has no other way to write `null`. But where text is allowed, empty text is just that. */
  get #readsEmptyAsNull(): boolean {
    const { types } = this;
    const isNullable = types.has("null") || this.#variants.some((variant) => variant.isNullable);
    return isNullable && types.size > 0 && !types.has("string");
  }

  #likeliest(values: readonly unknown[]): unknown {
    if (values.length === 1) return values[0];
    const fitting = values.findIndex((value) => this.#fits(value));
    return values[Math.max(0, fitting)];
  }

  #fits(value: unknown): boolean {
    return this.#schemas.some(({ place }) => this.#compiler.matcherAt(place).test(value));
  }

  #typed(texts: Texts): unknown {
    if (texts instanceof Decoded) return texts.value;
    if (typeof texts === "string") return this.#likeliest(this.#valuesIn(texts));
    if (Array.isArray(texts)) return texts.map((element, index) => this.element(index).#typed(element));
    const fields = texts as ReadonlyMap<string, Texts>;
    if (this.types.has("array") && isIndexed(fields)) return this.#typed([...fields.values()]);
    return Object.fromEntries(Array.from(fields, ([key, field]) => [key, this.field(key).#typed(field)]));
  }

  /** No style says how to nest a container, so there it is JSON, or an array's only element. */
  #valuesIn(text: string): unknown[] {
    const { types } = this;
    if (text === "" && this.#readsEmptyAsNull) return [null];
    if (types.size === 1 && this.takesScalar) return [scalarIn(text, types) ?? text];
    const values = [scalarIn(text, types)];
    if (types.has("object") && text.startsWith("{")) values.push(tryParseJson(text));
    if (types.has("array") && text.startsWith("[")) values.push(tryParseJson(text));
    if (types.has("string")) values.push(text);
    if (types.has("array")) values.push(this.#elementsIn(text));
    const found = values.filter((value) => value !== undefined);
    return found.length > 0 ? found : [text];
  }

  #elementsIn(text: string): unknown[] | undefined {
    const { innerDelimiter } = this;
    const items = this.element(0);
    if (innerDelimiter !== undefined) return text.split(innerDelimiter).map((part) => items.#typed(part));
    // An array of arrays may refer to itself, and then this would never end.
    return items.types.has("array") ? undefined : [items.#typed(text)];
  }
}

/** Each variant speaks for itself, so that an alternative without a `type` counts beside those that have one. */
function impliedTypes(variant: Schema): string[] {
  const types = typesOf([variant]);
  return types.size === 0 && variant.properties?.size ? ["object"] : [...types];
}

function isIndexed(fields: ReadonlyMap<string, Texts>): boolean {
  return [...fields.keys()].every((key, index) => key === String(index));
}
