import { distance } from "fastest-levenshtein";
import { requireText } from "../../http/caller/arguments.js";
import type { RequestTarget } from "../../http/model/contract-checker.js";
import { once } from "../../utils/lazy/once.js";
import { quote } from "../../utils/text/escape.js";
import type { Document } from "../document/document.js";
import type { Operation } from "../operations/operation.js";
import { Router } from "../operations/router.js";
import { DocumentedOperation } from "./documented-operation.js";

const ROUTE = /^(\S+) (.+)$/s;
const LONGEST_COMPARED = 300;

/** Finds a document's operations by request or by name. A path is read only when it is needed. */
export class OperationTable {
  readonly router: Router;
  readonly #document: Document;
  readonly #described = new Map<Operation, DocumentedOperation>();
  readonly #routes = once(() => new Map(this.router.routes.map((route) => [route.item.key, route])));
  readonly #all = once(() =>
    this.router.routes
      .flatMap(({ operations }) => (operations instanceof Error ? [] : [...operations.values()]))
      .map((operation) => this.describe(operation)),
  );

  constructor(document: Document) {
    this.#document = document;
    this.router = new Router(document);
  }

  /** In the document's order. Those of a path that has a flaw are left out. */
  get all(): readonly DocumentedOperation[] {
    return this.#all();
  }

  of(request: RequestTarget): DocumentedOperation | undefined {
    const operation = this.router.find(request)?.operation;
    return operation && this.describe(operation);
  }

  /** By its method and path, or by its `operationId`. Throws a `TypeError` with the nearest if there is none. */
  named(name: unknown): DocumentedOperation {
    const text = requireText(name, "The route");
    const found = this.#atRoute(text) ?? this.#withId(text);
    if (found) return found;
    const nearest = this.#nearestTo(text);
    const advice = nearest === undefined ? "It has none." : `The nearest is ${quote(nearest)}.`;
    throw new TypeError(`The document has no operation ${quote(text)}. ${advice}`);
  }

  describe(operation: Operation): DocumentedOperation {
    const described = this.#described.get(operation) ?? new DocumentedOperation(operation, this.#document);
    this.#described.set(operation, described);
    return described;
  }

  #atRoute(text: string): DocumentedOperation | undefined {
    const [, method = "", path = ""] = ROUTE.exec(text) ?? [];
    const operations = this.#routes().get(path)?.operations;
    if (operations instanceof Error) throw operations;
    const operation = operations?.get(method.toUpperCase());
    return operation && this.describe(operation);
  }

  #withId(text: string): DocumentedOperation | undefined {
    const found = this.all.filter(({ id }) => id === text);
    if (found.length < 2) return found[0];
    const routes = found.map(({ route }) => quote(route)).join(" or ");
    throw new TypeError(`Several operations have the operationId ${quote(text)}. Write ${routes}.`);
  }

  #nearestTo(text: string): string | undefined {
    const wanted = text.slice(0, LONGEST_COMPARED).toLowerCase();
    const names = this.all.flatMap(({ route, id }) => (id === undefined ? [route] : [route, id]));
    const ranked = names.map((name) => ({ name, apart: distance(wanted, name.toLowerCase()) }));
    return this.#routeOfUrl(text) ?? ranked.sort((first, second) => first.apart - second.apart)[0]?.name;
  }

  /** For a path whose values were written in, as in `GET /users/7`. */
  #routeOfUrl(text: string): string | undefined {
    const [, method, path] = ROUTE.exec(text) ?? [];
    return method && path ? this.of({ method: method.toUpperCase(), path, basePath: "" })?.route : undefined;
  }
}
