// Decides what a body stands for under its media type, and holds that to the schemas.
import { containerFailure, type Failure, MOST_MISMATCHES, merged } from "../../compiler/failure.js";
import { badBodyProblem } from "../../http/excerpts/bad-body.js";
import type { BodyContent, Breach } from "../../http/model/contract-checker.js";
import type { Problem, ValueOrProblem } from "../../http/model/problem.js";
import { decodeBody, lenientText, STARTS_LIKE_JSON, sniffText } from "../../utils/body/decode-body.js";
import { EVENT_STREAM, type MediaType, parseMediaType } from "../../utils/body/media-type.js";
import { decodeText } from "../../utils/json/decode-text.js";
import { JsonError } from "../../utils/json/json-error.js";
import { tryParseJson } from "../../utils/json/parse.js";
import { once } from "../../utils/lazy/once.js";
import { isPlainObject } from "../../utils/values/kinds.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { conjunctsOf, variantsOf } from "../schema/schema.js";
import type { DocumentedBody } from "./media-types.js";
import { failureBreach, namedTypes, SchemaCheck } from "./schema-check.js";
import { isJsonSequence, parseEvents, parseJsonSequence } from "./sequences.js";

/** Text with these labels, or with none, is no notation for an object, as XML or CSV may be. */
const PROSE = new Set(["text/html", "text/plain", ""]);
const XML = /[/+]xml$/;

/** One media type of a response or a request. Its schemas are compiled when a body first needs them. */
export class BodyCheck {
  readonly #body: DocumentedBody;
  /** Before 3.2, documents disagree on whether the `schema` of a sequence is for one record or for all. */
  readonly #hasSequences: boolean;
  readonly #schema: () => SchemaCheck | undefined;
  readonly #itemSchema: () => SchemaCheck | undefined;
  /** The `schema`, unless it is that of a file, which says nothing about the JSON that the file may hold. */
  readonly #valueSchema = once(() => unlessFile(this.#schema()));

  constructor(body: DocumentedBody, document: Document, compiler: SchemaCompiler) {
    const checkAt = (key: string): SchemaCheck | undefined => {
      const place = document.dereference(body.owner).at(key);
      return describesValues(place) ? new SchemaCheck(place, compiler) : undefined;
    };
    this.#body = body;
    this.#hasSequences = String(document.top.get("openapi")).startsWith("3.2");
    this.#schema = once(() => checkAt("schema"));
    this.#itemSchema = once(() => checkAt("itemSchema"));
  }

  /** Whether no bytes under this label are an empty text, file or list of records, as opposed to a missing body. */
  takesEmpty(mediaType: MediaType): boolean {
    const { essence, family } = mediaType;
    if (family === "unlabelled" || family === "json" || XML.test(essence)) return false;
    if (isSequence(mediaType)) return true;
    const schema = this.#schema();
    if (!schema || namesString(schema) || !schema.reject("")) return true;
    return !PROSE.has(essence) && !this.#body.range.includes("*") && !schema.reject([]);
  }

