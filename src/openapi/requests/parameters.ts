// Reads the parameters of an operation.
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import type { Operation } from "../operations/operation.js";
import { parametersIn } from "../operations/route.js";
import {
  plainSerialization,
  type Serialization,
  type Style,
  serializationAt,
  swaggerSerializationAt,
} from "./styles.js";

const USUAL_STYLES = {
  path: "simple",
  query: "form",
  querystring: "form",
  header: "simple",
  cookie: "form",
} as const satisfies Record<string, Style>;

/** OpenAPI 3 says to ignore these, since media types and security schemes describe them. */
const IGNORED_HEADERS = new Set(["accept", "content-type", "authorization"]);

export type Location = keyof typeof USUAL_STYLES;

export interface DocumentedParameter extends Serialization {
  readonly in: Location;
  readonly isRequired: boolean;
  readonly schema: Place | undefined;
  readonly examples: readonly unknown[];
  readonly place: Place;
}

/** All that an operation and its path item list, with Swagger's `body` and `formData`. The operation's own win. */
export function parameterPlacesOf(operation: Operation, document: Document): Place[] {
  const byIdentity = new Map<string, Place>();
  for (const owner of [...operation.items.toReversed(), operation.place]) {
    for (const listed of document.dereference(owner.at("parameters")).children()) {
      const place = document.dereference(listed);
      byIdentity.set(identityOf(place), place);
    }
  }
  return [...byIdentity.values()];
}

/** Those outside the body. A template of the path that none of them describes takes any text. */
export function documentedParameters(
  places: readonly Place[],
  operation: Operation,
  document: Document,
): DocumentedParameter[] {
  const templates = parametersIn(operation.path);
  const listed = places
    .filter((place) => Object.hasOwn(USUAL_STYLES, String(place.get("in"))) && !isIgnored(place))
    .map((place) => parameterAt(place, document))
    // Some generators keep the mark of a greedy template in its name, as in `proxy+`.
    .map((parameter) => (parameter.in === "path" ? { ...parameter, name: templateName(parameter.name) } : parameter))
    .filter((parameter) => parameter.in !== "path" || templates.includes(parameter.name));
  const isListed = (name: string): boolean => listed.some((one) => one.in === "path" && one.name === name);
  const unlisted = templates.filter((name) => !isListed(name));
  return [...unlisted.map((name) => unlistedPathParameter(name, operation.place)), ...listed];
}

/** The `example`, and the values of the `examples`, of a parameter or a media type. */
export function examplesAt(owner: Place, document: Document): unknown[] {
  const named = owner.at("examples").children();
  const values = named
    .map((listed) => document.dereference(listed))
    .map((one) => one.get("dataValue") ?? one.get("value"));
  return [owner.get("example"), owner.get("x-example"), ...values].filter((value) => value !== undefined);
}

export function schemaIn(owner: Place): Place | undefined {
  const schema = owner.at("schema");
  return schema.value === undefined || schema.value === null ? undefined : schema;
}

export function isSwagger(document: Document): boolean {
  return document.top.get("swagger") !== undefined;
}

export function nameOf(parameter: Place): string {
  const name = parameter.get("name");
  if (name === undefined || typeof name === "object") throw parameter.error("A parameter has to have a `name`");
  return String(name);
}

function templateName(name: string): string {
  return parametersIn(`/{${name}}`)[0] ?? name;
}

function identityOf(parameter: Place): string {
  const location = parameter.get("in");
  // An operation has one body, whatever it is called.
  if (location === "body") return location;
  const name = nameOf(parameter);
  return `${location} ${location === "header" ? name.toLowerCase() : name}`;
}

function isIgnored(parameter: Place): boolean {
  const isOpenApi3 = parameter.top.get("swagger") === undefined;
  return isOpenApi3 && parameter.get("in") === "header" && IGNORED_HEADERS.has(nameOf(parameter).toLowerCase());
}

function parameterAt(place: Place, document: Document): DocumentedParameter {
  const location = place.get("in") as Location;
  const readSerialization = isSwagger(document) ? swaggerSerializationAt : serializationAt;
  const [content] = place.at("content").children();
  const owners = content ? [place, document.dereference(content)] : [place];
  return {
    ...readSerialization(place, nameOf(place), USUAL_STYLES[location]),
    in: location,
    isRequired: location === "path" || place.get("required") === true,
    // In Swagger 2.0, a parameter is its own schema.
    schema: schemaIn(owners.at(-1) as Place) ?? (isSwagger(document) ? place : undefined),
    examples: owners.flatMap((owner) => examplesAt(owner, document)),
    place,
  };
}

function unlistedPathParameter(name: string, operation: Place): DocumentedParameter {
  const serialization = plainSerialization(name, "simple");
  return { ...serialization, in: "path", isRequired: true, schema: undefined, examples: [], place: operation };
}
