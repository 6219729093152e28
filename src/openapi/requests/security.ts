// Reads where a document expects credentials.
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import { isSwagger } from "./parameters.js";

const IN_AUTHORIZATION = new Set(["http", "basic", "oauth2", "openIdConnect"]);

export interface SecurityScheme {
  readonly name: string;
  readonly type: string;
  /** It is `undefined` for a scheme that is not in the request, such as `mutualTLS`, or that is not defined. */
  readonly in: "header" | "query" | "cookie" | undefined;
  /** The name of the header, the query key or the cookie. */
  readonly key: string | undefined;
}

export function securitySchemesOf(document: Document): SecurityScheme[] {
  const listed = definitionsIn(document).children();
  return listed.map((scheme) => schemeAt(document.dereference(scheme), scheme.key));
}

/** An operation's alternatives, each with the schemes that it needs. */
export function securityOf(operation: Place, document: Document): SecurityScheme[][] {
  const owner = operation.get("security") === undefined ? document.top : operation;
  const definitions = definitionsIn(document);
  const schemeNamed = ({ key }: Place): SecurityScheme => schemeAt(document.dereference(definitions.at(key)), key);
  const alternatives = owner.at("security").children();
  return alternatives.map((alternative) => alternative.children().map(schemeNamed));
}

function definitionsIn(document: Document): Place {
  if (isSwagger(document)) return document.dereference(document.top.at("securityDefinitions"));
  const components = document.dereference(document.top.at("components"));
  return document.dereference(components.at("securitySchemes"));
}

function schemeAt(place: Place, name: string): SecurityScheme {
  const type = String(place.get("type") ?? "");
  if (IN_AUTHORIZATION.has(type)) return { name, type, in: "header", key: "authorization" };
  if (type !== "apiKey") return { name, type, in: undefined, key: undefined };
  return { name, type, in: place.get("in") as SecurityScheme["in"], key: String(place.get("name")) };
}
