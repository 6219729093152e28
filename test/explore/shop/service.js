// A shop with nested resources, unique columns, states, a login and data from before, for `explore` to work on.
// This file reads and validates requests, with Ajv. What the operations do is in operations.js.
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { load } from "js-yaml";
import { FAULTS } from "./faults.js";
import { initialData, operationsOn, Refusal } from "./operations.js";

export const DOCUMENT = fileURLToPath(new URL("openapi.yaml", import.meta.url));
export const TOKEN = "shop-7Hq2LmX9vTz4";

const FORM = "application/x-www-form-urlencoded";
const OPEN_OPERATIONS = { "open delete": "deleteReview", "open list": "listCustomers" };

/** The faults that let a body through: the operation, the place that goes unchecked, and Ajv's keyword. */
const UNCHECKED = {
  "six stars": ["createReview", "/stars", "maximum"],
  "negative price": ["replaceProduct", "/price", "minimum"],
  "no lines": ["createOrder", "/lines", "minItems"],
  "email unchecked": ["changeCustomer", "/email", "format"],
};

const document = load(readFileSync(DOCUMENT, "utf8"));
const strict = addFormats(new Ajv({ strict: false, allErrors: true }));
const coercing = addFormats(new Ajv({ strict: false, allErrors: true, coerceTypes: "array" }));
const routes = Object.entries(document.paths).flatMap(([path, { parameters = [], ...methods }]) =>
  Object.entries(methods).map(([method, operation]) => routeOf(method, path, parameters, operation)),
);

/** Gives a request listener with fresh data, which is its `data`. */
export function shop(fault) {
  if (fault !== undefined && !(fault in FAULTS)) throw new Error(`There is no fault "${fault}"`);
  const data = initialData();
  const operations = operationsOn(data, (name) => name === fault);

  async function answer(request) {
    const url = new URL(request.url, "http://shop");
    const route = routes.find(({ method, regex }) => method === request.method && regex.test(url.pathname));
    const written = await text(request);
    if (!route) throw new Refusal(404, "no such route");
    const isOpen = route.isPublic || OPEN_OPERATIONS[fault] === route.id;
    if (!isOpen && request.headers.authorization !== `Bearer ${TOKEN}`) throw new Refusal(401, "sign in first");
    const parameters = parametersOf(route, url, request.headers);
    const body = route.mediaType && bodyOf(route, written, request.headers, fault);
    return operations[route.id](parameters, body);
  }

  async function listener(request, response) {
    const { status = 200, headers, body, hangsUp } = await answer(request).catch(answerToError);
    if (hangsUp) return request.socket.destroy();
    const isJson = typeof body === "object";
    response.writeHead(status, { ...(isJson && { "content-type": "application/json" }), ...headers });
    response.end(isJson ? JSON.stringify(body) : body);
  }

  return Object.assign(listener, { data });
}

function answerToError(error) {
  if (error instanceof Refusal) return { status: error.status, body: { error: error.message } };
  return { status: 500, body: { error: error.message } };
}

function routeOf(method, path, shared, { operationId, security, parameters = [], requestBody }) {
  const all = resolved([...shared, ...parameters]);
  const [mediaType, { schema } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  return {
    id: operationId,
    method: method.toUpperCase(),
    regex: new RegExp(`^${path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
    isPublic: security?.length === 0,
    parameters: all,
    mediaType,
    fitsParameters: coercing.compile({
      required: all.filter(({ required }) => required).map(({ name }) => name),
      properties: Object.fromEntries(all.map(({ name, schema }) => [name, schema])),
    }),
    fitsBody: schema && strict.compile(resolved(schema)),
  };
}

/** A copy with no `$ref`, and with OpenAPI 3.0's exclusive bound as Ajv spells it. */
function resolved(value) {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(resolved);
  if (value.$ref) {
    const keys = value.$ref.split("/").slice(1);
    return resolved(keys.reduce((parent, key) => parent[key], document));
  }
  const copy = Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolved(inner)]));
  return copy.exclusiveMinimum ? { ...copy, exclusiveMinimum: copy.minimum } : copy;
}

function parametersOf(route, url, headers) {
  const inPath = route.regex.exec(url.pathname).groups;
  const values = {};
  for (const { name, in: place } of route.parameters) {
    if (place === "path") values[name] = decodeURIComponent(inPath[name]);
    if (place === "header" && name in headers) values[name] = headers[name];
    if (place === "query" && url.searchParams.has(name)) values[name] = url.searchParams.getAll(name);
  }
  if (Number(values.limit) > 50) values.limit = 49;
  if (!route.fitsParameters(values)) throw new Refusal(400, coercing.errorsText(route.fitsParameters.errors));
  return values;
}

function bodyOf({ id, mediaType, fitsBody }, written, headers, fault) {
  if (!headers["content-type"]?.startsWith(mediaType)) throw new Refusal(415, `send ${mediaType}`);
  if (fault === "malformed JSON" && id === "createCategory") JSON.parse(written);
  const body = mediaType === FORM ? Object.fromEntries(new URLSearchParams(written)) : parsed(written);
  if (fault === "tags of a wrong type" && id === "createProduct") body?.tags?.forEach(String);
  // As in many frameworks, a number may come as text, and a field that only the server sets is ignored.
  if (/^\d+$/.test(body?.price)) body.price = Number(body.price);
  if (id === "createCategory") delete body?.archived;

  fitsBody(asValidated(body, id, fault));
  const isUnchecked = ({ instancePath, keyword }) => String(UNCHECKED[fault]) === `${id},${instancePath},${keyword}`;
  const errors = (fitsBody.errors ?? []).filter((error) => !isUnchecked(error));
  if (errors.length > 0) throw new Refusal(422, strict.errorsText(errors.slice(0, 1)));
  return body;
}

/** Two faults hide a part of one alternative from the validator. */
function asValidated(body, id, fault) {
  if (fault === "instalments unchecked" && id === "payOrder" && Number.isInteger(body?.instalments)) {
    return { ...body, instalments: 1 };
  }
  const address = body?.delivery?.address;
  if (fault === "street unchecked" && address?.country && address.street === undefined) address.street = "-";
  return body;
}

function parsed(written) {
  try {
    return JSON.parse(written);
  } catch {
    throw new Refusal(400, "the body is no JSON");
  }
}
