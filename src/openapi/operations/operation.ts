// Reads the operations of a document's paths.
import { hasFields } from "../../utils/values/kinds.js";
import type { Document } from "../document/document.js";
import type { Place } from "../document/place.js";
import { type BasePath, basePathsAt } from "./base-paths.js";

const METHODS = new Set(["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"]);
const STATUS_KEY = /^(?:\d(?:\d\d|XX)|DEFAULT)$/;

export interface Operation {
  /** In capitals. */
  readonly method: string;
  /** As the document writes it, such as `/users/{id}`. */
  readonly path: string;
  readonly place: Place;
  /** Its path item, and then those that this refers to. */
  readonly items: readonly Place[];
  /** They are `undefined` where those of the whole document apply. */
  readonly basePaths: readonly BasePath[] | undefined;
  /** By `200`, `4XX` or `DEFAULT`, in capitals. A response may still be a `$ref`. */
  readonly responses: ReadonlyMap<string, Place>;
}

/** The path items, each with its path as its key. None is read yet. */
export function pathItemsOf(document: Document): Place[] {
  const paths = document.dereference(document.top.at("paths"));
  return paths.children().filter(({ key }) => !key.startsWith("x-"));
}

/** The operations of a path item, by method. Throws a `DocumentError` if a `$ref` on the way is flawed. */
export function operationsOf(item: Place, document: Document): Map<string, Operation> {
  // What stands beside a path item's `$ref` adds to what it refers to.
  const items = document.chainFrom(item);
  const inherited = items.map(basePathsAt).find(Boolean);
  const operations = new Map<string, Operation>();
  for (const written of items.toReversed().flatMap(operationPlacesIn)) {
    const place = document.dereference(written);
    const method = written.key.toUpperCase();
    const basePaths = basePathsAt(place) ?? inherited;
    const responses = responsesOf(place, document);
    operations.set(method, { method, path: item.key, place, items, basePaths, responses });
  }
  return operations;
}

/** The response for a status: the exact one, then that of its class, then the default. */
export function listedResponseFor({ responses }: Operation, status: number): Place | undefined {
  return responses.get(String(status)) ?? responses.get(`${Math.floor(status / 100)}XX`) ?? responses.get("DEFAULT");
}

export function operationName({ method, path }: Pick<Operation, "method" | "path">): string {
  return `${method} ${path}`;
}

function operationPlacesIn(item: Place): Place[] {
  const usual = item.children().filter(({ key }) => METHODS.has(key));
  return [...usual, ...item.at("additionalOperations").children()].filter(({ value }) => hasFields(value));
}

function responsesOf(operation: Place, document: Document): Map<string, Place> {
  const responses = document.dereference(operation.at("responses")).children();
  const entries = responses.map((response) => [response.key.toUpperCase(), response] as const);
  return new Map(entries.filter(([key]) => STATUS_KEY.test(key)));
}
