// Says which operations' responses may fill a parameter or a field: by links, by paths and by names.
import type { Link } from "../../openapi/requests/documented-operation.js";
import { decodeComponent } from "../../utils/text/escape.js";
import { type Endpoint, nounAt, type PathParameter, parentOf } from "./endpoint.js";
import { isIdName, isIdWord, keyOf, nounOf, type Reading, readingsOf, wordsOf } from "./names.js";
import type { Plan } from "./plan.js";

const MOST_GUESSES = 20;

/** Where a value may come from. */
export interface Source {
  readonly producer: Endpoint;
  /** Where in the producer's step to look. */
  readonly lookup:
    | { readonly kind: "link"; readonly expression: string }
    /** What identifies the thing that it made or listed: one of `keys`, or else the end of `location`, or its `id`. */
    | { readonly kind: "identity"; readonly keys: readonly string[] }
    /** The same for a part of that thing, such as the first of an order's `lines`. */
    | { readonly kind: "part"; readonly noun: string; readonly keys: readonly string[] }
    /** A field of that name, at any depth. */
    | { readonly kind: "field"; readonly key: string };
  /** Whether the value names the very thing that the producer made, so that it may be changed and deleted. */
  readonly isOwn: boolean;
  /** Whether the name asks for another thing than the request's main one, as `to_account_id` does. */
  readonly isQualified?: boolean;
}

export class Sources {
  readonly #plan: Plan;
  /** The links to each operation, with the operations that they start from. */
  readonly #links = new Map<Endpoint, { readonly producer: Endpoint; readonly link: Link }[]>();
  readonly #ofPathParameters = new Map<PathParameter, readonly Source[]>();

  constructor(plan: Plan) {
    this.#plan = plan;
    for (const producer of plan.all) {
      for (const link of producer.successes.flatMap(({ links }) => links)) {
        const linked = plan.all.find((endpoint) => leadsTo(link, endpoint));
        if (linked) this.#links.set(linked, [...(this.#links.get(linked) ?? []), { producer, link }]);
      }
    }
  }

  /** The best first. They may be left out by `only` or `skip`. */
  ofPathParameter(endpoint: Endpoint, parameter: PathParameter): readonly Source[] {
    let sources = this.#ofPathParameters.get(parameter);
    if (!sources) {
      const byPath = this.#byPath(endpoint, parameter);
      const all = [...this.#linkedInPath(parameter, byPath), ...byPath];
      sources = all.filter(({ producer }) => producer !== endpoint);
      this.#ofPathParameters.set(parameter, sources);
    }
    return sources;
  }

  /** The sources that a link or the name of a field points to. `id` is read together with the name above it. */
  ofField(endpoint: Endpoint, name: string, outerName: string): Source[] {
    const linked = (this.#links.get(endpoint) ?? []).flatMap(({ producer, link }): Source[] => {
      const expression = expressionFor(link, name);
      return expression ? [{ producer, lookup: { kind: "link", expression }, isOwn: false }] : [];
    });
    const wholeName = isIdWord(keyOf(name)) ? `${outerName} ${name}` : name;
    const byNoun = readingsOf(wholeName).flatMap((reading) => this.#byReading(reading));
    const named = [...byNoun, ...this.#byKey(name)].filter(
      ({ producer, isQualified }) => producer !== endpoint || (isQualified && isIdName(name)),
    );
    const parents = wordsOf(wholeName)[0] === "parent" ? this.#ofOwnKind(endpoint) : [];
    return [...linked, ...named, ...parents.map((source) => ({ ...source, isQualified: true }))];
  }

  /** For a name that points nowhere, such as `author_id` where there are only users: whatever has been seen so far. */
  guesses(endpoint: Endpoint, name: string): Source[] {
    const others = this.#plan.endpoints.filter((other) => other.firstSuccess && other !== endpoint);
    const posts = others.filter(({ method }) => method === "POST");
    const producers = [...posts.slice(0, MOST_GUESSES), ...others.filter(isList).slice(0, MOST_GUESSES)];
    const key = keyOf(name);
    const sameName = producers.map((producer): Source => ({ producer, lookup: { kind: "field", key }, isOwn: false }));
    const identities = producers
      .filter((other) => other.creates || isList(other))
      .map((other) => this.#identity(other));
    return [...(isIdWord(key) ? [] : sameName), ...identities.map((source) => ({ ...source, isOwn: false }))];
  }

  #byPath(endpoint: Endpoint, { name, collection }: PathParameter): Source[] {
    const plan = this.#plan;
    const noun = nounAt(collection);
    const readings = readingsOf(name).filter(({ key }) => key !== "");
    const keys = [keyOf(name), ...readings.filter((reading) => reading.noun === noun).map(({ key }) => key)];
    const sourceOf = (producer: Endpoint): Source => ({
      producer,
      lookup: { kind: "identity", keys },
      isOwn: producer.creates,
    });

    const related = [...plan.about(noun), ...readings.flatMap((reading) => plan.about(reading.noun))];
    // `/posts/{}/comments` says nothing about `/photos/{}/comments/{}`, but it does about `/comments/{}`.
    const isShallow = !collection.includes("{}");
    const near = related.filter((other) => other.noun !== noun || isShallow || !other.collection.includes("{}"));
    const here = [...plan.at(collection), ...plan.at(`${collection}/{}`)];
    const preferringHere = (test: (other: Endpoint) => boolean): Endpoint[] =>
      [...new Set(here.some(test) ? here : near)].filter(test);

    // As in `POST /users/register`.
    const signUps = plan.under(collection).filter((other) => other.creates && !other.isItem && other.lists(201));
    const creators = preferringHere(({ creates }) => creates);
    const parts = this.#partsOfParent(endpoint, collection, keys);
    return [
      ...(creators.length > 0 ? creators : signUps).map(sourceOf),
      ...parts,
      ...preferringHere(isList).map(sourceOf),
    ];
  }

  #partsOfParent(endpoint: Endpoint, collection: string, keys: readonly string[]): Source[] {
    const parent = endpoint.pathParameters.find((other) => `${other.collection}/{}` === parentOf(collection));
    const lookup = { kind: "part", noun: nounAt(collection), keys } as const;
    const ofParent = parent ? this.ofPathParameter(endpoint, parent) : [];
    return ofParent.filter(({ isOwn }) => isOwn).map(({ producer }) => ({ producer, lookup, isOwn: true }));
  }

