import type { Document } from "../document/document.js";
import { DocumentError } from "../document/document-error.js";
import type { Place } from "../document/place.js";
import { type Operation, operationsOf } from "./operation.js";
import { fillTemplates, type SegmentTemplate, templatesOf } from "./segments.js";

/** One of a document's paths. Its path item is read when a request first fits it. */
export class Route {
  readonly item: Place;
  readonly templates: readonly SegmentTemplate[];
  readonly hasTrailingSlash: boolean;
  /** Some documents tell operations apart by a query in the path, as in `/files?acl` or `/#Action=List`. */
  readonly query: string;
  readonly #document: Document;
  #operations: ReadonlyMap<string, Operation> | DocumentError | undefined;

  constructor(item: Place, document: Document) {
    const { path, query } = splitRoute(item.key);
    this.item = item;
    this.templates = templatesOf(path);
    this.hasTrailingSlash = path.endsWith("/");
    this.query = query;
    this.#document = document;
  }

  /** HEAD falls back on GET, as it does in most servers. */
  operationFor(method: string): Operation | DocumentError | undefined {
    const { operations } = this;
    if (operations instanceof Error) return operations;
    return operations.get(method) ?? (method === "HEAD" ? operations.get("GET") : undefined);
  }

  /** A flaw is given and not thrown, since it matters only to the requests that belong to this path. */
  get operations(): ReadonlyMap<string, Operation> | DocumentError {
    try {
      this.#operations ??= operationsOf(this.item, this.#document);
      return this.#operations;
    } catch (error) {
      if (error instanceof DocumentError) return error;
      throw error;
    }
  }
}

/** The names of the templates in one of a document's paths. */
export function parametersIn(route: string): string[] {
  return templatesOf(splitRoute(route).path).flatMap(({ names }) => names);
}

/** One of a document's paths with its templates filled in, and without any query. `textOf` has to encode. */
export function fillPath(route: string, textOf: (name: string, isGreedy: boolean) => string): string {
  return fillTemplates(splitRoute(route).path, textOf);
}

/** The query in one of a document's paths, as in `/files?acl`. */
export function queryIn(route: string): string {
  return splitRoute(route).query;
}

function splitRoute(route: string): { path: string; query: string } {
  const withoutQueryTemplates = route.replace(/\{[?&][^{}]*\}/g, "");
  const [path = "", query = ""] = withoutQueryTemplates.split(/[?#]/);
  return { path, query };
}
