// Makes a `Request` from an operation and the parts that a test gives.
import { badArgument, requireOptions } from "../../http/caller/arguments.js";
import { VANISHING_SEGMENT } from "../../http/client/path.js";
import { Request } from "../../http/client/request.js";
import { encodeComponent, encodeWritten } from "../../http/model/url-text.js";
import { quote } from "../../utils/text/escape.js";
import { didYouMean } from "../../utils/text/nearest.js";
import type { Fields } from "../../utils/values/kinds.js";
import type { Document } from "../document/document.js";
import type { SchemaCompiler } from "../lowering/compiler.js";
import { fillPath, queryIn } from "../operations/route.js";
import type { DocumentedOperation } from "./documented-operation.js";
import { type Field, FormFields, shapeAt } from "./fields.js";
import type { DocumentedParameter, Location } from "./parameters.js";
import { contentAt, FORM } from "./request-body.js";
import { plainSerialization, type Style } from "./styles.js";
import { formBodyText, withDocumentedBody } from "./write-body.js";
import { formText, isGiven, isRecord, writePairs, writeText } from "./write-styles.js";

const PART_NAMES = ["path", "query", "headers", "cookies", "body"];

/** What `contract.request` writes into a request, each as the document says. */
export interface RequestParts {
  readonly path?: Fields;
  readonly query?: Fields;
  readonly headers?: Fields;
  readonly cookies?: Fields;
  readonly body?: unknown;
}

export class RequestWriter {
  readonly #operation: DocumentedOperation;
  readonly #document: Document;
  readonly #compiler: SchemaCompiler;

  constructor(operation: DocumentedOperation, document: Document, compiler: SchemaCompiler) {
    this.#operation = operation;
    this.#document = document;
    this.#compiler = compiler;
  }

  write(parts: RequestParts): Request {
    requireOptions(parts, PART_NAMES, "contract.request()");
    const operation = this.#operation;
    const path = this.#path(recordIn(parts, "path"));
    const { text, unlisted } = this.#query(parts);
    const query = [fixedQueryOf(operation.path), text].filter((part) => part !== "").join("&");
    const headers = { ...this.#cookieHeader(recordIn(parts, "cookies")), ...this.#headers(recordIn(parts, "headers")) };
    const request = new Request(operation.method, query === "" ? path : `${path}?${query}`)
      .withQuery(unlisted)
      .withHeaders(headers);
    if (parts.body === undefined) return request;
    return withDocumentedBody(request, parts.body, headers["content-type"], operation.body, this.#compiler);
  }

  #path(values: Fields): string {
    const { route, path: written } = this.#operation;
    const path = fillPath(written, (name, isGreedy) => {
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      if (!isGiven(value)) throw missingFromPath(name, route, values);
      const encode = isGreedy ? encodeSegments : encodeComponent;
      const text = writeText(value, this.#field("path", name, "simple"), encode);
      if (text === "") throw new TypeError(`The path parameter ${quote(name)} of ${route} is empty`);
      return text;
    });
    const vanishing = path.split("/").find((segment) => segment !== "" && VANISHING_SEGMENT.test(segment));
    if (vanishing === undefined) return path;
    throw new TypeError(`A path parameter makes the segment ${quote(vanishing)}, which would lead to another resource`);
  }

  /** Keys that the document does not list are left to `withQuery`. */
  #query(parts: RequestParts): { text: string; unlisted: Fields } {
    const whole = this.#operation.parameters.find((parameter) => parameter.in === "querystring");
    if (whole) return { text: isGiven(parts.query) ? this.#wholeQuery(parts.query, whole) : "", unlisted: {} };
    const entries = Object.entries(recordIn(parts, "query"));
    const isListed = ([name]: [string, unknown]): boolean => this.#parameter("query", name) !== undefined;
    const listed = entries
      .filter(isListed)
      .map(([name, value]) => [this.#field("query", name, "form"), value] as const);
    return { text: formText(listed), unlisted: Object.fromEntries(entries.filter((entry) => !isListed(entry))) };
  }

  #wholeQuery(value: unknown, parameter: DocumentedParameter): string {
    const [listed] = parameter.place.at("content").children();
    const content = listed && contentAt(listed, this.#document);
    if (content?.range === FORM && isRecord(value)) return formBodyText(value, new FormFields(content, this.#compiler));
    return writeText(value, this.#field("querystring", parameter.name, "form"), encodeComponent);
  }

  #headers(values: Fields): Record<string, string | undefined> {
    const entries = Object.entries(values).filter(([, value]) => isGiven(value));
    const written = entries.map(([name, value]) => [
      name.toLowerCase(),
      writeText(value, this.#field("header", name, "simple"), String),
    ]);
    return Object.fromEntries(written);
  }

  #cookieHeader(values: Fields): Record<string, string> {
    const pairs = Object.entries(values).flatMap(([name, value]) => {
      const field = this.#field("cookie", name, "cookie");
      return writePairs(value, field, field.serialization.style === "cookie" ? requireCookieText : encodeComponent);
    });
    return pairs.length === 0 ? {} : { cookie: pairs.map(([key, text]) => `${key}=${text}`).join("; ") };
  }

  #parameter(location: Location, name: string): DocumentedParameter | undefined {
    const spelling = (text: string): string => (location === "header" ? text.toLowerCase() : text);
    return this.#operation.parameters.find((one) => one.in === location && spelling(one.name) === spelling(name));
  }

  #field(location: Location, name: string, unlistedStyle: Style): Field {
    const parameter = this.#parameter(location, name);
    const serialization = parameter ?? plainSerialization(name, unlistedStyle);
    return { serialization, shape: shapeAt(parameter?.schema, this.#compiler) };
  }
}

function recordIn(parts: RequestParts, name: Exclude<keyof RequestParts, "body">): Fields {
  const part = parts[name] ?? {};
  if (!isRecord(part)) throw badArgument(`\`${name}\``, "an object with the parameters by name", part);
  return part;
}

function missingFromPath(name: string, route: string, values: Fields): TypeError {
  const isMisspelt = didYouMean(name, Object.keys(values)) !== undefined;
  const advice = isMisspelt ? "Check its spelling in `path`." : `Give it as { path: { ${quote(name)}: … } }.`;
  return new TypeError(`The path parameter ${quote(name)} of ${route} is missing. ${advice}`);
}

/** The query that tells an operation from others of its path, as in `/files?acl`. */
function fixedQueryOf(route: string): string {
  const pairs = queryIn(route).split("&");
  return encodeWritten(pairs.filter((pair) => !pair.includes("{")).join("&"));
}

function encodeSegments(text: string): string {
  return text.split("/").map(encodeComponent).join("/");
}

/** Without encoding, a semicolon would start another cookie. */
function requireCookieText(text: string): string {
  if (text.includes(";")) throw new TypeError("A cookie cannot hold a semicolon. Encode the value first.");
  return text;
}
