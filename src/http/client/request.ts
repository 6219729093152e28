import type { EntryPoint } from "../../utils/errors/stack.js";
import { INSPECT } from "../../utils/text/terminal.js";
import { tagOf } from "../../utils/values/kinds.js";
import { badArgument, requireText } from "../caller/arguments.js";
import { onBehalfOf } from "../caller/call-site.js";
import { limitArguments, refuseExtraArguments } from "../caller/extra-arguments.js";
import { REQUEST_METHODS } from "../caller/habit-advice.js";
import { adviseOnHabits } from "../caller/habits.js";
import { NEW_REQUEST, REQUEST_FACTORIES, REQUEST_PARTS } from "../caller/signatures.js";
import { inspectRequest } from "../messages/inspect-settings.js";
import { parseAddress } from "../model/address.js";
import { formBody } from "../model/form-body.js";
import { bodyFrom, jsonBody } from "../model/request-body.js";
import { requireMethod } from "../model/sendable.js";
import { NO_SETTINGS, type Settings } from "../model/settings.js";
import type { RequestState } from "../model/state.js";
import { Configurable } from "./configurable.js";

/**
 * What to send. It is immutable: each `with…` returns a copy, and one request can be run many times.
 * Its path goes under the context's base URL, with or without a leading slash; an absolute URL is used as it is.
 *
 * @example
 * const create = Request.post("users").withBody(ada).withContext("create a user");
 * await api.run(create).expect(201);
 */
export class Request<Responses = unknown> extends Configurable {
  static {
    adviseOnHabits(Request.prototype, "A request", { methods: REQUEST_METHODS });
    limitArguments(Request, REQUEST_FACTORIES);
    limitArguments(Request.prototype, REQUEST_PARTS);
  }

  /** Only a type: the body for each status, where the request came from a contract. */
  declare readonly "~responses"?: Responses;
  #state: RequestState;

  /** A request with any method, such as `new Request("PROPFIND", "files")`. */
  constructor(method: string, path: string | URL);
  constructor(method: string, path: string | URL, ...extra: unknown[]) {
    super();
    this.#state = onBehalfOf(Request as unknown as EntryPoint, () => {
      // A subclass may pass on arguments of its own.
      if (new.target === Request) refuseExtraArguments("new Request", NEW_REQUEST, [method, path, ...extra]);
      return requestState(method, path);
    });
  }

  /** A GET request. */
  static get(path: string | URL): Request {
    return Request.#of(Request.get, "GET", path);
  }

  /** A POST request. */
  static post(path: string | URL): Request {
    return Request.#of(Request.post, "POST", path);
  }

  /** A PUT request. */
  static put(path: string | URL): Request {
    return Request.#of(Request.put, "PUT", path);
  }

  /** A PATCH request. */
  static patch(path: string | URL): Request {
    return Request.#of(Request.patch, "PATCH", path);
  }

  /** A DELETE request. */
  static delete(path: string | URL): Request {
    return Request.#of(Request.delete, "DELETE", path);
  }

  /** A HEAD request. */
  static head(path: string | URL): Request {
    return Request.#of(Request.head, "HEAD", path);
  }

  /** An OPTIONS request. */
  static options(path: string | URL): Request {
    return Request.#of(Request.options, "OPTIONS", path);
  }

  /**
   * A POST of `{ query, variables }` as JSON.
   *
   * @example
   * const query = Request.graphql("query ($id: ID!) { user(id: $id) { name } }", { id });
   * await api.run(query).expect(200, match`{ data: { user: { name: "Ada" } } }`);
   */
  static graphql(query: string, variables?: object, path: string | URL = "graphql"): Request {
    return onBehalfOf(Request.graphql, () => {
      requireText(query, "A GraphQL query");
      if (variables !== undefined && tagOf(variables) !== "Object") {
        throw badArgument("GraphQL variables", "an object", variables);
      }
      return new Request("POST", path).withJson({ query, variables });
    });
  }

  /**
   * Sets the body. Strings, bytes, a `Blob`, a stream, `URLSearchParams` and `FormData` go as they are, and anything
   * else as JSON, unless a `content-type` header names a form. A stream can be sent only once.
   *
   * @example
   * Request.post("users").withBody({ name: "Ada" });
   */
  withBody(body: unknown): this {
    return onBehalfOf(this.withBody, () => this.#with({ body: bodyFrom(body) }));
  }

  /**
   * Sets a JSON body, even for a string. A `bigint` is written as a number.
   *
   * @example
   * Request.put("users/7/name").withJson("Ada");
   */
  withJson(value: unknown): this {
    return onBehalfOf(this.withJson, () => this.#with({ body: jsonBody(value) }));
  }

  /**
   * Sets a URL-encoded body, written as `withQuery` writes a query.
   *
   * @example
   * Request.post("login").withForm({ user: "ada", password });
   */
  withForm(fields: Readonly<Record<string, unknown>> | URLSearchParams): this {
    return onBehalfOf(this.withForm, () => this.#with({ body: formBody(fields) }));
  }

  /** Names the request in reports, as in `withContext("create a user")`. */
  withContext(text: string): this {
    return onBehalfOf(this.withContext, () => this.#with({ label: requireText(text, "A request's context") }));
  }

  /** @internal */
  static changedState(state: RequestState, change: (request: Request) => Request): RequestState {
    return change(new Request("GET", "").#with(state)).#state;
  }

  /** @internal */
  static withState(request: Request, changes: Partial<RequestState>): Request {
    return request.#with(changes);
  }

  /** @internal */
  static stateOf(candidate: unknown): RequestState | undefined {
    return typeof candidate === "object" && candidate !== null && #state in candidate ? candidate.#state : undefined;
  }

  /** @internal */
  protected override withSettings(change: (settings: Settings) => Settings): this {
    return this.#with({ settings: change(this.#state.settings) });
  }

  /** @internal */
  [INSPECT](): string {
    return inspectRequest(this.#state);
  }

  static #of(entry: EntryPoint, method: string, path: string | URL): Request {
    return onBehalfOf(entry, () => new Request(method, path));
  }

  #with(changes: Partial<RequestState>): this {
    const copy = new Request("GET", "");
    copy.#state = { ...this.#state, ...changes };
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(this));
  }
}

/** @internal */
export function requestState(method: string, path: unknown, body?: unknown): RequestState {
  const name = requireMethod(method, 'The method comes first: new Request("GET", path).');
  return { method: name, address: parseAddress(path), settings: NO_SETTINGS, body: bodyFrom(body), label: undefined };
}
