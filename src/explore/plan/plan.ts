// The operations to explore, and how their paths relate. Making a plan sends nothing.
import type { ContextState } from "../../http/model/state.js";
import type { DocumentChecker } from "../../openapi/checker.js";
import { DocumentError } from "../../openapi/document/document-error.js";
import { type DocumentedOperation, documentedOperations } from "../../openapi/requests/documented-operation.js";
import type { Notes } from "../findings/notes.js";
import type { ExploreSettings, Selector } from "../options.js";
import { Endpoint, parentOf } from "./endpoint.js";
import { readingsOf } from "./names.js";

export class Plan {
  /** The routes that `only` and `skip` leave, those with a flaw too. */
  readonly routes: readonly string[];
  /** The operations that may be sent. */
  readonly endpoints: readonly Endpoint[];
  /** All operations without a flaw. Those that are left out still say how the others relate. */
  readonly all: readonly Endpoint[];
  /** The DELETEs of single things that may be sent. */
  readonly deletions: readonly Endpoint[];
  readonly #chosen: ReadonlySet<Endpoint>;
  readonly #byOutline: ReadonlyMap<string, readonly Endpoint[]>;
  readonly #byParent: ReadonlyMap<string, readonly Endpoint[]>;
  readonly #byTarget: ReadonlyMap<string, readonly Endpoint[]>;
  readonly #byNoun: ReadonlyMap<string, readonly Endpoint[]>;

  constructor(checker: DocumentChecker, context: ContextState, settings: ExploreSettings, notes: Notes) {
    const operations = documentedOperations(checker.document, (flaw) => notes.addFlaw(null, flaw));
    const routes = new Set(chosenRoutes(operations, settings, checker));
    this.routes = [...routes];
    this.all = operations.flatMap((operation) => {
      try {
        return new Endpoint(operation, checker, context);
      } catch (error) {
        if (!(error instanceof DocumentError)) throw error;
        if (routes.has(operation.route)) notes.addFlaw(operation.route, error);
        return [];
      }
    });
    this.endpoints = this.all.filter(({ route }) => routes.has(route));
    this.deletions = this.endpoints.filter(({ method, isItem }) => method === "DELETE" && isItem);
    this.#chosen = new Set(this.endpoints);
    this.#byOutline = groupedBy(this.all, ({ outline }) => outline);
    this.#byParent = groupedBy(this.all, ({ outline }) => parentOf(outline));
    this.#byTarget = groupedBy(this.all, ({ target }) => target?.name ?? "");
    this.#byNoun = groupedBy(this.all, ({ noun }) => noun);
    for (const endpoint of this.all) endpoint.creates = this.#addsToCollection(endpoint);
    for (const endpoint of this.all) endpoint.creates ||= this.#createsAtOwnPath(endpoint);
  }

  isChosen(endpoint: Endpoint): boolean {
    return this.#chosen.has(endpoint);
  }

  at(outline: string): readonly Endpoint[] {
    return this.#byOutline.get(outline) ?? [];
  }

  /** The operations whose paths are one segment longer. */
  under(outline: string): readonly Endpoint[] {
    return this.#byParent.get(outline) ?? [];
  }

  /** The operations whose last path parameter has this name. */
  targeting(name: string): readonly Endpoint[] {
    return this.#byTarget.get(name) ?? [];
  }

  about(noun: string): readonly Endpoint[] {
    return this.#byNoun.get(noun) ?? [];
  }

  /** The GET for a path, if it may be sent. */
  readerAt(outline: string): Endpoint | undefined {
    return this.at(outline).find((endpoint) => endpoint.method === "GET" && this.isChosen(endpoint));
  }

  /** Other POSTs with a path parameter are taken for actions, which change the thing that it names. */
  #addsToCollection(endpoint: Endpoint): boolean {
    if (endpoint.method !== "POST" || endpoint.isItem) return false;
    if (!endpoint.target) return true;
    const hasItems = this.about(endpoint.noun).some(
      ({ isItem, collection }) => isItem && (collection === endpoint.outline || !parentOf(collection).includes("{}")),
    );
    const isListed = this.at(endpoint.outline).some(({ method }) => method === "GET");
    return hasItems || (isListed && endpoint.lists(201));
  }

  /** Where nothing else makes a thing, the client may name it, as in `PUT /coupons/{code}`. */
  #createsAtOwnPath({ method, isItem, noun, target }: Endpoint): boolean {
    if (!isItem || !target || (method !== "PUT" && method !== "POST")) return false;
    const nouns = [noun, ...readingsOf(target.name).flatMap((reading) => (reading.key === "id" ? reading.noun : []))];
    return !nouns.some((one) => this.about(one).some((other) => other.creates && !other.isItem));
  }
}

function chosenRoutes(
  operations: readonly DocumentedOperation[],
  { only, skip }: ExploreSettings,
  checker: DocumentChecker,
): string[] {
  function routesOf(selector: Selector, option: string): string[] {
    if (typeof selector === "string") return [checker.operations.named(selector).route];
    const fits = (name: string | undefined): boolean => name !== undefined && name.search(selector) !== -1;
    const named = operations.filter(({ route, id }) => fits(route) || fits(id));
    if (named.length === 0) throw new TypeError(`${selector} in \`${option}\` matches no operation`);
    return named.map(({ route }) => route);
  }

  const wanted = only && new Set(only.flatMap((selector) => routesOf(selector, "only")));
  const skipped = new Set(skip.flatMap((selector) => routesOf(selector, "skip")));
  const routes = operations.map(({ route }) => route);
  return routes.filter((route) => (wanted?.has(route) ?? true) && !skipped.has(route));
}

function groupedBy(endpoints: readonly Endpoint[], keyOf: (endpoint: Endpoint) => string): Map<string, Endpoint[]> {
  const groups = new Map<string, Endpoint[]>();
  for (const endpoint of endpoints) groups.set(keyOf(endpoint), [...(groups.get(keyOf(endpoint)) ?? []), endpoint]);
  return groups;
}
