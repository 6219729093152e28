// Holds a response's headers to those that the document lists.
import { type Failure, outrightFailure } from "../../compiler/failure.js";
import type { Breach, ResponseContent } from "../../http/model/contract-checker.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { type HeaderStyle, headerReadings } from "./header-values.js";
import { failureBreach, failureOfFields, placesBehind, SchemaCheck } from "./schema-check.js";

export class DocumentedHeader {
  readonly name: string;
  readonly place: Place;
  readonly #schema: Place;
  readonly #style: HeaderStyle;
  readonly #compiler: SchemaCompiler;
  #check: SchemaCheck | undefined;

  constructor(listed: Place, document: Document, compiler: SchemaCompiler) {
    const place = document.dereference(listed);
    const [content] = place.at("content").children();
    // In Swagger 2.0, a header is its own schema.
    const isSchema = document.top.get("swagger") !== undefined && place.get("schema") === undefined;
    this.name = listed.key.toLowerCase();
    this.place = place;
    this.#schema = isSchema ? place : document.dereference(content ?? place).at("schema");
    this.#style = { name: this.name, mediaType: content?.key.toLowerCase(), isExploded: place.get("explode") === true };
    this.#compiler = compiler;
  }

  /** Returns `undefined` if the header's lines are as documented, and otherwise a function that explains why not. */
  reject(lines: readonly string[]): (() => Failure) | undefined {
    const hasSchema = this.#schema.value !== undefined;
    if (lines.length === 0) {
      if (this.place.get("required") !== true) return undefined;
      const matcher = hasSchema ? this.#compiler.matcherAt(this.#schema) : undefined;
      return () =>
        outrightFailure(undefined, (redactor) => matcher?.print("whole", redactor) ?? "_", { kind: "missing" });
    }
    if (hasSchema) this.#check ??= new SchemaCheck(this.#schema, this.#compiler);
    const check = this.#check;
    const readings = headerReadings(lines, check?.schema, this.#style);
    if (readings.length === 0) return () => outrightFailure(lines.join(", "), () => "JSON");
    const rejections = readings.map((reading) => check?.reject(reading));
    return rejections.includes(undefined) ? undefined : rejections[0];
  }

  placesBehind(failure: Failure): string[] {
    return placesBehind(failure, this.place, this.#compiler.document);
  }
}

export function documentedHeaders(response: Place, document: Document, compiler: SchemaCompiler): DocumentedHeader[] {
  // The specification says to ignore `content-type` here, since the media types describe it.
  const listed = document.dereference(response.at("headers")).children();
  return listed
    .filter(({ key }) => key.toLowerCase() !== "content-type")
    .map((header) => new DocumentedHeader(header, document, compiler));
}

export function headersBreach(headers: readonly DocumentedHeader[], { head }: ResponseContent): Breach | undefined {
  const failures = new Map<string, Failure>();
  for (const header of headers) {
    const explain = header.reject(head.all(header.name));
    if (explain) failures.set(header.name, explain());
  }
  if (failures.size === 0) return undefined;
  const placesOf = ({ children }: Failure): string[] =>
    headers.flatMap((header) => {
      const failure = children.get(header.name);
      return failure ? header.placesBehind(failure) : [];
    });
  const whole = failureOfFields(failures);
  return failureBreach("header", summaryOf, () => whole, placesOf);
}

function summaryOf({ children: { size } }: Failure): string {
  return size === 1 ? "a header is not as documented" : `${size} headers are not as documented`;
}
