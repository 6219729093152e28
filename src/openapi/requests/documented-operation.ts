// All that a document says about an operation, in one form for Swagger 2.0 and OpenAPI 3.
import { once } from "../../utils/lazy/once.js";
import { hasFields } from "../../utils/values/kinds.js";
import type { Document } from "../document/document.js";
import type { DocumentError } from "../document/document-error.js";
import type { Place } from "../document/place.js";
import { type Operation, operationName } from "../operations/operation.js";
import { Router } from "../operations/router.js";
import { documentedBodies } from "../responses/media-types.js";
import { type DocumentedParameter, documentedParameters, parameterPlacesOf, schemaIn } from "./parameters.js";
import { type DocumentedRequestBody, documentedRequestBody } from "./request-body.js";
import { type SecurityScheme, securityOf } from "./security.js";

export interface Link {
  readonly name: string;
  readonly operationId: string | undefined;
  readonly operationRef: string | undefined;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly requestBody: unknown;
  readonly place: Place;
}

export interface ListedResponse {
  /** The document's key, such as `200`, `4XX` or `default`. */
  readonly status: string;
  readonly place: Place;
  readonly headers: readonly Place[];
  readonly contents: readonly { readonly range: string; readonly schema: Place | undefined }[];
  readonly links: readonly Link[];
}

/** Each part is read when it is first asked for, and throws a `DocumentError` if it has a flaw. */
export class DocumentedOperation {
  /** As in `GET /users/{id}`. */
  readonly route: string;
  readonly id: string | undefined;
  readonly method: string;
  readonly path: string;
  readonly place: Place;
  readonly #operation: Operation;
  readonly #document: Document;
  readonly #listed = once(() => parameterPlacesOf(this.#operation, this.#document));
  readonly #parameters = once(() => documentedParameters(this.#listed(), this.#operation, this.#document));
  readonly #body = once(() => documentedRequestBody(this.place, this.#listed(), this.#document));
  readonly #security = once(() => securityOf(this.place, this.#document));
  readonly #responses = once(() => Array.from(this.#operation.responses.values(), (one) => this.#responseAt(one)));

  constructor(operation: Operation, document: Document) {
    this.route = operationName(operation);
    this.id = textAt(operation.place, "operationId");
    this.method = operation.method;
    this.path = operation.path;
    this.place = operation.place;
    this.#operation = operation;
    this.#document = document;
  }

  get parameters(): readonly DocumentedParameter[] {
    return this.#parameters();
  }

  get body(): DocumentedRequestBody | undefined {
    return this.#body();
  }

  /** The alternatives, each with the schemes that it needs. An empty one makes credentials optional. */
  get security(): readonly (readonly SecurityScheme[])[] {
    return this.#security();
  }

  get responses(): readonly ListedResponse[] {
    return this.#responses();
  }

  #responseAt(listed: Place): ListedResponse {
    const document = this.#document;
    const place = document.dereference(listed);
    const bodies = documentedBodies(place, this.place, document);
    const links = place.at("links").children();
    return {
      status: listed.key,
      place,
      headers: document.dereference(place.at("headers")).children(),
      contents: bodies.map(({ range, owner }) => ({ range, schema: schemaIn(document.dereference(owner)) })),
      links: links.map((link) => linkAt(document.dereference(link), link.key)),
    };
  }
}

/** All operations, in the document's order. Those of a path that has a flaw are left out. */
export function documentedOperations(
  document: Document,
  onFlaw?: (flaw: DocumentError) => void,
): DocumentedOperation[] {
  return new Router(document).routes.flatMap(({ operations }) => {
    if (!(operations instanceof Error))
      return Array.from(operations.values(), (one) => new DocumentedOperation(one, document));
    onFlaw?.(operations);
    return [];
  });
}

function linkAt(place: Place, name: string): Link {
  const parameters = place.get("parameters");
  return {
    name,
    operationId: textAt(place, "operationId"),
    operationRef: textAt(place, "operationRef"),
    parameters: hasFields(parameters) ? parameters : {},
    requestBody: place.get("requestBody"),
    place,
  };
}

function textAt(place: Place, key: string): string | undefined {
  const value = place.get(key);
  return typeof value === "string" ? value : undefined;
}
