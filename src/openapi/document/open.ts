// Makes a document from what the user passed.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import { quote } from "../../utils/text/escape.js";
import { type Fields, isPlainObject, isThenable, kindOf, tagOf } from "../../utils/values/kinds.js";
import { type Dialect, DRAFT_2020, dialectNamed, EARLY_OPENAPI, UNSTATED } from "./dialect.js";
import { Document, OBJECT_URI } from "./document.js";
import { DocumentError } from "./document-error.js";
import { Place } from "./place.js";
import { parseDocument, readDocumentFile } from "./read-file.js";

/** No path has a line break, or starts as a document does. */
const LOOKS_LIKE_TEXT = /[\r\n]|^\s*(?:\{\s*(?:["']|[\w$-]+\s*:)|(?:openapi|swagger):\s|<)/;
const TEXT_NAME = "(the document's text)";

export function openSchema(schema: unknown): Document {
  return new Document(new Place({ name: "", uri: OBJECT_URI, dialect: UNSTATED }, schema));
}

/** Opens an OpenAPI document from a path, a `file:` URL, its text, its bytes or an object. */
export function openDocument(source: unknown): Document {
  if (isPlainObject(source)) return documentOf(source, "", OBJECT_URI);
  const content = contentIn(source);
  if (content !== undefined) return documentOf(parseDocument(content, TEXT_NAME), "", OBJECT_URI);
  const name = pathIn(source);
  const path = resolve(name);
  return documentOf(readDocumentFile(path, name), name, pathToFileURL(path).href);
}

function documentOf(value: unknown, name: string, uri: string): Document {
  return new Document(new Place({ name, uri, dialect: dialectOf(value, name) }, value));
}

function contentIn(source: unknown): string | Uint8Array | undefined {
  if (typeof source === "string") return LOOKS_LIKE_TEXT.test(source) ? source : undefined;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return types.isAnyArrayBuffer(source) ? new Uint8Array(source) : undefined;
}

function pathIn(source: unknown): string {
  const takes = "loadContract takes a path, a file: URL, or the document as text, bytes or an object";
  const text = tagOf(source) === "URL" ? String(source) : source;
  if (typeof text !== "string" || text === "") {
    const advice = isThenable(source) ? " Put `await` before it." : "";
    throw new TypeError(`${takes}, but got ${text === "" ? "an empty string" : kindOf(source)}.${advice}`);
  }
  if (/^file:/i.test(text)) return fileURLToPath(text);
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(text))
    throw new TypeError(`${takes}, and never uses the network. Request the document, and pass the response's body.`);
  return text;
}

function dialectOf(document: unknown, name: string): Dialect {
  const { openapi, swagger, jsonSchemaDialect }: Fields = isPlainObject(document) ? document : {};
  const stated = openapi ?? swagger;
  if (typeof stated !== "string" && typeof stated !== "number") {
    const cause = isPlainObject(document) ? "it has no `openapi` or `swagger` version" : `it is ${kindOf(document)}`;
    const isPage = typeof document === "string" && document.startsWith("<");
    const fix = isPage ? "It looks like HTML or XML." : "For a JSON Schema alone, use jsonSchema(schema).";
    throw new DocumentError(`${name}#`, `This is not an OpenAPI document: ${cause}`, fix);
  }
  // Unquoted in YAML, `2.0` and `3.0` are the numbers 2 and 3.
  const version = String(stated);
  if (/^[23](?:\.0(?:\.|$)|$)/.test(version)) return EARLY_OPENAPI;
  if (!/^3\.[12](?:\.|$)/.test(version)) {
    const where = `${name}#/${stated === openapi ? "openapi" : "swagger"}`;
    const fix = "restest reads Swagger 2.0 and OpenAPI 3.0 to 3.2.";
    throw new DocumentError(where, `The version ${quote(version)} is not supported`, fix);
  }
  const dialect = jsonSchemaDialect === undefined ? DRAFT_2020 : dialectNamed(jsonSchemaDialect);
  if (dialect) return dialect;
  const fix = "restest reads JSON Schema from draft 4 to 2020-12.";
  throw new DocumentError(`${name}#/jsonSchemaDialect`, "This `jsonSchemaDialect` is not supported", fix);
}
