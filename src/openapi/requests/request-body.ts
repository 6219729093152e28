// Reads the bodies that an operation takes.
import { parseMediaType } from "../../utils/body/media-type.js";
import type { Document } from "../document/document.js";
import { Place } from "../document/place.js";
import { type DocumentedBody, documentedBody } from "../responses/media-types.js";
import { examplesAt, isSwagger, nameOf, schemaIn } from "./parameters.js";
import { isJson, plainSerialization, type Serialization, serializationAt, swaggerSerializationAt } from "./styles.js";

export const JSON_TYPE = "application/json";
export const FORM = "application/x-www-form-urlencoded";
export const MULTIPART = "multipart/form-data";

const STYLE_KEYS = ["style", "explode", "allowReserved"];

export interface RequestContent extends DocumentedBody {
  /** As the document writes it. */
  readonly mediaType: string;
  readonly schema: Place | undefined;
  readonly examples: readonly unknown[];
  /** How the fields of a form or a multipart body are written, where the document says so. */
  readonly encodings: ReadonlyMap<string, Serialization>;
}

export interface DocumentedRequestBody {
  readonly isRequired: boolean;
  readonly place: Place;
  /** The first is the one that `contract.request` writes. */
  readonly contents: readonly RequestContent[];
}

export function documentedRequestBody(
  operation: Place,
  parameters: readonly Place[],
  document: Document,
): DocumentedRequestBody | undefined {
  const body = isSwagger(document) ? swaggerBody(operation, parameters, document) : openApiBody(operation, document);
  if (!body || body.contents.length === 0) return undefined;
  return { ...body, contents: body.contents.toSorted((first, second) => rankOf(first) - rankOf(second)) };
}

/** An entry of `content`, in a request body or in a parameter. */
export function contentAt(listed: Place, document: Document): RequestContent {
  const owner = document.dereference(listed);
  const encodings = owner.at("encoding").children();
  return {
    ...documentedBody(listed.key, listed.parent as Place, owner),
    mediaType: listed.key,
    schema: schemaIn(owner),
    examples: examplesAt(owner, document),
    encodings: new Map(encodings.map((encoding) => [encoding.key, encodingAt(encoding)])),
  };
}

export function serializationOfField({ encodings }: RequestContent, name: string): Serialization {
  return encodings.get(name) ?? byContent(name);
}

function rankOf({ range }: RequestContent): number {
  const isOtherJson = isJson(range) && !range.includes("*");
  const preferences = [range === JSON_TYPE, isOtherJson, range === FORM, range === MULTIPART, true];
  return preferences.indexOf(true);
}

function openApiBody(operation: Place, document: Document): DocumentedRequestBody {
  const place = document.dereference(operation.at("requestBody"));
  const listed = place.at("content").children();
  const contents = listed.map((content) => contentAt(content, document));
  return { isRequired: place.get("required") === true, place, contents };
}

function encodingAt(place: Place): Serialization {
  const hasStyle = STYLE_KEYS.some((key) => place.get(key) !== undefined);
  if (hasStyle) return serializationAt(place, place.key, "form");
  const contentType = place.get("contentType");
  return byContent(place.key, typeof contentType === "string" ? contentType : undefined);
}

function byContent(name: string, mediaType?: string): Serialization {
  return { ...plainSerialization(name, "form"), mediaType, isByContent: true };
}

function swaggerBody(
  operation: Place,
  parameters: readonly Place[],
  document: Document,
): DocumentedRequestBody | undefined {
  const consumes = (operation.get("consumes") === undefined ? document.top : operation).at("consumes");
  const stated = [consumes.value ?? []].flat().map(String);
  const body = parameters.find((parameter) => parameter.get("in") === "body");
  if (!body) return swaggerForm(operation, parameters, stated);
  const contents = (stated.length > 0 ? stated : ["*/*"]).map((mediaType) => ({
    ...documentedBody(mediaType, stated.length > 0 ? consumes : body, body),
    mediaType,
    schema: schemaIn(body),
    examples: examplesAt(body, document),
    encodings: new Map(),
  }));
  return { isRequired: body.get("required") === true, place: body, contents };
}

/** The `formData` parameters together are one object. */
function swaggerForm(
  operation: Place,
  parameters: readonly Place[],
  consumed: readonly string[],
): DocumentedRequestBody | undefined {
  const fields = parameters.filter((parameter) => parameter.get("in") === "formData");
  if (fields.length === 0) return undefined;
  const required = fields.filter((field) => field.get("required") === true).map(nameOf);
  const properties = Object.fromEntries(fields.map((field) => [nameOf(field), fieldSchemaOf(field)]));
  const schema = new Place(operation.source, { type: "object", properties, required }, operation, "parameters");
  const encodings = new Map(fields.map((field) => [nameOf(field), swaggerEncodingAt(field)]));
  const contents = formTypesFor(fields, consumed).map((mediaType) => ({
    ...documentedBody(mediaType, operation, operation),
    mediaType,
    schema,
    examples: [],
    encodings,
  }));
  return { isRequired: required.length > 0, place: schema, contents };
}

/** A `consumes` for the whole document often lists only JSON, which `formData` cannot be. */
function formTypesFor(fields: readonly Place[], consumed: readonly string[]): string[] {
  const hasFile = fields.some((field) => field.get("type") === "file");
  const possible = hasFile ? [MULTIPART] : [FORM, MULTIPART];
  const stated = consumed.filter((type) => possible.includes(parseMediaType(type).essence));
  return stated.length > 0 ? stated : possible;
}

function swaggerEncodingAt(field: Place): Serialization {
  const isList = field.get("type") === "array" && field.at("items").get("type") !== "file";
  return isList ? swaggerSerializationAt(field, nameOf(field), "form") : byContent(nameOf(field));
}

function fieldSchemaOf(field: Place): object {
  const schema = referenceTo(field);
  return field.get("allowEmptyValue") === true ? { anyOf: [schema, { enum: [""] }] } : schema;
}

/** Through a `$ref`, a report still names the place where the schema is written. */
function referenceTo({ source, pointer }: Place): object {
  return { $ref: `${source.uri}#${pointer.replaceAll("%", "%25")}` };
}