  breachBy(content: BodyContent): Breach | undefined {
    const { mediaType, bytes } = content;
    const records = this.#recordsIn(content);
    if (records)
      return records.problem ? this.#undecodable(records.problem, content) : this.#recordsBreach(records.value);
    if (bytes.length === 0) return this.#emptyBreach();

    const { decoded } = content;
    if (mediaType.family === "json")
      return decoded.problem
        ? this.#undecodable(decoded.problem, content)
        : schemaBreach(decoded.value, this.#valueSchema());
    if (decoded.problem) return undefined;
    const { value } = decoded;
    if (isPlainObject(value) || Array.isArray(value)) return schemaBreach(value, this.#dataSchema());
    // A range of media types takes any label, so only the schema can tell an error page from the data.
    if (typeof value !== "string" || !this.#body.range.includes("*") || !PROSE.has(mediaType.essence)) return undefined;
    const parsed = tryParseJson(value);
    return schemaBreach(parsed === undefined ? value : parsed, this.#dataSchema());
  }

  /** For a body whose label is not documented. JSON is checked all the same, so that allowing the label hides nothing. */
  breachUnderWrongLabel({ bytes, mediaType }: Omit<BodyContent, "decoded">): Breach | undefined {
    const documented = parseMediaType(this.#body.range);
    const text = sniffText(bytes, mediaType) ?? "";
    const looksLikeJson = STARTS_LIKE_JSON.test(text) || tryParseJson(text) !== undefined;
    const wantsJson = documented.family === "json" || documented.family === "json-lines";
    if (wantsJson && looksLikeJson)
      return this.breachBy(bodyContentOf(bytes, { ...documented, charset: mediaType.charset }));
    return mediaType.family === "json" ? this.breachBy(bodyContentOf(bytes, mediaType)) : undefined;
  }

  /** The `schema`, unless it names a string. Text that happens to be JSON may be just that string. */
  #dataSchema(): SchemaCheck | undefined {
    const schema = this.#valueSchema();
    return schema && !namesString(schema) ? schema : undefined;
  }

  #emptyBreach(): Breach | undefined {
    const schema = this.#schema();
    return schema && namesString(schema) ? schemaBreach("", schema) : undefined;
  }

  #recordsIn(content: BodyContent): ValueOrProblem | undefined {
    const { mediaType, bytes } = content;
    const { essence, family } = mediaType;
    if (family === "json-lines") return bytes.length === 0 ? { value: [] } : content.decoded;
    if (essence === EVENT_STREAM && this.#hasSequences)
      return { value: parseEvents(decodeText(bytes, { charset: "utf-8", lenient: true })) };
    if (!isJsonSequence(essence) || !(this.#hasSequences || this.#itemSchema())) return undefined;
    try {
      return { value: parseJsonSequence(decodeText(bytes)) };
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      return { problem: badBodyProblem(error, decodeText(bytes, { lenient: true }), mediaType) };
    }
  }

  #recordsBreach(records: unknown): Breach | undefined {
    const whole = this.#hasSequences ? this.#dataSchema() : undefined;
    const item = unlessFile(this.#itemSchema());
    const inItems = item && rejectItems(records as unknown[], item);
    if (!inItems) return schemaBreach(records, whole);
    // Both schemas have their say, so that allowing a record's mismatch hides none of the whole's.
    const explain = once(() => merged(inItems(), whole?.reject(records)?.()) as Failure);
    return breachOf(explain, (failure) => [
      ...(whole && failure.reason ? [String(whole.schema.place)] : []),
      ...[...failure.children.values()].flatMap((child) => item.placesBehind(child)),
    ]);
  }

  #undecodable(problem: Problem, { bytes, mediaType }: BodyContent): Breach {
    const places = (): string[] => [String(this.#body.owner)];
    const text = lenientText(bytes, mediaType);
    return { kind: "body", summary: problem.summary, places, evidence: { kind: "undecodable", problem, text } };
  }
}

function describesValues(schema: Place): boolean {
  return schema.value !== undefined && schema.value !== null && schema.get("type") !== "file";
}

function unlessFile(check: SchemaCheck | undefined): SchemaCheck | undefined {
  return check && conjunctsOf(check.schema).some(({ format }) => format === "binary") ? undefined : check;
}

function isSequence({ essence, family }: MediaType): boolean {
  return family === "json-lines" || essence === EVENT_STREAM || isJsonSequence(essence);
}

function namesString({ schema }: SchemaCheck): boolean {
  return namedTypes(variantsOf(schema)).has("string");
}

function schemaBreach(value: unknown, check: SchemaCheck | undefined): Breach | undefined {
  const explain = check?.reject(value);
  return check && explain && breachOf(explain, (failure) => check.placesBehind(failure));
}

function rejectItems(records: readonly unknown[], check: SchemaCheck): (() => Failure) | undefined {
  if (!records.some((record) => check.reject(record))) return undefined;
  return () => {
    const failures = new Map<number, Failure>();
    for (const [index, record] of records.entries()) {
      const failure = check.reject(record)?.();
      if (failure) failures.set(index, failure);
      if (failures.size >= MOST_MISMATCHES) break;
    }
    return containerFailure(records, () => "_", failures) as Failure;
  };
}

function breachOf(explain: () => Failure, placesOf: (failure: Failure) => string[]): Breach {
  return failureBreach("body", "the body does not fit its schema", explain, placesOf);
}

/** Bytes with what they stand for under a media type. */
export function bodyContentOf(bytes: Buffer, mediaType: MediaType): BodyContent {
  try {
    return { bytes, mediaType, decoded: { value: decodeBody(bytes, mediaType) } };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { bytes, mediaType, decoded: { problem: badBodyProblem(error, lenientText(bytes, mediaType), mediaType) } };
  }
}
