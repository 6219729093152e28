import type { RequestBody } from "./request-body.js";

export type RequestHeaders = Record<string, string | readonly string[]>;

/** One request as it goes on the wire. */
export interface OutgoingRequest {
  readonly method: string;
  readonly origin: string;
  /** The path and the query. */
  readonly path: string;
  readonly headers: Readonly<RequestHeaders>;
  readonly body: RequestBody | undefined;
}

/** Headers by lower-case name. Repeats are joined with commas, but `set-cookie` is an array. */
export type ResponseHeaders = { readonly [name: string]: string | undefined } & {
  readonly "set-cookie"?: readonly string[];
};

/** A redirect on the way to a response. */
export interface FollowedRedirect {
  readonly status: number;
  /** The URL that answered with the redirect. */
  readonly url: string;
  /** Where it led, as an absolute URL. */
  readonly location: string;
}

/** As in undici, these methods are sent with `content-length: 0` when they have no body. */
export const EXPECTS_BODY: ReadonlySet<string> = new Set(["POST", "PUT", "PATCH", "QUERY", "PROPFIND", "PROPPATCH"]);

export function urlOf({ origin, path }: OutgoingRequest): string {
  return origin + path;
}
