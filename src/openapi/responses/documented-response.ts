import { containerFailure, type Failure } from "../../compiler/failure.js";
import type { Breach, ResponseContent } from "../../http/model/contract-checker.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { once } from "../../utils/lazy/once.js";
import { counted } from "../../utils/text/plural.js";
import { isPlainObject } from "../../utils/values/kinds.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import type { Operation } from "../operations/operation.js";
import { conjunctsOf, variantsOf } from "../schema/schema.js";
import { type DocumentedHeader, documentedHeaders, headersBreach } from "./headers.js";
import { bodyFor, type DocumentedBody, documentedBodies } from "./media-types.js";
import { namedTypes, placesBehind, SchemaCheck } from "./schema-check.js";

/** HTTP allows these no body, whatever a document says about them. */
const BODILESS = new Set(["204", "205"]);
/** Text with these labels, or with none, is no notation for an object, as XML or CSV may be. */
const PROSE = new Set(["text/html", "text/plain", ""]);

interface BodySchemas {
  readonly whole: SchemaCheck | undefined;
  /** OpenAPI 3.2's `itemSchema`, for each record of JSON Lines. */
  readonly item: SchemaCheck | undefined;
}

/** One response of an operation. A body's schema is compiled when such a body first comes. */
export class DocumentedResponse {
  readonly #place: Place;
  readonly #headers: readonly DocumentedHeader[];
  readonly #bodies: readonly DocumentedBody[];
  readonly #schemas = new Map<DocumentedBody, BodySchemas>();
  readonly #document: Document;
  readonly #compiler: SchemaCompiler;

  constructor(listed: Place, operation: Operation, document: Document, compiler: SchemaCompiler) {
    this.#place = document.dereference(listed);
    this.#headers = documentedHeaders(this.#place, document, compiler);
    this.#bodies = BODILESS.has(listed.key) ? [] : documentedBodies(this.#place, operation.place, document);
    this.#document = document;
    this.#compiler = compiler;
  }

  /** `omitsBody` is for HEAD and 304, which describe a body without sending it. */
  breachBy(content: ResponseContent, omitsBody: boolean): Breach | undefined {
    const isEmpty = content.bytes.length === 0;
    if (omitsBody || (isEmpty && this.#bodies.length === 0)) return headersBreach(this.#headers, content);
    if (isEmpty || this.#bodies.length === 0) return this.#presenceBreach(content);
    const { essence } = content.mediaType;
    const body = bodyFor(this.#bodies, essence, () => content.head.all("content-type").at(-1) ?? "");
    if (!body) return this.#mediaTypeBreach(essence);
    return headersBreach(this.#headers, content) ?? this.#bodyBreach(body, content);
  }

  get #ranges(): string[] {
    return [...new Set(this.#bodies.map(({ range }) => range))];
  }

  #presenceBreach({ bytes, decoded }: ResponseContent): Breach {
    const isEmpty = bytes.length === 0;
    const expected = isEmpty ? this.#ranges.join(" or ") : "absent";
    return {
      summary: isEmpty
        ? `it has no body, but ${expected} is documented`
        : `it has a body of ${counted(bytes.length, "byte")}, but none is documented`,
      places: () => [String(this.#place)],
      evidence: {
        kind: "mismatch",
        mismatch: { path: ["body"], expected, actual: decoded.problem ? bytes : decoded.value },
      },
    };
  }

  #mediaTypeBreach(essence: string): Breach {
    const expected = this.#ranges.map((range) => JSON.stringify(range)).join(" | ");
    const came = essence === "" ? "it has no content-type" : `its media type is ${essence}`;
    return {
      summary: `${came}, but ${this.#ranges.join(" or ")} is documented`,
      places: () => [String(this.#bodies[0]?.place)],
      evidence: {
        kind: "mismatch",
        mismatch: { path: ["headers", "content-type"], expected, actual: essence || undefined },
      },
    };
  }

  #bodyBreach(body: DocumentedBody, { mediaType, decoded }: ResponseContent): Breach | undefined {
    const { essence, family } = mediaType;
    const isLabelledJson = family === "json" || family === "json-lines";
    if (decoded.problem) {
      const { problem } = decoded;
      const places = (): string[] => [String(body.owner)];
      return isLabelledJson
        ? { summary: problem.summary, places, evidence: { kind: "undecodable", problem } }
        : undefined;
    }
    const { value } = decoded;
    if (!isLabelledJson && !isPlainObject(value) && !Array.isArray(value))
      return typeof value === "string" ? this.#textBreach(body, value, essence) : undefined;
    const { whole, item } = this.#schemasOf(body);
    // Before 3.2, documents disagree on whether the schema of JSON Lines is for one record or for all.
    if (family === "json-lines") return item && recordsBreach(value as unknown[], item);
    // Under another label, text that happens to be JSON may be just the string that the schema asks for.
    if (!whole || (!isLabelledJson && namesString(whole))) return undefined;
    const explain = whole.reject(value);
    return explain && schemaBreach(explain, whole);
  }

  /** A range of media types takes any label, so only the schema can tell an error page from the data. */
  #textBreach(body: DocumentedBody, text: string, essence: string): Breach | undefined {
    if (!body.range.includes("*") || !PROSE.has(essence)) return undefined;
    const { whole } = this.#schemasOf(body);
    if (!whole || namesString(whole)) return undefined;
    const parsed = tryParseJson(text);
    const explain = whole.reject(parsed === undefined ? text : parsed);
    return explain && schemaBreach(explain, whole);
  }

  #schemasOf(body: DocumentedBody): BodySchemas {
    let schemas = this.#schemas.get(body);
    if (!schemas) {
      const owner = this.#document.dereference(body.owner);
      schemas = { whole: this.#checkAt(owner.at("schema")), item: this.#checkAt(owner.at("itemSchema")) };
      this.#schemas.set(body, schemas);
    }
    return schemas;
  }

  /** A schema for a file says nothing about the JSON that the file may hold. */
  #checkAt(place: Place): SchemaCheck | undefined {
    if (place.value === undefined || place.value === null || place.get("type") === "file") return undefined;
    const check = new SchemaCheck(place, this.#compiler);
    return conjunctsOf(check.schema).some(({ format }) => format === "binary") ? undefined : check;
  }
}

function namesString({ schema }: SchemaCheck): boolean {
  return namedTypes(variantsOf(schema)).has("string");
}

function recordsBreach(records: readonly unknown[], check: SchemaCheck): Breach | undefined {
  const index = records.findIndex((record) => check.reject(record));
  const explain = index === -1 ? undefined : check.reject(records[index]);
  if (!explain) return undefined;
  return schemaBreach(
    once(() => containerFailure(records, () => "_", new Map([[index, explain()]])) as Failure),
    check,
  );
}

function schemaBreach(explain: () => Failure, { schema }: SchemaCheck): Breach {
  return {
    summary: "the body does not fit its schema",
    places: () => placesBehind(explain(), schema.place),
    evidence: { kind: "body", explain },
  };
}
