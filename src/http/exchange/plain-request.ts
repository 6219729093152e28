// Converts between the request that goes on the wire and the plain one that users see.

import { isUtf8 } from "node:buffer";
import { tryParseJson } from "../../utils/json/parse.js";
import { stringifyJson } from "../../utils/json/stringify.js";
import { bytesOf, isBytes, tagOf } from "../../utils/values/kinds.js";
import { badArgument, describeArgument } from "../caller/arguments.js";
import { parseAddress } from "../model/address.js";
import type { ChangedRequest, PlainRequest } from "../model/middleware.js";
import { bodyFrom, type RequestBody } from "../model/request-body.js";
import { headerName, headerValues, requireMethod } from "../model/sendable.js";
import { type OutgoingRequest, type RequestHeaders, urlOf } from "../model/wire.js";
import { isStreamed } from "../transport/dispatch-options.js";
import { putHeader } from "./build-request.js";

const REQUIRED_PARTS = ["method", "url", "headers"] as const;
const PARTS = [...REQUIRED_PARTS, "body"];
const COPY_ADVICE = "Write next(request), or next({ ...request, headers: { ...request.headers, … } }).";

/** The result shares nothing with `outgoing` but a stream, so changing it changes no report. */
export function plainRequest(outgoing: OutgoingRequest): PlainRequest {
  const headers = { ...outgoing.headers };
  for (const name of Object.keys(headers))
    if (typeof headers[name] !== "string") headers[name] = joined(headers[name]) ?? "";
  const { method, body } = outgoing;
  return { method, url: urlOf(outgoing), headers: headers as Record<string, string>, body: body && contentOf(body) };
}

/** Validates what a middleware gave to `next`. Parts that are as in `original` keep what is known about them. */
export function changedRequest(given: unknown, original: OutgoingRequest): OutgoingRequest {
  const { method, url, headers, body } = requireParts(given);
  const target = url === urlOf(original) ? undefined : targetOf(url);
  const { origin, path } = target ?? original;
  const changedHeaders = headersOf(headers, original.headers);
  if (target?.authorization !== undefined) changedHeaders.authorization = target.authorization;
  return {
    method: method === original.method ? method : requireMethod(method),
    origin,
    path,
    headers: changedHeaders,
    body: bodyOf(body, original.body),
  };
}

function joined(values: string | readonly string[] | undefined): string | undefined {
  return typeof values === "object" ? values.join(", ") : values;
}

function contentOf(body: RequestBody): Uint8Array | AsyncIterable<unknown> | undefined {
  switch (body.kind) {
    case "json":
    case "text":
    case "form":
      return Buffer.from(body.text);
    case "bytes":
      return Buffer.from(body.bytes);
    case "multipart":
      return body.encoded && Buffer.from(body.encoded);
    case "blob":
      return body.encoded ? Buffer.from(body.encoded) : body.blob.stream();
    case "stream":
      return body.stream;
  }
}

function requireParts(given: unknown): ChangedRequest {
  if (tagOf(given) !== "Object") throw notARequest(`got ${describeArgument(given)}`);
  const request = given as ChangedRequest;
  const other = Object.keys(request).find((key) => !PARTS.includes(key));
  if (other !== undefined) throw notARequest(`got the field \`${other}\``);
  const missing = REQUIRED_PARTS.find((key) => request[key] === undefined);
  if (missing !== undefined) throw notARequest(`\`${missing}\` is missing`);
  return request;
}

function notARequest(fault: string): TypeError {
  return new TypeError(`next() takes { method, url, headers, body }, but ${fault}. ${COPY_ADVICE}`);
}

function targetOf(url: unknown): { origin: string; path: string; authorization: string | undefined } {
  if (typeof url !== "string" && tagOf(url) !== "URL")
    throw badArgument("The url given to next()", "a string or a URL", url);
  const { origin, route, query, authorization } = parseAddress(url);
  if (origin === undefined) {
    throw new TypeError("The url given to next() must be absolute. For a path, write new URL(path, request.url).");
  }
  return { origin, path: (route || "/") + (query === undefined ? "" : `?${query}`), authorization };
}

function headersOf(changed: ChangedRequest["headers"], original: Readonly<RequestHeaders>): RequestHeaders {
  const kind = tagOf(changed);
  if (kind !== "Object" && kind !== "Headers")
    throw badArgument("The headers given to next()", "a plain object or a Headers", changed);
  const given = kind === "Headers" ? Object.fromEntries(changed as Headers) : (changed as Record<string, unknown>);
  const headers = { ...given } as RequestHeaders;
  for (const key of Object.keys(given)) {
    const value = given[key];
    if (typeof value === "string" && value === original[key]) continue;
    const name = headerName(key);
    if (name !== key) delete headers[key];
    const earlier = original[name];
    const isSameList = Array.isArray(earlier) && value === joined(earlier);
    putHeader(headers, name, isSameList ? earlier : headerValues(name, value));
  }
  return headers;
}

function bodyOf(given: unknown, original: RequestBody | undefined): RequestBody | undefined {
  if (given === undefined || given === null) return undefined;
  if (isStreamed(given)) return original?.kind === "stream" && original.stream === given ? original : bodyFrom(given);
  if (typeof given !== "string" && !isBytes(given)) {
    const fault = badArgument("The body given to next()", "bytes, a string or a stream", given).message;
    throw new TypeError(`${fault}. For JSON, write JSON.stringify(value).`);
  }
  const bytes = typeof given === "string" ? Buffer.from(given) : bytesOf(given);
  const earlier = original && contentOf(original);
  if (Buffer.isBuffer(earlier) && earlier.equals(bytes)) return original;
  // A report finds the credentials in text and in JSON, and prints both legibly.
  if (!isUtf8(bytes)) return bodyFrom(bytes);
  const text = bytes.toString();
  return { kind: original?.kind === "json" && isCompactJson(text) ? "json" : "text", text };
}

/** A curl line writes JSON afresh, so it would not repeat any other spelling byte for byte. */
function isCompactJson(text: string): boolean {
  try {
    const value = tryParseJson(text);
    return value !== undefined && stringifyJson(value) === text;
  } catch {
    // JSON that is past the parser's limits is still good as text.
    return false;
  }
}