  /** A link to one operation serves all whose paths begin alike. */
  #linkedInPath({ collection }: PathParameter, byPath: readonly Source[]): Source[] {
    const sources: Source[] = [];
    for (const [linked, links] of this.#links) {
      const parameter = linked.pathParameters.find((other) => other.collection === collection);
      for (const { producer, link } of parameter ? links : []) {
        const expression = expressionFor(link, parameter?.name ?? "");
        if (!expression) continue;
        // A link may also lead to what was there before, such as the author of a new post.
        const isCreator = byPath.some((source) => source.producer === producer && source.isOwn);
        const isOwn = isCreator || (byPath.length === 0 && producer.method === "POST" && namesItself(expression));
        sources.push({ producer, lookup: { kind: "link", expression }, isOwn });
      }
    }
    const isRivalled = (source: Source): boolean => !source.isOwn && byPath.some(({ isOwn }) => isOwn);
    return sources.filter((source) => !isRivalled(source));
  }

  #byReading({ noun, key, isQualified }: Reading): Source[] {
    const about = this.#plan.about(noun);
    return [...about.filter(({ creates }) => creates), ...about.filter(isList)].map((producer) => {
      const source = { ...this.#identity(producer), isQualified };
      if (key === "") return source;
      if (isIdWord(key)) return { ...source, lookup: { kind: "identity", keys: [key, ...this.#keysOf(producer)] } };
      return { ...source, lookup: { kind: "field", key }, isOwn: false };
    });
  }

  /** A field `sku` names a product if there is a path `/products/{sku}`. */
  #byKey(name: string): Source[] {
    if (isIdWord(keyOf(name))) return [];
    const items = this.#plan.targeting(name).filter(({ isItem }) => isItem);
    const [first] = items;
    const isAmbiguous = items.some(({ noun }) => noun !== first?.noun);
    return first?.target && !isAmbiguous ? [...this.ofPathParameter(first, first.target)] : [];
  }

  #ofOwnKind(endpoint: Endpoint): readonly Source[] {
    if (endpoint.creates) return [this.#identity(endpoint)];
    return endpoint.target ? this.ofPathParameter(endpoint, endpoint.target) : [];
  }

  #identity(producer: Endpoint): Source {
    return { producer, lookup: { kind: "identity", keys: this.#keysOf(producer) }, isOwn: producer.creates };
  }

  /** The names by which paths pick one of the producer's things. */
  #keysOf({ noun }: Endpoint): string[] {
    const names = this.#plan.about(noun).flatMap(({ isItem, target }) => (isItem && target ? target.name : []));
    return [...new Set(names.flatMap((name) => [keyOf(name), wordsOf(name).at(-1) ?? ""]))];
  }
}

export function isList({ method, isItem }: Endpoint): boolean {
  return method === "GET" && !isItem;
}

function leadsTo({ operationId, operationRef }: Link, { operation }: Endpoint): boolean {
  if (operationId !== undefined) return operationId === operation.id;
  return decodeComponent(operationRef?.split("#")[1] ?? "") === operation.place.pointer;
}

/** A link may write a parameter's name as `id` or as `path.id`, and a field of the body in `requestBody`. */
function expressionFor({ parameters, requestBody }: Link, name: string): string | undefined {
  const entries = [...Object.entries(parameters), ...Object.entries(Object(requestBody))];
  const [, value] = entries.find(([key]) => key.replace(/^(?:path|query|header|cookie)\./, "") === name) ?? [];
  const expression = typeof value === "string" ? value.replace(/^\{(.*)\}$/, "$1") : "";
  return expression.startsWith("$") ? expression : undefined;
}

/** `$response.body#/id` is about the response's own thing, and `#/author_id` or `#/author/id` about another. */
function namesItself(expression: string): boolean {
  const [, ...keys] = expression.replace("#/data/", "#/").split("/");
  const [key = ""] = keys;
  return expression.startsWith("$response.") && keys.length <= 1 && (!isIdName(key) || isIdWord(nounOf(key)));
}
