// Makes a document from what the user passed.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { quote } from "../../utils/text/escape.js";
import { type Fields, isPlainObject, isThenable, kindOf, tagOf } from "../../utils/values/kinds.js";
import { type Dialect, DRAFT_2020, dialectNamed, EARLY_OPENAPI, UNSTATED } from "./dialect.js";
import { Document, OBJECT_URI } from "./document.js";
import { DocumentError } from "./document-error.js";
import { Place } from "./place.js";
import { readDocumentFile } from "./read-file.js";

export function openSchema(schema: unknown): Document {
  return new Document(new Place({ name: "", uri: OBJECT_URI, dialect: UNSTATED }, schema));
}

/** Opens an OpenAPI document from a path, a `file:` URL or an object. */
export function openDocument(source: unknown): Document {
  const name = isPlainObject(source) ? "" : pathIn(source);
  const path = name && resolve(name);
  const value = path ? readDocumentFile(path, name) : source;
  const uri = path ? pathToFileURL(path).href : OBJECT_URI;
  return new Document(new Place({ name, uri, dialect: dialectOf(value, name) }, value));
}

function pathIn(source: unknown): string {
  const takes = "loadContract takes a path, a file: URL or the document as an object";
  const text = tagOf(source) === "URL" ? String(source) : source;
  if (typeof text !== "string" || text === "") {
    const advice = isThenable(source) ? " Put `await` before it." : "";
    throw new TypeError(`${takes}, but got ${text === "" ? "an empty string" : kindOf(source)}.${advice}`);
  }
  if (/^file:/i.test(text)) return fileURLToPath(text);
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(text))
    throw new TypeError(`${takes}, and never uses the network. Request the document, and pass the response's body.`);
  if (/\n|^\s*\{\s*"/.test(text)) throw new TypeError(`${takes}, but got a document's text. Parse it first.`);
  return text;
}

function dialectOf(document: unknown, name: string): Dialect {
  const { openapi, swagger, jsonSchemaDialect }: Fields = isPlainObject(document) ? document : {};
  const stated = openapi ?? swagger;
  if (typeof stated !== "string" && typeof stated !== "number") {
    const cause = isPlainObject(document) ? "it has no `openapi` or `swagger` version" : `it is ${kindOf(document)}`;
    const fix = "For a JSON Schema alone, use jsonSchema(schema).";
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
