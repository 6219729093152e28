/**
 * A request as plain data: what a middleware gets, and what `response.request` gives.
 *
 * @example
 * const { method, url, headers, body } = (await api.post("users", { name: "Ada" })).request;
 */
export interface PlainRequest {
  readonly method: string;
  /** The absolute URL, with its query. */
  readonly url: string;
  /** By lower-case name, with repeats joined by commas. The connection adds `host` and `content-length` later. */
  readonly headers: Readonly<Record<string, string>>;
  /** The body's bytes, or the stream itself where it is one, or `undefined` where there is no body. */
  readonly body: Uint8Array | AsyncIterable<unknown> | undefined;
}

/**
 * What a middleware passes to `next`: its request, or a changed copy.
 *
 * @example
 * next({ ...request, headers: { ...request.headers, "x-tenant": 7, accept: undefined }, body: "text" });
 */
export interface ChangedRequest {
  readonly method: string;
  readonly url: string | URL;
  /** Values are as for `withHeader`: an array repeats the header, and `undefined` leaves it out. */
  readonly headers: Readonly<Record<string, unknown>> | Headers;
  /** A string is sent in UTF-8. */
  readonly body?: string | Uint8Array | ArrayBuffer | AsyncIterable<unknown> | null | undefined;
}

/** A middleware, for the layers that cannot name the class `Response`. */
export type MiddlewareOf<Response> = (
  request: PlainRequest,
  next: (request: ChangedRequest) => Promise<Response>,
) => Response | PromiseLike<Response>;
