// The table of routes: what `contract.request` takes for each, and the body of each response.
import { parseMediaType } from "../../utils/body/media-type.js";
import { quote } from "../../utils/text/escape.js";
import { union } from "../../utils/type-data/combine.js";
import * as ts from "../../utils/type-data/ts-type.js";
import { DocumentError } from "../document/document-error.js";
import type { Place } from "../document/place.js";
import type { DocumentedOperation, ListedResponse } from "../requests/documented-operation.js";
import type { DocumentedParameter, Location } from "../requests/parameters.js";
import { FORM, MULTIPART, type RequestContent } from "../requests/request-body.js";
import type { Direction } from "../schema/one-way.js";
import { docOf } from "./doc.js";

type Fields = Map<string, ts.Property>;
type Content = ListedResponse["contents"][number];

interface RouteWriting {
  /** The type of any number. */
  readonly numeric: ts.TsType;
  /** A type of the platform's, such as `Blob`. */
  builtIn(name: string): ts.TsType;
  typeAt(schema: Place | undefined, direction: Direction): ts.TsType;
  onFlaw(flaw: DocumentError): void;
}

const PARTS = { path: "path", query: "query", header: "headers", cookie: "cookies" } as const;
const STATUSES_WITHOUT_BODY = new Set(["204", "304"]);

/** The fields of the interface `table`. An `operationId` is another name for its route, unless two have it. */
export function routeFields(operations: readonly DocumentedOperation[], table: string, writing: RouteWriting): Fields {
  const fields: Fields = new Map();
  const routesById = new Map<string, string[]>();
  for (const operation of operations) {
    const { route, id, place } = operation;
    const type = ts.objectOf({
      parts: unlessFlawed(() => partsType(operation, writing), writing),
      responses: unlessFlawed(() => responsesType(operation, writing), writing),
    });
    fields.set(route, { type, isOptional: false, doc: docOf(place, ["summary"]) });
    if (id !== undefined) routesById.set(id, [...(routesById.get(id) ?? []), route]);
  }
  for (const [id, [route, ...others]] of routesById) {
    if (others.length > 0 || fields.has(id)) continue;
    fields.set(id, { type: ts.keyword(`${table}[${quote(route as string)}]`), isOptional: false });
  }
  return fields;
}

function unlessFlawed(write: () => ts.TsType, { onFlaw }: RouteWriting): ts.TsType {
  try {
    return write();
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    onFlaw(error);
    return ts.UNKNOWN;
  }
}

function partsType(operation: DocumentedOperation, writing: RouteWriting): ts.TsType {
  const { parameters, body } = operation;
  const parts: Fields = new Map();
  for (const [location, part] of Object.entries(PARTS)) {
    const fields = parameterFields(operation, location as Location, writing);
    const isOptional = [...fields.values()].every((field) => field.isOptional);
    if (fields.size > 0) parts.set(part, { type: [{ kind: "object", fields }], isOptional });
  }
  const wholeQuery = parameters.find((parameter) => parameter.in === "querystring");
  if (wholeQuery) parts.set("query", parameterField(wholeQuery, writing));
  if (body) {
    const type = requestBodyType(body.contents[0] as RequestContent, writing);
    parts.set("body", { type, isOptional: !body.isRequired });
  }
  return [{ kind: "object", fields: parts }];
}

function parameterFields(
  { parameters, security }: DocumentedOperation,
  location: Location,
  writing: RouteWriting,
): Fields {
  const fields: Fields = new Map();
  for (const parameter of parameters) {
    if (parameter.in === location) fields.set(parameter.name, parameterField(parameter, writing));
  }
  for (const { type, in: where, key } of security.flat()) {
    if (type !== "apiKey" || where !== location || key === undefined || fields.has(key)) continue;
    fields.set(key, { type: union([ts.STRING, ts.NULLISH]), isOptional: true });
  }
  return fields;
}

function parameterField(
  { schema, isRequired, mediaType, place }: DocumentedParameter,
  writing: RouteWriting,
): ts.Property {
  const type =
    schema || mediaType ? writing.typeAt(schema, "request") : union([ts.STRING, writing.numeric, ts.BOOLEAN]);
  return { type: isRequired ? type : union([type, ts.NULLISH]), isOptional: !isRequired, doc: docOf(place) };
}

function requestBodyType({ range, schema }: RequestContent, { builtIn, typeAt }: RouteWriting): ts.TsType {
  const { family } = parseMediaType(range);
  if (family === "json" || range === FORM || range === MULTIPART || range === "*/*") return typeAt(schema, "request");
  if (family === "json-lines") return ts.UNKNOWN;
  return union([ts.STRING, builtIn("Blob"), builtIn("Uint8Array"), builtIn("AsyncIterable<unknown>")]);
}

function responsesType({ method, responses }: DocumentedOperation, writing: RouteWriting): ts.TsType {
  const fields: Fields = new Map();
  for (const { status, contents } of responses) {
    const key = /^default$/i.test(status) ? "default" : status.toUpperCase();
    const hasNoBody = method === "HEAD" || STATUSES_WITHOUT_BODY.has(key);
    fields.set(key, { type: hasNoBody ? ts.UNDEFINED : responseBodyType(contents, writing), isOptional: false });
  }
  return fields.size === 0 ? ts.UNKNOWN : [{ kind: "object", fields }];
}

/** Where JSON is one of several media types, a test is taken to get JSON. */
function responseBodyType(contents: readonly Content[], writing: RouteWriting): ts.TsType {
  // Many documents leave out a body that the server does send.
  if (contents.length === 0) return ts.UNKNOWN;
  const json = contents.filter(({ range }) => parseMediaType(range).family === "json");
  return union((json.length > 0 ? json : contents).map((content) => decodedType(content, writing)));
}

function decodedType({ range, schema }: Content, { builtIn, typeAt }: RouteWriting): ts.TsType {
  const { family } = parseMediaType(range);
  const isFile = schema?.get("type") === "file" || schema?.get("format") === "binary";
  if (family === "json" || range.includes("*")) return isFile ? ts.UNKNOWN : typeAt(schema, "response");
  if (family === "json-lines") return ts.ANY_ARRAY;
  if (family === "text") return ts.STRING;
  return range.includes("json") ? ts.UNKNOWN : builtIn("Uint8Array");
}
