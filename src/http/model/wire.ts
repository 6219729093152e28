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

/**
 * A cookie as a response sets it. An attribute that is missing or malformed is `undefined`.
 *
 * @example
 * await api.post("login", form).expectResponse(match`{ setCookies: { sid: { httpOnly: true, sameSite: "Lax" } } }`);
 */
export interface SetCookie {
  readonly value: string;
  readonly path: string | undefined;
  /** In lower case, without a leading dot. */
  readonly domain: string | undefined;
  readonly expires: Date | undefined;
  /** In seconds. */
  readonly maxAge: number | undefined;
  readonly secure: boolean;
  readonly httpOnly: boolean;
  readonly sameSite: "Strict" | "Lax" | "None" | undefined;
}

export function urlOf({ origin, path }: OutgoingRequest): string {
  return origin + path;
}
