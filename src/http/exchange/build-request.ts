import { decodeComponent } from "../../utils/text/escape.js";
import type { Settings } from "../model/settings.js";
import type { Call } from "../model/state.js";
import type { OutgoingRequest, RequestHeaders } from "../model/wire.js";

export const DEFAULT_HEADERS: Readonly<RequestHeaders> = {
  accept: "*/*",
  "accept-encoding": process.versions.zstd ? "gzip, deflate, br, zstd" : "gzip, deflate, br",
  "user-agent": "restest",
};

const MEDIA_TYPES = {
  json: "application/json",
  text: "text/plain; charset=utf-8",
  form: "application/x-www-form-urlencoded",
  multipart: "multipart/form-data",
  bytes: "application/octet-stream",
  blob: "application/octet-stream",
  stream: "application/octet-stream",
};

/** Merges the request with its context; the request's settings win. `defaults` are headers that both can override. */
export function buildRequest(call: Call, defaults?: Readonly<RequestHeaders>): OutgoingRequest {
  const { context, request } = call;
  return {
    method: request.method,
    origin: request.address.origin ?? context.base.origin,
    path: routeOf(call) + queryOf(call),
    headers: headersOf(call, defaults),
    body: request.body,
  };
}

/** The function that gives the call's bearer token, unless the request has credentials that override the context's. */
export function tokenSourceOf({ context, request }: Call): (() => unknown) | undefined {
  const { settings, address } = request;
  if (settings.headers.has("authorization") || address.authorization) return settings.tokenSource;
  return context.settings.tokenSource;
}

function routeOf({ context: { base }, request: { address } }: Call): string {
  if (address.origin !== undefined) return address.route || "/";
  if (address.route === "") return base.route || "/";
  return address.route.startsWith("/") ? base.route + address.route : `${base.route}/${address.route}`;
}

function queryOf({ context, request }: Call): string {
  const baseQuery = request.address.origin === undefined ? context.base.query : undefined;
  const written = request.address.query;
  if (!baseQuery && context.settings.query.size === 0 && request.settings.query.size === 0) {
    return written === undefined ? "" : `?${written}`;
  }
  const levels = [byKey(baseQuery), context.settings.query, byKey(written), request.settings.query];
  const pairs = [...new Map(levels.flatMap((level) => [...level])).values()].flat();
  return pairs.length === 0 ? "" : `?${pairs.join("&")}`;
}

function byKey(query: string | undefined): Settings["query"] {
  const pairs = new Map<string, string[]>();
  for (const pair of query ? query.split("&") : []) {
    const key = decodeComponent((pair.split("=", 1)[0] as string).replaceAll("+", " "));
    const earlier = pairs.get(key);
    if (earlier) earlier.push(pair);
    else pairs.set(key, [pair]);
  }
  return pairs;
}

function headersOf({ context, request }: Call, defaults: Readonly<RequestHeaders> | undefined): RequestHeaders {
  const { address, body } = request;
  const headers: RequestHeaders = { ...DEFAULT_HEADERS, ...defaults };
  // A range of a compressed body could not be decompressed.
  if (request.settings.headers.has("range") || context.settings.headers.has("range")) {
    headers["accept-encoding"] = "identity";
  }
  if (body) headers["content-type"] = MEDIA_TYPES[body.kind];
  const isAtBase = address.origin === undefined || address.origin === context.base.origin;
  if (isAtBase && context.base.authorization) headers.authorization = context.base.authorization;
  apply(context.settings, headers);

  // The type of a form or of a typed blob overrides a `content-type` that the context sets.
  if (body?.kind === "form" || body?.kind === "multipart") headers["content-type"] = MEDIA_TYPES[body.kind];
  if (body?.kind === "blob" && body.blob.type) headers["content-type"] = body.blob.type;
  if (address.authorization) headers.authorization = address.authorization;
  apply(request.settings, headers);
  return headers;
}

function apply(settings: Settings, headers: RequestHeaders): void {
  for (const [name, values] of settings.headers) putHeader(headers, name, values);
}

/** Sets a header, or with no values removes it. */
export function putHeader(headers: RequestHeaders, name: string, values: readonly string[]): void {
  if (values.length === 0) delete headers[name];
  else if (name === "cookie") headers.cookie = values.join("; ");
  else headers[name] = values.length === 1 ? (values[0] as string) : values;
}
