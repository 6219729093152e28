// Joins what the document says about a parameter or a form to the schemas that have been read for it.
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { type RequestContent, serializationOfField } from "./request-body.js";
import { Shape } from "./shape.js";
import type { Serialization } from "./styles.js";

/** A parameter, or a field of a form. */
export interface Field {
  readonly serialization: Serialization;
  readonly shape: Shape;
}

export function shapeAt(schema: Place | undefined, compiler: SchemaCompiler): Shape {
  return new Shape(schema ? [compiler.reader.read(schema)] : [], compiler);
}

/** The fields of a URL-encoded or multipart body. */
export class FormFields {
  readonly listed: readonly Field[];
  readonly #content: RequestContent;
  readonly #compiler: SchemaCompiler;
  readonly #shape: Shape;

  constructor(content: RequestContent, compiler: SchemaCompiler, shape = shapeAt(content.schema, compiler)) {
    this.#content = content;
    this.#compiler = compiler;
    this.#shape = shape;
    const names = new Set([...this.#shape.fieldNames, ...content.encodings.keys()]);
    this.listed = Array.from(names, (name) => this.named(name));
  }

  /** As `Shape.objectBy`. */
  objectBy(read: (fields: FormFields) => object): object {
    const fieldsOf = (shape: Shape): FormFields =>
      shape === this.#shape ? this : new FormFields(this.#content, this.#compiler, shape);
    return this.#shape.objectBy((shape) => read(fieldsOf(shape)));
  }

  /** Whether a key that is none of `listed` is meant to be there. */
  takesOther(key: string): boolean {
    return this.#shape.takesField(key);
  }

  named(name: string): Field {
    return { serialization: serializationOfField(this.#content, name), shape: this.#shape.field(name) };
  }
}
